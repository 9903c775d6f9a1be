/** Joins aliases by their names. Each join is a guess, which any contrary evidence prevents. */

import { addTo } from "../../util/collections.ts";
import { isCommonWord } from "../names/common-names.ts";
import { nameKey, runTogether } from "../names/name.ts";
import { type AliasSets, MAX_COMPARED } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";
import { joinByHandle } from "./handle-joins.ts";
import type { JoinRule } from "./joins.ts";
import { type FullNames, sharedWords } from "./shared-words.ts";
import { joinByShortName } from "./short-name-joins.ts";

const UMLAUT = /[äöü]/gi;
const SPELLED_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue" };

export function joinByLikeness(sets: AliasSets): void {
  const fullNames = joinNamesakes(sets);
  joinVariants(sets, fullNames);
  const shared = sharedWords(sets, fullNames);
  joinByHandle(sets, shared);
  joinByShortName(sets, shared);
  joinLoneEntries(sets);
}

/** Joins equal full names. An alias that fits two separate namesakes joins the earlier one. */
function joinNamesakes(sets: AliasSets): FullNames {
  const namesakes = new Map<string, number[]>();
  sets.aliases.forEach(({ name, bot }, at) => {
    if (bot ? name.key === "" : !name.isFull) return;
    const key = bot ? `bot ${name.key}` : name.key;
    const earlier = namesakes.get(key);
    const other = earlier?.find((candidate) => sets.canBeOne(at, candidate));
    if (other !== undefined) sets.join(at, other, "name");
    else if ((earlier?.length ?? 0) < MAX_COMPARED) addTo(namesakes, key, at);
  });
  return namesakes;
}

function joinVariants(sets: AliasSets, fullNames: FullNames): void {
  const tryKey = (at: number, key: string, rule: JoinRule, holds: Condition = () => true): void => {
    const [other, namesake] = fullNames.get(key) ?? [];
    if (other === undefined || namesake !== undefined || !sets.mayGuess(at, other)) return;
    if (holds(sets.aliasAt(at), sets.aliasAt(other))) sets.join(at, other, rule);
  };
  const typed = new Map<string, number[]>();
  sets.aliases.forEach(({ name: { words, key, text }, bot }, at) => {
    if (bot) return;
    if (text.includes("@")) addTo(typed, text.toLowerCase(), at);
    if (words.length < 2) return;
    const first = words[0] as string;
    const last = words[words.length - 1] as string;
    // Moving the first word to the end finds each order that occurs, from one name or the other.
    const turned = key.slice(first.length) + first;
    if (fullNames.has(turned)) tryKey(at, turned, "order", isSameInAnyOrder);
    if (words.length > 2 && fullNames.has(first + last))
      tryKey(at, first + last, "middle name", bothAddressesHaveSurname);
    if (text.search(UMLAUT) >= 0) tryKey(at, nameKey(spelledOut(text)), "name");
  });
  if (typed.size > 0) joinAddressesAsNames(sets, typed);
}

type Condition = (a: Alias, b: Alias) => boolean;

/** Common words need an equal mailbox too: Thomas Martin may not be Martin Thomas. */
function isSameInAnyOrder(a: Alias, b: Alias): boolean {
  const sorted = ({ name }: Alias): string => name.words.toSorted().join(" ");
  return (
    sorted(a) === sorted(b) &&
    a.name.words.every((word) => word.length > 1) &&
    (!a.name.words.every(isCommonWord) || (a.mailbox !== "" && a.mailbox === b.mailbox))
  );
}

function bothAddressesHaveSurname(longer: Alias, shorter: Alias): boolean {
  const [given = "", middle = "", ...rest] = longer.name.words;
  const surname = rest.at(-1) ?? "";
  const [own, other] = [runTogether(longer.addressKey), runTogether(shorter.addressKey)];
  // The address ann.c.one@ has another middle initial than Ann B. One, so it is not hers.
  const between = other.startsWith(given) ? other.slice(given.length, other.indexOf(surname)) : "";
  return (
    surname.length > 2 &&
    shorter.name.words.at(-1) === surname &&
    own.includes(surname) &&
    other.includes(surname) &&
    middle.startsWith(between.charAt(0))
  );
}

function spelledOut(text: string): string {
  return text.replace(UMLAUT, (letter) => SPELLED_OUT[letter.toLowerCase()] ?? letter);
}

/** Joins people who typed their address as their name. `typed` has their aliases by address. */
function joinAddressesAsNames(sets: AliasSets, typed: Map<string, number[]>): void {
  sets.aliases.forEach(({ addressKey, bot }, owner) => {
    const own = bot ? undefined : typed.get(addressKey);
    if (!own) return;
    typed.delete(addressKey);
    for (const at of own) if (sets.mayGuess(at, owner)) sets.join(at, owner, "address as name");
  });
}

/** Joins a metadata entry without commits to the first alias with its name, even of one word. */
function joinLoneEntries(sets: AliasSets): void {
  const lone = new Map<string, number[]>();
  sets.aliases.forEach(({ entry, name, bot }, at) => {
    if (entry && !bot && name.key !== "" && !name.isFull) addTo(lone, name.key, at);
  });
  if (lone.size === 0) return;
  sets.aliases.forEach(({ name, bot }, at) => {
    for (const entry of (!bot && lone.get(name.key)?.slice(0, MAX_COMPARED)) || []) {
      if (!sets.factsOf(entry).hasCommits && sets.canBeOne(at, entry)) sets.join(at, entry, "name");
    }
  });
}
