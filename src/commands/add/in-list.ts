/** For `add`: records a credit in a contribution list, such as .all-contributorsrc. */

import { matchEntries } from "../../matching/match.ts";
import { mergePeople, type Person, selectPeople } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { ContributionList, List } from "../../targets/target.ts";
import { UserError } from "../../util/errors.ts";
import { fold } from "../../util/text/fold.ts";
import type { Credit } from "./in-metadata.ts";
import { accountOn, assertNoShortName, type Who } from "./who.ts";

export async function creditInList(
  list: ContributionList,
  people: People,
  credit: Credit,
): Promise<{ name: string; credited: List; isNew: boolean }> {
  const person = personFor(list, people, credit);
  const { missing, possibleMatches, blocked } = matchEntries(list, [person]);
  // An entry that is only a possible match may be someone else's, so it does not get the credit.
  const isAbsent = missing.length > 0 || possibleMatches.size > 0 || blocked.size > 0;
  if (isAbsent && !credit.person) assertNoShortName(credit.who, people.everyone(list.config));
  const obstacle = isAbsent ? list.obstacleFor?.(person) : undefined;
  if (obstacle) {
    const cause = `${person.name} cannot be added to ${list.config.path}, as ${obstacle.why}.`;
    const hint = `Give it, as in \`md-authors-hook add "${person.name} (@login)" ${credit.kinds.join(" ")}\`.`;
    throw new UserError(cause, { hint });
  }
  const listed = isAbsent ? list.withPeople([person], await people.readFirstFiles([person])) : list;
  const credited = listed.withKinds(person, credit.kinds);
  return { name: person.name, credited, isNew: credited.source !== list.source };
}

/** The person to credit, with the account under which the list will have them. */
function personFor(list: ContributionList, people: People, { who, person, kinds }: Credit): Person {
  const { name = who.login, email, url, ownSite = list.site } = who;
  // The list has logins of one server only, so a profile on another server is stored as a website.
  const isForeign = who.account !== undefined && who.account.host !== ownSite.host;
  const givenLogin = isForeign ? undefined : who.login;
  const login = givenLogin ?? (person ? undefined : impliedLogin(list, who));
  const changes = { excluded: undefined, ...(login && { account: accountOn(ownSite, login) }) };
  if (person) return { ...person, ...changes };

  const website = url && (isForeign || !who.account) && { url };
  const given = { ...(name && { name }), ...(email && { email }), ...website };
  const entry = { ...given, contributions: kinds, include: true };
  const merged = mergePeople([], [entry], { mailmap: people.inputs.mailmap });
  return { ...(selectPeople(merged, list.config)[0] as Person), ...changes };
}

/** The login of the one entry with this name, or else a lone word, as in all-contributors. */
function impliedLogin(list: ContributionList, { name, email }: Who): string | undefined {
  if (name === undefined) return undefined;
  const named = list.entries.map((it) => it.shown()).filter((it) => fold(it.lead) === fold(name));
  if (named.length === 1) return named[0]?.login;
  return email || /[^\w.-]/.test(name) ? undefined : name;
}
