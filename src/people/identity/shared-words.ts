/** Finds the words that several people have as their login, their mailbox or their whole name. */

import { addTo } from "../../util/collections.ts";
import { isCommonWord } from "../names/common-names.ts";
import { runTogether } from "../names/name.ts";
import type { AliasSets } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";

/** For the key of each full name, the index of the first alias of each person with that name. */
export type FullNames = ReadonlyMap<string, readonly number[]>;

/** An alias's use of a word: "full" is a full name run together, "stem" may precede a number. */
export interface WordUse {
  at: number;
  role: (typeof ROLES)[number] | "full" | "stem";
}

/** Each use of a word is compared with at most this many others, to keep the work linear. */
export const MAX_ANCHORS = 12;
const ROLES = ["login", "mailbox", "name"] as const;
const SHORTEST_STEM = 6;

/** Runs for everyone on each newcomer's commit. To save objects, a word's first use is a number. */
export function sharedWords(sets: AliasSets, fullNames: FullNames): [string, WordUse[]][] {
  const firstUses = new Map<string, number>();
  const shared = new Map<string, WordUse[]>();
  const stems = new Map<string, WordUse[]>();
  const decodeUse = (code: number): WordUse => ({ at: code >> 2, role: ROLES[code & 3] ?? "name" });
  const record = (word: string, code: number): void => {
    const first = firstUses.get(word);
    if (first !== undefined) {
      const uses = shared.get(word);
      if (uses) uses.push(decodeUse(code));
      else shared.set(word, [decodeUse(first), decodeUse(code)]);
      return;
    }
    firstUses.set(word, code);
    const named = fullNames.get(word);
    if (named && (named.length > 1 || named[0] !== code >> 2))
      shared.set(word, [...named.map((at): WordUse => ({ at, role: "full" })), decodeUse(code)]);
  };
  sets.aliases.forEach(({ name, account, mailbox, bot }, at) => {
    if (bot) return;
    const login = account ? runTogether(account.login) : "";
    if (login) record(login, at << 2);
    if (mailbox && mailbox !== login) record(mailbox, (at << 2) + 1);
    if (name.isFull) return;
    if (name.key) record(name.key, (at << 2) + 2);
    for (const handle of [name.key, login, mailbox])
      if (handle.length >= SHORTEST_STEM)
        addTo(stems, handle.replace(/\d{1,4}$/, ""), { at, role: "stem" });
  });
  const isOfSeveral = (uses: readonly WordUse[]): boolean => {
    const root = sets.find((uses[0] as WordUse).at);
    return uses.some(({ at }) => sets.find(at) !== root);
  };
  const found: [string, WordUse[]][] = [];
  const take = (uses: WordUse[], word: string): void => {
    if (isOfSeveral(uses) && !isCommonWord(word)) found.push([word, uses]);
  };
  shared.forEach(take);
  if (stems.size > 0) namesAmong(stems, sets.aliases).forEach(take);
  return found;
}

/** annone77, oneann and annone may all be Ann Marie One. rahulkumar is too common to match. */
function namesAmong(
  stems: Map<string, WordUse[]>,
  aliases: readonly Alias[],
): Map<string, WordUse[]> {
  const named = new Map<string, WordUse[]>();
  const record = (stem: string, at: number, first: string, last: string): void => {
    const uses = stems.get(stem);
    if (!uses || (isCommonWord(first) && isCommonWord(last))) return;
    uses.push({ at, role: "full" });
    named.set(stem, uses);
  };
  aliases.forEach(({ name: { words, key }, bot }, at) => {
    if (words.length < 2 || bot) return;
    const first = words[0] as string;
    const last = words[words.length - 1] as string;
    record(key, at, first, last);
    record(last + first, at, first, last);
    if (words.length > 2) record(first + last, at, first, last);
  });
  return named;
}
