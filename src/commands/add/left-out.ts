/** Which lists leave out someone who is credited. */

import type { Exclusion, Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { List } from "../../targets/target.ts";
import type { Identity } from "../../util/text/identity.ts";

const OVERRULED_BY_INCLUDE = ["no commits", "bot", "placeholder", "minCommits", "since"];

interface Omission {
  list: List;
  person: Person;
  exclusion: Exclusion;
}

/** Each list may join aliases in its own way, so the person is looked up by their `identities`. */
export function omissionsOf(
  identities: readonly Identity[],
  lists: readonly List[],
  people: People,
): Omission[] {
  const isTheirs = ({ name, email }: Identity): boolean =>
    identities.some((it) => it.name === name && it.email === email);
  return lists.flatMap((list) => {
    const found = people
      .everyone(list.config)
      .filter((it) => it.aliases.some(({ raw }) => isTheirs(raw)));
    const [person] = found;
    if (!person?.excluded || found.some(({ excluded }) => !excluded)) return [];
    // A kept list may have an entry for someone whom it would not add today.
    if (list.config.append && !people.match(list).missing.includes(person)) return [];
    return { list, person, exclusion: person.excluded };
  });
}

/** Whether none of the lists has the person, and "include: true" would change that. */
export function needsInclude(person: Person, lists: readonly List[], people: People): boolean {
  const omissions = omissionsOf(
    person.aliases.map(({ raw }) => raw),
    lists,
    people,
  );
  return (
    omissions.length === lists.length &&
    omissions.some(({ exclusion }) => OVERRULED_BY_INCLUDE.includes(exclusion.rule))
  );
}
