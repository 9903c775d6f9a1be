/** Reads the name in a commit into a form that can be compared with other names. */

import { fold, isAscii } from "../../util/text/fold.ts";
import { isSuffix } from "../../util/text/names.ts";
import { GENERIC_NAMES, NO_NAMES } from "./placeholders.ts";

export interface Name {
  /** The name without what a relay or a tool has added. Empty for a placeholder. */
  text: string;
  /** Folded, without punctuation or asides, given name first. Empty for a name like "anonymous". */
  words: readonly string[];
  /** The words run together. */
  key: string;
  /** Whether the name is more than a given name or a handle. */
  isFull: boolean;
  /** Whether the name came through a relay or a mailing list, whose address the commit has. */
  isRelayed: boolean;
}

const MAX_LENGTH = 200;
const PLAIN =
  /^[A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u013e]+(?: (?!via )[A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u013e]+\.?)*$/;
// Spaces, marks and symbols, as ranges: Node takes milliseconds to compile Unicode's classes.
const NO_LETTER =
  /[^a-z\d\xc0-\u1fff\u2c00-\u2dff\u3040-\u30fa\u30fc-\ud7ff\ud840-\udfff\uf900-\ufdff]/g;
const EMOJI = /[\ud800-\ud83f][\udc00-\udfff]/g;
const RELAYED = /^['"]?(.+?)['"]? via \S/;
const TOOL_MARK = / \(aider\)$/;
const HOST = /(?<=^[^\s@]+)@\S*$/;
const ASIDE = /\([^()]*\)?|\[[^[\]]*\]/g;
// Kana, Han and Hangul, in which a whole name has no space.
const UNSPACED = /^[\u1100-\u11ff\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]{2,}$/;
const PUNCTUATION = /^[ -/:-@[-`{-~]*$/;

export function readName(given: string): Name {
  if (given.length <= MAX_LENGTH && PLAIN.test(given)) {
    const undotted = given.includes(".") ? given.replaceAll(".", "") : given;
    return nameOf(given, fold(undotted).split(" "), false);
  }
  // A list shows MAX_LENGTH characters, and each character can take two UTF-16 code units.
  const whole = given.slice(0, MAX_LENGTH * 2).trim();
  const sender = RELAYED.exec(whole)?.[1];
  const text = (sender ?? whole).replace(TOOL_MARK, "");
  // Mercurial and others put "user@host" where the name belongs.
  const folded = fold(text).replace(HOST, "");
  const bare = wordsOf(folded.replace(ASIDE, " "));
  return nameOf(text, bare.length > 0 ? bare : wordsOf(folded), sender !== undefined);
}

/** The key of a name. Empty for a placeholder, which joins nobody. */
export function nameKey(name: string): string {
  return readName(name).key;
}

/** Whether one name may be short for the other, in any order: "A. One" for "Ann Marie One". */
export function areCompatible(a: Name, b: Name): boolean {
  if (a.key === b.key || withoutUmlauts(a) === withoutUmlauts(b)) return true;
  const [shorter, longer] = a.words.length <= b.words.length ? [a, b] : [b, a];
  const rest = [...longer.words];
  const take = (fits: (other: string) => boolean): boolean => {
    const at = rest.findIndex(fits);
    return at >= 0 && rest.splice(at, 1).length > 0;
  };
  const unlike = shorter.words.filter((word) => !take((other) => other === word));
  return (
    unlike.length < shorter.words.length &&
    unlike.every((word) => take((other) => other.startsWith(word) || word.startsWith(other)))
  );
}

/** Whether two people both have full names, and no name of one is compatible with the other's. */
export function fullNamesClash(a: readonly Name[], b: readonly Name[]): boolean {
  const fits = (name: Name): boolean => b.some((other) => areCompatible(name, other));
  return a.length > 0 && b.length > 0 && !a.some(fits);
}

/** Whether two names share a word, as after most changes of name, or are in two scripts. */
export function areRelated(a: Name, b: Name): boolean {
  const isLike = (word: string, other: string): boolean =>
    other === word || (word.length > 3 && other.startsWith(word)) || differInOneLetter(word, other);
  const isIn = (word: string, { words }: Name): boolean => words.some((it) => isLike(word, it));
  return (
    areCompatible(a, b) ||
    isAscii(a.key) !== isAscii(b.key) ||
    a.words.some((word) => word.length > 1 && isIn(word, b)) ||
    b.words.some((word) => word.length > 3 && isIn(word, a))
  );
}

/** A key that is the same for Müller, Muller and Mueller. */
export function withoutUmlauts({ key }: Name): string {
  return key.replace(/(?<=[aou])e/g, "");
}

/** Reduces a login or a mailbox to folded letters and digits, to compare with a name's key. */
export function runTogether(text: string): string {
  return /^[a-z\d]*$/.test(text) ? text : fold(text).replace(EMOJI, "").replace(NO_LETTER, "");
}

/** Two romanisations of the same name often differ in one letter. */
function differInOneLetter(a: string, b: string): boolean {
  if (a.length < 5 || a.length !== b.length) return false;
  return [...a].filter((it, at) => it !== b[at]).length === 1;
}

function nameOf(text: string, parts: readonly string[], isRelayed: boolean): Name {
  const key = parts.join("");
  // A name may consist of symbols, but ASCII punctuation alone is a slip on the command line.
  const isNone = key === "" ? PUNCTUATION.test(text) : NO_NAMES.has(key);
  if (isNone || key === "" || GENERIC_NAMES.has(key))
    return { text: isNone ? "" : text, words: [], key: "", isFull: false, isRelayed };
  const isFull = parts.length > 1 || (!isAscii(key) && UNSPACED.test(key));
  return { text, words: parts, key, isFull, isRelayed };
}

/** "ann.one" is one word, and "A.B. One" three. */
function wordsOf(folded: string): string[] {
  const separator = /\s/.test(folded.trim()) ? /[\s.,]+/ : ",";
  const split = (text: string): string[] => text.split(separator).map(runTogether).filter(Boolean);
  const [family = "", given, more] = folded.split(",");
  const isReversed = given !== undefined && more === undefined && !isSuffix(given.trim());
  return isReversed ? [...split(given), ...split(family)] : split(folded);
}
