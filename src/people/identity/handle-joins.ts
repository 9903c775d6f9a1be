/** Joins aliases that have the same word as their name, their login or their mailbox. */

import { isCommonWord, isGivenName } from "../names/common-names.ts";
import { areRelated, type Name } from "../names/name.ts";
import type { AliasSets } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";
import type { JoinRule } from "./joins.ts";
import { MAX_ANCHORS, type WordUse } from "./shared-words.ts";

const SHORTEST = 5;
// A handle has a digit, a mark between letters or a capital inside, or is long and all in lower
// case. Jean-Luc and McKay are not handles.
const LIKE_A_HANDLE = /\d|[._]|^[a-z]+-|^(?!Ma?c|De|La|Le)[A-Za-z]*[a-z][A-Z]|^[a-z]{7,}$/;
// Two consonants that no name begins with. The first is then probably an initial.
const STARTS_WITH_INITIAL =
  /^(?![bcdfgkpstv]h?[lr]|[bcdgjkprstwz]h|[dgkstz]w|[bdfks][jv]|s[ckmnptz]|[cdr]z|dm|k[ns]|ll|m[cl]|ng|ts|w[lr]|z[bds])[b-df-hj-np-tv-xz]{2}/;

type Roles = `${WordUse["role"]} ${WordUse["role"]}`;
type Pairing = { word: string; isSurname: boolean; alias: Alias; other: Alias };
type WordPositions = ReadonlyMap<string, "first" | "last">;

export function joinByHandle(sets: AliasSets, shared: readonly [string, WordUse[]][]): void {
  let parts: WordPositions | undefined;
  for (const [word, uses] of shared) {
    const anchors = uses
      .filter(({ role }) => role !== "mailbox" && role !== "stem")
      .slice(0, MAX_ANCHORS);
    if (anchors.length === 0) continue;
    parts ??= positionsInNames(sets.aliases);
    if (parts.get(word) === "first" || sets.hasDifferentPeople(uses.map(({ at }) => at))) continue;
    if (isMailboxOfSeveral(sets, word, uses)) continue;
    const isSurname = parts.has(word);
    for (const use of uses) {
      for (const anchor of anchors) {
        if (sets.find(use.at) === sets.find(anchor.at)) continue;
        const [alias, other] = [sets.aliasAt(anchor.at), sets.aliasAt(use.at)];
        const rule = ruleFor(`${anchor.role} ${use.role}`, { word, isSurname, alias, other });
        if (rule && sets.mayGuess(use.at, anchor.at)) sets.join(use.at, anchor.at, rule);
      }
    }
  }
}

/** Whether unrelated people use this mailbox, as when each names it after the project. */
function isMailboxOfSeveral(sets: AliasSets, word: string, uses: readonly WordUse[]): boolean {
  const nameAt = ({ at }: WordUse): Name => sets.aliasAt(at).name;
  const hasOtherName = (use: WordUse): boolean => !["", word].includes(nameAt(use).key);
  const owners = uses.filter((use) => use.role === "mailbox" && hasOtherName(use));
  const [first] = owners;
  const isOther = (use: WordUse, than: WordUse): boolean =>
    sets.find(use.at) !== sets.find(than.at) && !areRelated(nameAt(use), nameAt(than));
  return first !== undefined && owners.some((use) => isOther(use, first));
}

function ruleFor(roles: Roles, { word, isSurname, alias, other }: Pairing): JoinRule | undefined {
  const isLong = word.length >= SHORTEST || /\d/.test(word);
  const isRare = !isSurname && !isPlainMailbox(word, other.name);
  switch (roles) {
    case "full name":
      return isLong && !alias.name.words.every(isGivenName) ? "run together" : undefined;
    case "full login":
    case "full mailbox":
    case "full stem":
      return word.length > SHORTEST && isSpeltOut(alias, other) ? "run together" : undefined;
    case "login name":
      return word.length > 2 ? "name is login" : undefined;
    case "login mailbox":
      return isLong && isRare ? "login is mailbox" : undefined;
    case "name mailbox":
      if (!isHandle(alias) && alias.mailbox !== word) return undefined;
      return isLong && isRare ? "name is mailbox" : undefined;
    case "name name":
      return word.length > 2 && isRare && isHandle(alias) && isHandle(other) ? "handle" : undefined;
    default:
      return undefined;
  }
}

/** Whether namesakes may have the same mailbox: santi@ for Santiago, chao.wang@ for Wang Chao. */
function isPlainMailbox(word: string, { isFull, words, key }: Name): boolean {
  const isWholeName = word.length === key.length && words.every(isCommonWord);
  return isFull && (isWholeName || words[0]?.startsWith(word) === true);
}

/** Without this check, "J Smith" would join every jsmith, and Chao Wang every chao.wang@. */
function isSpeltOut({ name: { words } }: Alias, other: Alias): boolean {
  const hasInitial = [words[0], words.at(-1)].some((word = "") => word.length < 2);
  return !hasInitial && !(other.name.isFull && words.every(isCommonWord));
}

function isHandle({ name }: Alias): boolean {
  return (
    LIKE_A_HANDLE.test(name.text.replace(/(?<=.)[ (@[].*/s, "")) ||
    STARTS_WITH_INITIAL.test(name.key)
  );
}

/** The first and last words of the full names in this history. */
function positionsInNames(aliases: readonly Alias[]): WordPositions {
  const parts = new Map<string, "first" | "last">();
  aliases.forEach(({ name: { words } }) => {
    if (words.length < 2) return;
    const last = words[words.length - 1] as string;
    parts.set(words[0] as string, "first");
    if (!parts.has(last)) parts.set(last, "last");
  });
  return parts;
}
