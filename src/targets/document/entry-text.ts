/** What one line of a list says, in Markdown, reStructuredText or plain text. */

import type { Account } from "../../forge/forge.ts";
import { accountOfPicture, accountOfPublicProfile, urlsIn } from "../../forge/links.ts";
import type { Shown } from "../../matching/entry.ts";
import { normalizeSpaces } from "../../util/text/clean.ts";
import { revealAddresses } from "../../util/text/disguise.ts";
import { fold } from "../../util/text/fold.ts";
import { isParticle, isSuffix } from "../../util/text/names.ts";

/** A bullet, a number or the bar of a line block, with the space around it. */
export const BULLET: RegExp =
  /^[ \t]*(?:(?:[-*+•·‣|]|\d{1,9}[.)]|#\.)[ \t]+|(?:-|\*(?![^*]*\*))(?=[A-Za-z\u00c0-\u1fff]))/;
export const ORGANISATION: RegExp =
  /\b(?:Inc|LLC|Ltd|Limited|GmbH|Corp|Corporation|Company|Foundation|University|Institute|Technologies|Labs?)\b/;

// A name is at the start of its line, so the rest of a long line need not be read.
const MAX_LENGTH = 500;
const PICTURE_OR_TAG =
  /!\[[^\]]*\]\([^)]*\)|<\/?(?:a|b|br|em|img|li|p|strong|sub|td)\b(?![.@])(?: *\/?| [^<>=]*=[^<>]*)>/g;
const NAME_END = /[<()[\]`|;*\t]| {2}| [-–—/]+ |: | @|(?:^| )(?:https?:|www\.|[^ @<(\]]+@[^ @])/;
const LEADING_CONTACT = /^<?(?:[\w.%+'-]+@[\w.-]+|https?:\/\/[^\s[>]+)>?(?:\[|[ \t]+(?:- |\()?)/;
// Matches the rest of "**Widget** is made by...", a sentence that starts like an entry.
const VERB_AFTER_NAME = /^(?:[\]`*_ ]|\([^()]*\)|<[^<>]*>)+(?:is|was|are|were|has|have|would) /;
const oneOf = (words: string): RegExp => new RegExp(`^(?:${words.replaceAll(" ", "|")})[.,!:]?$`);
const FUNCTION_WORD = oneOf(
  "a all an and are as be been by for from has have in is it not of on or our please see that the these this to was we were who with you your",
);
const OPENING_WORD = oneOf("All Also And Here If Many Please See Special The These This We");
const TITLE_WORD =
  /^(?:acknowledge?ments?|authors?|committers|contributors?|copyright|credits|developers|list|maintainers?|people|thanks)[.,!:]?$/i;
const TASK_WORD = oneOf(
  "add ask branch bugs? build changes check clone code commit create docs documentation features? fix fork guide guidelines improve install issues? join make open pull push read report request review run send star submit tests? todo translate update wait write",
);
const ADDRESS = /(?<![\w.%+'[\]-])[\w.%+'[\]-]+@[\w-]+(?:\.[\w-]+)*/g;
const MARKED_HANDLE = /(?:`|(?<![\w.])@)([\w.-]+)/g;
const URL_PATH = /:\/\/[^\s/]{1,255}\/([\w.-]+)(?:[\w./~%-]*\/([\w.-]+))?/g;
const DECORATION = /^[-*+] |<\/?(?:td|a|img|br|sub)\b[^<>]*>|<span title="[^<>]*>[^<>]*<\/span> ?/g;
const CAPTION = /\b(?:alt|title)="[^"]{1,200}"/g;
// A login as code, or as a table links it to any server. Tables link to Twitter in the same way.
const MARKED_LOGIN =
  /`([a-z\d][\w.-]{0,38})`|\[\*\*@([\w.\\-]+)\*\*\]\(https:\/\/(?!(?:www\.)?(?:twitter|x)\.com\/)/i;

/** What an entry shows. `naming` is the part that begins with the name, such as a table cell. */
export function shownIn(text: string, naming: string): Shown {
  const folded = fold(unescaped(text));
  const revealed = revealAddresses(folded);
  const captions = (folded.match(CAPTION) ?? []).map((it) => it.slice(it.indexOf('"') + 1, -1));
  const lead = nameIn(naming) || (captions[0] ?? "");
  return {
    label: unescaped(unnumbered(text).replace(DECORATION, "")),
    // Words inside addresses, URLs and tags are not names, except in a picture's caption.
    name: folded
      .replace(/^\s*\d+[.)]\s/, "")
      .replace(ADDRESS, " ")
      .replace(/(?:https?:\/\/|mailto:)[^\s)>"]*|<\/?[a-z][^<>]*>/g, " ")
      .concat(" ", captions.join(" ")),
    lead,
    addresses: (revealed.match(ADDRESS) ?? []).map((found) => found.replace(/^['[]+/, "")),
    handles: handlesIn(folded, lead),
    // This is a getter because matching never reads the login, and finding it takes time.
    get login() {
      return loginIn(text);
    },
  };
}

/** A URL's handle is its first path segment, or the last if the entry also shows that word. */
function handlesIn(folded: string, lead: string): string[] {
  const marked = Array.from(folded.matchAll(MARKED_HANDLE), ([, handle = ""]) => handle);
  const linked = Array.from(folded.matchAll(URL_PATH), ([, first = "", last]) =>
    last && (marked.includes(last) || last === fold(lead)) ? last : first,
  );
  return [...marked, ...linked].map((handle) => handle.replace(/\.$/, ""));
}

/** The first login that the text marks as a login, or has in the URL of an account. */
function loginIn(text: string): string | undefined {
  const marked = MARKED_LOGIN.exec(text);
  const linked = linkedAccounts(text.slice(0, marked?.index)).find(({ login }) => login);
  return linked?.login ?? marked?.[1] ?? marked?.[2]?.replaceAll("\\", "");
}

export function unnumbered(line: string): string {
  return normalizeSpaces(line).replace(/^\d+[.)] /, "");
}

/** The line with its Markdown escapes and HTML character references decoded. */
export function unescaped(line: string): string {
  const named: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };
  return line.replace(
    /\\([!-/:-@[-`{-~])|&#(\d{1,6});|&(amp|lt|gt|quot);/g,
    (_all, char, code, name) => (code ? String.fromCodePoint(Number(code)) : (char ?? named[name])),
  );
}

