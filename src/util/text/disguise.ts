/** Reads and writes addresses that are disguised against spam, as in "ann at example dot org". */

import { mostCommon } from "../collections.ts";

const spellingsOf = (word: string): string =>
  String.raw` ${word} | ?(?:_${word}_|-${word}-|\[${word}\]|\(${word}\)|\{${word}\}) ?`;
const AT = `${spellingsOf("at")}| @ `;
const DOT = spellingsOf("dot");
const PART = String.raw`[\w%+'-]{1,64}`;
const DISGUISED = new RegExp(
  String.raw`(?<![\w%+'.@-])(${PART}?(?:(?:\.|${DOT})${PART}?){0,6})(${AT})((?:[a-z\d-]{1,63}(?:\.|${DOT})){1,6}[a-z]{2,24})(?![a-z\d@])`,
  "gi",
);
const MAY_BE_DISGUISED = /at[ _)\]}-]| @ /i;
const MASKED =
  /[\w%+'-]@(MASKED|HIDDEN|REDACTED|REMOVED|PRIVATE|NOSPAM|[xX]{3,9}|\*{3,9}|\.{3}|…)(?![\w.])/;

/** The form of the `disguise` setting: name@example.org, written as the list would write it. */
export const DISGUISE: RegExp = /^name(?:(.+?)example(.+)org|(@.+))$/;

/** Replaces each disguised address in the text with the real address. */
export function revealAddresses(text: string): string {
  if (!MAY_BE_DISGUISED.test(text)) return text;
  const plain = (part: string): string => part.replace(new RegExp(DOT, "gi"), ".");
  return text.replace(DISGUISED, (_all, user, _at, domain) => `${plain(user)}@${plain(domain)}`);
}

/** Disguises an address in the style of `example`, a value of the `disguise` setting. */
export function disguiseAddress(address: string, example: string): string {
  const [, at = "@", dot = ".", mask] = DISGUISE.exec(example) ?? [];
  const sign = address.lastIndexOf("@");
  if (sign < 0) return address;
  if (mask) return address.slice(0, sign) + mask;
  const dotted = (part: string): string => part.split(".").join(dot);
  return dotted(address.slice(0, sign)) + at + dotted(address.slice(sign + 1));
}

/**
 * The `disguise` that these entries use, if at least a quarter of their addresses are disguised.
 * People who add themselves often publish their own address, which does not let us publish others.
 */
export function detectDisguise(entries: readonly string[]): string | undefined {
  const examples = entries.map((entry) => disguiseOf(entry.slice(0, 500)));
  const hidden = examples.filter(Boolean);
  const visible = entries.filter((entry, at) => !examples[at] && /\w@\w/.test(entry));
  return hidden.length * 3 >= visible.length ? mostCommon(hidden) : undefined;
}

function disguiseOf(entry: string): string | undefined {
  const mask = MASKED.exec(entry)?.[1];
  if (mask) return `name@${mask}`;
  const [found] = MAY_BE_DISGUISED.test(entry) ? entry.matchAll(DISGUISED) : [];
  if (!found) return undefined;
  const [, user = "", at = "", domain = ""] = found;
  // A plain " at " needs a separator before the address: "Ann, engineer at example.org" has none.
  const isSetOff = /(?:[<(|:-]|\s)\s*$/.test(entry.slice(0, found.index).replace(/ $/, ""));
  const dot = new RegExp(DOT, "i").exec(`${domain}@${user}`)?.[0];
  return isSetOff || dot || at !== " at " ? `name${at}example${dot ?? "."}org` : undefined;
}
