/** For `add`: finds the lists that leave out the person who is being credited. */

import type { Exclusion, Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { List } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";
import type { Identity } from "../../util/text/identity.ts";
import { whyExcluded } from "../explain/explain.ts";
import { type Credit, identifyingFields } from "./in-metadata.ts";

const OVERRULED_BY_INCLUDE = ["no commits", "bot", "placeholder", "minCommits", "since"];

type Omission = Pick<Exclusion, "rule"> & { warning: string };

/** Whether none of the lists has the person, and "include: true" would change that. */
export function needsInclude(person: Person, lists: readonly List[], people: People): boolean {
  const omissions = omissionsOf(identitiesOf(person), lists, people);
  const isInNoList = omissions.length === lists.length;
  return isInNoList && omissions.some(({ rule }) => OVERRULED_BY_INCLUDE.includes(rule));
}

/** Warns of each list that leaves the person out, unless they never touched its `paths`. */
export function omissionWarnings(credit: Credit, lists: readonly List[], people: People): string[] {
  const { name = "", email = "" } = identifyingFields(credit);
  const omissions = omissionsOf([{ name, email }, ...identitiesOf(credit.person)], lists, people);
  return unique(omissions.filter(({ rule }) => rule !== "no commits").map((it) => it.warning));
}

/** Each list may join aliases in its own way, so the person is looked up by their `identities`. */
function omissionsOf(identities: Identity[], lists: readonly List[], people: People): Omission[] {
  const isTheirs = ({ name, email }: Identity): boolean =>
    identities.some((it) => it.name === name && it.email === email);
  return lists.flatMap((list) => {
    const found = people.everyone(list.config).filter((it) => identitiesOf(it).some(isTheirs));
    const [person] = found;
    if (!person?.excluded || found.some(({ excluded }) => !excluded)) return [];
    // A kept list may have an entry for someone whom it would not add today.
    if (list.config.append && !people.match(list).missing.includes(person)) return [];
    const why = whyExcluded(person, person.excluded, list.config);
    const warning = `${person.name} is left out of ${list.config.path}: ${why}`;
    return { rule: person.excluded.rule, warning };
  });
}

function identitiesOf(person: Person | undefined): Identity[] {
  return person?.aliases.map(({ raw }) => raw) ?? [];
}