/** The name or login that an entry begins with, or has right after an address or URL. */
export function nameIn(line: string): string {
  const text = line
    .slice(0, MAX_LENGTH)
    .trimEnd()
    .replace(BULLET, "")
    .replace(PICTURE_OR_TAG, "")
    .replace(/\\(?=[A-Za-z\d])|\[\]\([^)]*\)/g, "")
    .replace(/^\s*(?:\d+\t|\d{4}-\d\d-\d\d\W+)?[\s>*_`[@]*/, "");
  const revealed = revealAddresses(text).replace(LEADING_CONTACT, "");
  const end = revealed
    .replace(/\\[^<]|&#?\w+;/g, (found) => "x".repeat(found.length))
    .search(NAME_END);
  const [name = "", next = ""] = unescaped(end < 0 ? revealed : revealed.slice(0, end))
    .replace(/(?<![ ,_\\])[ ,_\\]+$/, "")
    .replace(/^"(.*)"$/, "$1")
    .split(", ");
  // "One, Ann" and "Ann One, Jr." go on after the comma; "Ann One, the parser" does not.
  const goesOn = isSuffix(next) || (isSurname(name) && /^[^a-z\d]/.test(next));
  return goesOn ? `${name}, ${next}` : name;
}

/** Whether a line is a sentence, a title or a rule, and so not an entry. */
export function readsAsProse(line: string): boolean {
  const text = line.slice(0, MAX_LENGTH).trim();
  if (/[:：。][*_]*$|^:[\w ]+:/.test(text)) return true;
  const name = nameIn(text);
  if (!/[^ -@[-`{-~]/.test(name)) return !hasContact(text) && !/^\W*\d+\W*$/.test(name);
  if (!BULLET.test(text) && VERB_AFTER_NAME.test(text.slice(text.indexOf(name) + name.length)))
    return true;
  const words = name.split(" ");
  if (words.some((word) => TITLE_WORD.test(word))) return words.length > 2 || !hasContact(text);
  if (words.length < 2) return false;
  if (OPENING_WORD.test(words[0] ?? "") || words.some((word) => FUNCTION_WORD.test(word)))
    return true;
  const lowerCaseWords = words.filter(isLowerCase).length;
  const isSentence = text.endsWith(name) && /[.!?]$/.test(name) && lowerCaseWords > 0;
  return isSentence || words.length > 6 || (words.length > 3 && lowerCaseWords > 1);
}

/** Whether an entry could name a person. A bare login is enough. */
export function mayBePerson(line: string): boolean {
  const text = withoutThanks(line);
  const words = nameIn(text).toLowerCase().split(" ");
  return !readsAsProse(text) && !words.some((word) => TASK_WORD.test(word));
}

/** Whether an entry looks like a person by its form alone: it has a full name or a contact. */
export function looksLikePerson(line: string): boolean {
  if (!mayBePerson(line)) return false;
  const words = nameIn(withoutThanks(line)).split(" ");
  return hasContact(line.slice(0, MAX_LENGTH)) || (words.length > 1 && !words.some(isLowerCase));
}

/** Removes what a person is thanked for, as in "Ann One for the logo". */
function withoutThanks(line: string): string {
  return line.slice(0, MAX_LENGTH).replace(/ (?:for|who|wrote) .*|:\s*$/s, "");
}

export function hasContact(text: string): boolean {
  return /@\w/.test(revealAddresses(text)) || linkedAccounts(text).length > 0;
}

/** The accounts whose profile or picture the text links to. */
function linkedAccounts(text: string): Account[] {
  return urlsIn(text).flatMap((url) => accountOfPublicProfile(url) ?? accountOfPicture(url) ?? []);
}

function isLowerCase(word: string): boolean {
  const [first = ""] = word;
  return first !== first.toUpperCase() && !isParticle(word);
}

function isSurname(name: string): boolean {
  return name.split(" ").filter((word) => !isParticle(word.toLowerCase())).length === 1;
}
