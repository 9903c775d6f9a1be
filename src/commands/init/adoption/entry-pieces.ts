/** Splits an entry into pieces: its name, address and links, each with its markup. */

import { accountOfLikelyProfile, urlsIn } from "../../../forge/links.ts";
import { nameIn, unescaped } from "../../../targets/document/entry-text.ts";
import { revealAddresses } from "../../../util/text/disguise.ts";

// In a piece's text, each of these private-use characters is a placeholder for one field.
export const NAME = "\ue000";
export const EMAIL = "\ue001";
export const PROFILE = "\ue002";
export const WEBSITE = "\ue003";
export const LOGIN = "\ue004";
export const DATE = "\ue005";
export const AVATAR = "\ue006";
export const ANY_FIELD: RegExp = /[\ue000-\ue006]/g;
// The placeholder for a link that git history cannot supply, such as one to a social network.
const SOCIAL_LINK = "\ue007";

const URL = /(!\[[^\]]*\]\(|src=["']?)?\\?(https?:\/\/[^\s<>()[\]"'`|]*[^\s<>()[\]"'`|.,;])/g;
const SOCIAL_URL = /twitter|\/\/x\.com|stodon|bsky|linkedin|orcid|\/@/;
const ADDRESS = /[\w.%+'-]+@(?:[\w.-]*\w|\*+|\.{3}|…)/g;
const FULL_NAME = /(?<=[ (*])\p{Lu}[\p{L}.'-]+(?: \p{Lu}[\p{L}.'-]*){1,3}/u;
const SEPARATOR = /^(?:[-–—|/:,;·•=]+|\w+:)$/;

/** One or more field placeholders with the markup around them, such as `<EMAIL>`. */
export interface Piece {
  text: string;
  /** The spaces and punctuation between the previous piece and this one. */
  before: string;
}

/** What an entry begins with. It is "none" for a table cell outside the column of names. */
export type EntryStart = "name" | "login" | "none";

/** `entry` must have no bullet. Free text is left out, since a template cannot write it. */
export function piecesOf(entry: string, start: EntryStart): Piece[] {
  const pieces: Piece[] = [];
  let before = "";
  for (const { space, word } of wordsOf(withPlaceholders(entry.slice(0, 500), start))) {
    const [, text = "", punctuation = ""] = /^(.*?)([.,;:]?)$/s.exec(word) ?? [];
    if (text.search(ANY_FIELD) >= 0 && !text.includes(SOCIAL_LINK)) {
      pieces.push({ text, before: before + space });
      before = punctuation;
    } else before = SEPARATOR.test(word) ? before + space + word : punctuation;
  }
  return pieces;
}

/** Rewrites reference links as inline links, since a new entry cannot add a link definition. */
export function linkInliner(fileText: string): (entry: string) => string {
  const definitions = fileText.matchAll(/^ {0,3}(?:\[([^\]\n]+)\]|\.\. _`?([^`:\n]+)`?): +(\S+)/gm);
  const urls = new Map<string, string | undefined>();
  for (const [, label, rstLabel = "", url] of definitions)
    urls.set((label ?? rstLabel).toLowerCase(), url);
  return (entry) =>
    entry
      .replace(/\[([^[\]]+)\](?:\[([^[\]]*)\]|(?!\())/g, (link, text, label) => {
        const url = urls.get((label || text).toLowerCase());
        return url ? `[${text}](${url})` : link;
      })
      .replace(/`([^`<]+)`_\b|\b([\w.-]*[^\W_])_\b(?!@)/g, (link, quoted, word) => {
        const text = quoted ?? word;
        const url = urls.get(text.toLowerCase());
        return url ? `\`${text} <${url}>\`_` : quoted ? text : link;
      });
}

export function leadsWithLogin(entry: string): boolean {
  const name = nameIn(entry).toLowerCase();
  const text = entry.toLowerCase();
  const isMarked = text.slice(0, text.indexOf(name)).endsWith("@");
  return name !== "" && (isMarked || loginsIn(text).includes(name));
}

function withPlaceholders(entry: string, start: EntryStart): string {
  const name = start === "none" ? "" : nameIn(entry);
  let text = revealAddresses(entry.replace(/[\ue000-\ue007]/g, ""))
    .replace(URL, (_all, picture, url) => (picture ? picture + AVATAR : linkField(url)))
    .replace(ADDRESS, EMAIL)
    .replace(/\b\d{4}-\d\d-\d\d\b/, DATE);
  if (name && !text.includes(name)) text = unescaped(text);
  if (name) text = text.replaceAll(name, start === "login" ? LOGIN : NAME);
  if (start === "login") text = text.replace(FULL_NAME, NAME);
  const logins = loginsIn(entry.toLowerCase());
  return text
    .replace(/(?<=@)[\w-]+|(?<=(?<!`)`)[a-z\d][\w-]*(?=`(?![`_]))/gi, LOGIN)
    .replace(/[\w.-]+/g, (word) => (logins.includes(word.toLowerCase()) ? LOGIN : word));
}

function linkField(url: string): string {
  if (SOCIAL_URL.test(url)) return SOCIAL_LINK;
  return accountOfLikelyProfile(url) ? PROFILE : WEBSITE;
}

function loginsIn(text: string): string[] {
  return urlsIn(text).flatMap((url) => accountOfLikelyProfile(url)?.login ?? []);
}

/** Splits the text at spaces, except inside brackets, code or bold text. */
function wordsOf(text: string): { space: string; word: string }[] {
  const words = [{ space: "", word: "" }];
  let [depth, isCode, isBold] = [0, false, false];
  for (const [token] of text.trim().matchAll(/\s+|\*\*|`+|./gs)) {
    const last = words.at(-1) as (typeof words)[number];
    if (token.trim() === "" && depth <= 0 && !isCode && !isBold)
      words.push({ space: token, word: "" });
    else last.word += token;
    if ("([<".includes(token)) depth++;
    else if (")]>".includes(token)) depth--;
    else if (token.startsWith("`")) isCode = !isCode;
    else if (token === "**") isBold = !isBold;
  }
  return words;
}
