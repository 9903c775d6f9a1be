/** The words that several people have: as their login, their mailbox, or all of their name. */

import { addTo } from "../../util/collections.ts";
import { isCommonWord } from "../names/common-names.ts";
import { runTogether } from "../names/name.ts";
import type { AliasSets } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";

/** The first alias of each person with a full name, by its key. */
export type FullNames = ReadonlyMap<string, readonly number[]>;

/** How an alias has a word. A full name has it run together, and a "stem" with a number after it. */
export interface Claim {
  at: number;
  role: (typeof ROLES)[number] | "full" | "stem";
}

const ROLES = ["login", "mailbox", "name"] as const;
const SHORTEST_STEM = 6;

/** Every commit of a newcomer runs this for everyone, so a word that only one has costs no object. */
export function sharedWords(sets: AliasSets, fullNames: FullNames): [string, Claim[]][] {
  const firstClaims = new Map<string, number>();
  const shared = new Map<string, Claim[]>();
  const stems = new Map<string, Claim[]>();
  const claimAt = (code: number): Claim => ({ at: code >> 2, role: ROLES[code & 3] ?? "name" });
  const record = (word: string, code: number): void => {
    const first = firstClaims.get(word);
    if (first !== undefined) {
      const claims = shared.get(word);
      if (claims) claims.push(claimAt(code));
      else shared.set(word, [claimAt(first), claimAt(code)]);
      return;
    }
    firstClaims.set(word, code);
    const named = fullNames.get(word);
    if (named && (named.length > 1 || named[0] !== code >> 2))
      shared.set(word, [...named.map((at): Claim => ({ at, role: "full" })), claimAt(code)]);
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
  const isOfSeveral = (claims: readonly Claim[]): boolean => {
    const root = sets.find((claims[0] as Claim).at);
    return claims.some(({ at }) => sets.find(at) !== root);
  };
  const found: [string, Claim[]][] = [];
  const take = (claims: Claim[], word: string): void => {
    if (isOfSeveral(claims) && !isCommonWord(word)) found.push([word, claims]);
  };
  shared.forEach(take);
  if (stems.size > 0) namesAmong(stems, sets.aliases).forEach(take);
  return found;
}

/** annone77, oneann and annone may all be Ann Marie One. There are many a rahulkumar, though. */
function namesAmong(stems: Map<string, Claim[]>, aliases: readonly Alias[]): Map<string, Claim[]> {
  const named = new Map<string, Claim[]>();
  const record = (stem: string, at: number, first: string, last: string): void => {
    const claims = stems.get(stem);
    if (!claims || (isCommonWord(first) && isCommonWord(last))) return;
    claims.push({ at, role: "full" });
    named.set(stem, claims);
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
