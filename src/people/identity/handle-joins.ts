/** The joins by one word that several aliases have: as their name, their login or their mailbox. */

import { isCommonWord, isGivenName } from "../names/common-names.ts";
import { areRelated, type Name } from "../names/name.ts";
import type { AliasSets } from "./alias-sets.ts";
import type { Alias } from "./aliases.ts";
import type { JoinRule } from "./joins.ts";
import type { Claim } from "./shared-words.ts";

// Each claim is compared with this many others, which keeps the work linear.
const MOST_ANCHORS = 12;
const SHORTEST = 5;
// A digit, a mark between letters, a capital inside, or long and without one. Not Jean-Luc or McKay.
const LIKE_A_HANDLE = /\d|[._]|^[a-z]+-|^(?!Ma?c|De|La|Le)[A-Za-z]*[a-z][A-Z]|^[a-z]{7,}$/;
// Two consonants that begin no name, as initials do.
const UNSPEAKABLE =
  /^(?![bcdfgkpstv]h?[lr]|[bcdgjkprstwz]h|[dgkstz]w|[bdfks][jv]|s[ckmnptz]|[cdr]z|dm|k[ns]|ll|m[cl]|ng|ts|w[lr]|z[bds])[b-df-hj-np-tv-xz]{2}/;

type Roles = `${Claim["role"]} ${Claim["role"]}`;
type Pairing = { word: string; isSurname: boolean; alias: Alias; other: Alias };
type WordPositions = ReadonlyMap<string, "first" | "last">;

export function joinByHandle(sets: AliasSets, shared: readonly [string, Claim[]][]): void {
  let parts: WordPositions | undefined;
  for (const [word, claims] of shared) {
    const anchors = claims
      .filter(({ role }) => role !== "mailbox" && role !== "stem")
      .slice(0, MOST_ANCHORS);
    if (anchors.length === 0) continue;
    parts ??= positionsInNames(sets.aliases);
    if (parts.get(word) === "first" || sets.areRivals(claims.map(({ at }) => at))) continue;
    if (isMailboxOfSeveral(sets, word, claims)) continue;
    const isSurname = parts.has(word);
    for (const claim of claims) {
      for (const anchor of anchors) {
        if (sets.find(claim.at) === sets.find(anchor.at)) continue;
        const [alias, other] = [sets.aliasAt(anchor.at), sets.aliasAt(claim.at)];
        const rule = ruleFor(`${anchor.role} ${claim.role}`, { word, isSurname, alias, other });
        if (rule && sets.mayGuess(claim.at, anchor.at)) sets.join(claim.at, anchor.at, rule);
      }
    }
  }
}

/** People with a domain of their own take a project's name for the mailbox. */
function isMailboxOfSeveral(sets: AliasSets, word: string, claims: readonly Claim[]): boolean {
  const nameAt = ({ at }: Claim): Name => sets.aliasAt(at).name;
  const hasOtherName = (claim: Claim): boolean => !["", word].includes(nameAt(claim).key);
  const owners = claims.filter((claim) => claim.role === "mailbox" && hasOtherName(claim));
  const [first] = owners;
  const isOther = (claim: Claim, than: Claim): boolean =>
    sets.find(claim.at) !== sets.find(than.at) && !areRelated(nameAt(claim), nameAt(than));
  return first !== undefined && owners.some((claim) => isOther(claim, first));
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

/** santi@ is the mailbox of many a Santiago, and chao.wang@ that of many a Wang Chao. */
function isPlainMailbox(word: string, { isFull, words, key }: Name): boolean {
  const isWholeName = word.length === key.length && words.every(isCommonWord);
  return isFull && (isWholeName || words[0]?.startsWith(word) === true);
}

/** "J Smith" would be every jsmith, and Chao Wang every chao.wang@. */
function isSpeltOut({ name: { words } }: Alias, other: Alias): boolean {
  const hasInitial = [words[0], words.at(-1)].some((word = "") => word.length < 2);
  return !hasInitial && !(other.name.isFull && words.every(isCommonWord));
}

function isHandle({ name }: Alias): boolean {
  return LIKE_A_HANDLE.test(name.text.replace(/(?<=.)[ (@[].*/s, "")) || UNSPEAKABLE.test(name.key);
}

/** The words that this history's full names begin and end with. */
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
