/** Crediting someone in a list that holds kinds itself, as .all-contributorsrc does. */

import { UserError } from "../../errors.ts";
import type { People } from "../../lists/people.ts";
import type { Shown } from "../../people/entry.ts";
import { matchEntries } from "../../people/match.ts";
import { mergePeople, type Person, selectPeople } from "../../people/select.ts";
import type { Roster } from "../../targets/target.ts";
import { fold } from "../../text/fold.ts";
import type { Credit } from "./in-metadata.ts";
import { assertNoShortName } from "./who.ts";

export function creditInRoster(
  roster: Roster,
  people: People,
  credit: Credit,
): { name: string; credited: Roster; isNew: boolean } {
  const person = personFor(roster, people, credit);
  const { missing, doubts, barred } = matchEntries(roster, [person]);
  // Someone who only looks like an entry is not given its credit.
  const isAbsent = missing.length > 0 || doubts.size > 0 || barred.size > 0;
  if (isAbsent && !credit.person) assertNoShortName(credit.who, people.everyone(roster.config));
  const obstacle = isAbsent ? roster.obstacleFor?.(person) : undefined;
  if (obstacle) {
    throw new UserError(
      `${person.name} cannot be added to ${roster.config.path}, as ${obstacle.why}.`,
      {
        hint: `Give it, as in \`md-authors-hook add "${person.name} (@login)" ${credit.kinds.join(" ")}\`.`,
      },
    );
  }
  const listed = isAbsent ? roster.withPeople([person], people) : roster;
  const credited = listed.withKinds(person, credit.kinds);
  return { name: person.name, credited, isNew: credited.source !== roster.source };
}

function personFor(roster: Roster, { inputs }: People, { who, person, kinds }: Credit): Person {
  const isNamed = ({ lead }: Shown): boolean => fold(lead) === fold(who.name ?? "\0");
  const byName = roster.entries.map((entry) => entry.shown()).filter(isNamed);
  // As for the original, a lone word is a login.
  const word = person || who.email || /[^\w.-]/.test(who.name ?? " ") ? undefined : who.name;
  const login = who.github ?? (!person && byName.length === 1 ? byName[0]?.login : word);
  const account = login ? roster.accountFor(login) : undefined;
  if (person) return { ...person, excluded: undefined, ...(account && { account }) };
  const entry = { ...who, name: who.name ?? login, contributions: kinds, include: true };
  const [made] = selectPeople(mergePeople([], [entry], { mailmap: inputs.mailmap }), roster.config);
  return { ...(made as Person), excluded: undefined, ...(account && { account }) };
}
