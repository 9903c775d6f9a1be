/** Finds the entries that leave a list because their alias was joined to another listed person. */

import type { Entry } from "../matching/entry.ts";
import type { Matching } from "../matching/match.ts";
import type { Alias } from "../people/identity/aliases.ts";
import { howToSplit, joinPathsOf } from "../people/identity/split-advice.ts";
import { mailboxOf } from "../people/names/placeholders.ts";
import type { Person } from "../people/select.ts";
import { addTo } from "../util/collections.ts";
import { cleanText } from "../util/text/clean.ts";

export interface Joined {
  entry: Entry;
  into: Person;
  /** Completes "If they are two people,". */
  undo: string;
}

export function joinedEntries(listed: readonly Person[], matching: Matching): Joined[] {
  const { unmatchedEntries, edited, missing } = matching;
  const listedTwice = [...edited].filter(([, entries]) => entries.length > 1);
  if (unmatchedEntries.length === 0 && listedTwice.length === 0) return [];
  const isNew = new Set(missing);
  const joinedPeople = listed.filter((person) => person.joins.length > 0 && !isNew.has(person));
  const owners = new Map<string, Person[]>();
  for (const person of joinedPeople)
    for (const name of new Set(person.aliases.flatMap(namesShownFor))) addTo(owners, name, person);

  const redundant = new Map<Person, Entry[]>();
  for (const entry of unmatchedEntries) {
    const [owner, otherOwner] = owners.get(leadOf(entry)) ?? [];
    if (owner && !otherOwner) addTo(redundant, owner, entry);
  }
  for (const [person, entries] of listedTwice) {
    const named = entries.filter((entry) => owners.get(leadOf(entry))?.includes(person));
    const kept = named.find((entry) => leadOf(entry) === person.name) ?? named[0];
    for (const entry of named) if (entry !== kept) addTo(redundant, person, entry);
  }
  return [...redundant].flatMap(([into, entries]) => {
    const links = joinPathsOf(into);
    // A guessed join is the likeliest to be wrong, so among namesakes the guessed alias wins.
    const others = [...links.keys()].slice(1);
    const ranked = [...others, ...others.filter((alias) => links.get(alias)?.guess)];
    const byName = new Map(ranked.flatMap((it) => namesShownFor(it).map((name) => [name, it])));
    return entries.map((entry) => {
      const alias = byName.get(leadOf(entry)) ?? (ranked.at(-1) as Alias);
      return { entry, into, undo: howToSplit(alias, links) };
    });
  });
}

function leadOf(entry: Entry): string {
  return cleanText(entry.shown().lead);
}

function namesShownFor({ raw, mapped, name, account }: Alias): string[] {
  const unnamed = name.text ? [] : [mailboxOf(mapped.email), account?.login];
  const all = [raw.name, mapped.name, name.text, account?.name, ...unnamed];
  // An entry's name is read up to its first bracket.
  return all.flatMap((text) =>
    text ? [cleanText(text), cleanText(text.replace(/(?<=.)[([].*/s, ""))] : [],
  );
}
