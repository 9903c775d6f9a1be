/** Crediting someone in a list that holds kinds itself, as .all-contributorsrc does. */

import type { Shown } from "../../matching/entry.ts";
import { matchEntries } from "../../matching/match.ts";
import { mergePeople, type Person, selectPeople } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { ContributionList, List } from "../../targets/target.ts";
import { UserError } from "../../util/errors.ts";
import { fold } from "../../util/text/fold.ts";
import type { Credit } from "./in-metadata.ts";
import { assertNoShortName } from "./who.ts";

export async function creditInList(
  list: ContributionList,
  people: People,
  credit: Credit,
): Promise<{ name: string; credited: List; isNew: boolean }> {
  const person = personFor(list, people, credit);
  const { missing, possibleMatches, blocked } = matchEntries(list, [person]);
  // Someone who only looks like an entry is not given its credit.
  const isAbsent = missing.length > 0 || possibleMatches.size > 0 || blocked.size > 0;
  if (isAbsent && !credit.person) assertNoShortName(credit.who, people.everyone(list.config));
  const obstacle = isAbsent ? list.obstacleFor?.(person) : undefined;
  if (obstacle) {
    throw new UserError(
      `${person.name} cannot be added to ${list.config.path}, as ${obstacle.why}.`,
      {
        hint: `Give it, as in \`md-authors-hook add "${person.name} (@login)" ${credit.kinds.join(" ")}\`.`,
      },
    );
  }
  const listed = isAbsent ? list.withPeople([person], await people.readFirstFiles([person])) : list;
  const credited = listed.withKinds(person, credit.kinds);
  return { name: person.name, credited, isNew: credited.source !== list.source };
}

function personFor(
  list: ContributionList,
  { inputs }: People,
  { who, person, kinds, ownSite = list.site }: Credit,
): Person {
  const isNamed = ({ lead }: Shown): boolean => fold(lead) === fold(who.name ?? "\0");
  const byName = list.entries.map((entry) => entry.shown()).filter(isNamed);
  // As for the original, a lone word is a login.
  const word = person || who.email || /[^\w.-]/.test(who.name ?? " ") ? undefined : who.name;
  const known = !person && byName.length === 1 ? byName[0]?.login : word;
  // The list has logins of one server only. A profile on another server is a website to it.
  const isForeign = who.account !== undefined && who.account.host !== ownSite.host;
  const login = (isForeign ? undefined : who.login) ?? known;
  const account = login ? { ...ownSite, login } : undefined;
  if (person) return { ...person, excluded: undefined, ...(account && { account }) };
  const { name = who.login, email, url } = who;
  const website = url && (isForeign || !who.account) && { url };
  const given = { ...(name && { name }), ...(email && { email }), ...website };
  const entry = { ...given, contributions: kinds, include: true };
  const [made] = selectPeople(mergePeople([], [entry], { mailmap: inputs.mailmap }), list.config);
  return { ...(made as Person), excluded: undefined, ...(account && { account }) };
}
