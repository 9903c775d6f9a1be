/** Joins "Alex" and "A. Stone" to Alex Stone, if a mailbox or a login confirms it. */

import { addTo, getOrCreate } from "../../util/collections.ts";
import { isCommonWord } from "../names/common-names.ts";
import { areCompatible } from "../names/name.ts";
import { isLocal, mailboxOf } from "../names/placeholders.ts";
import type { AliasSets } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";
import { MAX_ANCHORS, type WordUse } from "./shared-words.ts";

const MAILBOX_PART = /[a-z]{5,40}/g;

export function joinByShortName(sets: AliasSets, shared: readonly [string, WordUse[]][]): void {
  const isHandle = ({ role }: WordUse): boolean => role === "login" || role === "mailbox";
  const handleUsers = (uses: WordUse[]): number[] => uses.filter(isHandle).map(({ at }) => at);
  const handles = shared.map(([word, uses]) => [word, handleUsers(uses)] as const);
  for (const [word, all] of [...handles, ...sharedSurnames(sets.aliases)]) {
    if (word.length < 3 || all.length < 2 || sets.hasDifferentPeople(all)) continue;
    const anchors = all.slice(0, MAX_ANCHORS);
    for (const at of all) {
      for (const other of anchors) {
        if (sets.find(at) === sets.find(other)) continue;
        const fits = agree(word, sets.aliasAt(at), sets.aliasAt(other));
        if (fits && sets.mayGuess(at, other)) sets.join(at, other, "short name");
      }
    }
  }
}

/** Groups aliases by given name and surname. "Alex <a.stone@…>" has the surname in the address. */
function sharedSurnames(aliases: readonly Alias[]): [string, number[]][] {
  const byGivenName = new Map<string, Map<string, number[]>>();
  aliases.forEach(({ name: { key, isFull }, addressKey, account, bot }, at) => {
    if (bot || isFull || key === "") return;
    const handles = `${mailboxOf(addressKey)} ${account?.login ?? ""}`.toLowerCase();
    for (const part of new Set(handles.replaceAll(key, " ").match(MAILBOX_PART))) {
      const bySurname = getOrCreate(byGivenName, key, () => new Map());
      addTo(bySurname, part, at);
    }
  });
  if (byGivenName.size === 0) return [];
  aliases.forEach(({ name: { words }, bot }, at) => {
    if (words.length < 2 || bot) return;
    const bySurname = byGivenName.get(words[0] as string);
    bySurname?.get(words.at(-1) as string)?.push(at);
  });
  return [...byGivenName.values()].flatMap((own) =>
    [...own].filter(([word, all]) => all.length > 1 && !isCommonWord(word)),
  );
}

function agree(word: string, a: Alias, b: Alias): boolean {
  // In "Ingrid <ingrid@…>" the mailbox only repeats the name, unless git made the address up.
  const saysMore = ({ name, addressKey }: Alias): boolean =>
    name.key !== word || isLocal(addressKey);
  if (a.name.key === "" || b.name.key === "") return false;
  return a.name.key === b.name.key || (saysMore(a) && saysMore(b) && areCompatible(a.name, b.name));
}
