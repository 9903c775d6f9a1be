/** For `init`: infers a template that writes new entries in the style of the existing entries. */

import { isNoreply } from "../../../forge/accounts.ts";
import { cellsOf } from "../../../render/markdown-table.ts";
import { BULLET, nameIn, ORGANISATION } from "../../../targets/document/entry-text.ts";
import { type Item, nameColumn } from "../../../targets/document/items.ts";
import { mostCommon } from "../../../util/collections.ts";
import {
  ANY_FIELD,
  AVATAR,
  DATE,
  EMAIL,
  type EntryStart,
  LOGIN,
  leadsWithLogin,
  linkInliner,
  NAME,
  type Piece,
  PROFILE,
  piecesOf,
  WEBSITE,
} from "./entry-pieces.ts";

type PieceKind = "name" | "email" | "link" | "date" | "picture";

/** Traits of the whole list, which decide the template field that a placeholder becomes. */
interface ListStyle {
  /** Whether names have the surname first, as in "One, Ann". */
  isReversed: boolean;
  showsNoreply: boolean;
  /** Whether someone without a website gets a link to their profile instead. */
  profileAsWebsite: boolean;
}

// The share of entries that must have a kind of piece for the template to have it too.
// New addresses are published only if at least half of the entries already show an address.
const MIN_SHARE: Record<PieceKind, number> = {
  name: 0,
  email: 1 / 2,
  link: 1 / 3,
  date: 1 / 2,
  picture: 1 / 2,
};
const FALLBACK_TEXT: Partial<Record<PieceKind, string>> = { name: NAME, email: `<${EMAIL}>` };
const SAMPLE_SIZE = 500;
const COUNT = /^\s*\d+\t/;
const LINE_BREAK = /(?: {2,}| ?\\| ?<br ?\/?>)$/;
const LINK_AROUND_NAME =
  /\[([^[\]]*\ue000[^[\]]*)\]\([^()]*\)|`(\ue000) <.>`__?|<a\b[^<>]*>(.*)<\/a>/;

export function formatLike(all: readonly Item[], fileText: string): string {
  const people = all.filter((item) => !ORGANISATION.test(item.shown().lead));
  const items = (people.length > 0 ? people : all).slice(-SAMPLE_SIZE);
  const noreply = items.filter((item) => item.shown().addresses.some(isNoreply));
  const style = {
    isReversed: isUsual(items, ({ naming }) => nameIn(naming).includes(", ")),
    showsNoreply: noreply.length * 20 > items.length,
    profileAsWebsite: true,
  };
  const lines = items.map(({ firstLine }) => firstLine.slice(0, 1000)).map(linkInliner(fileText));
  const head = items[0]?.head;
  if (head) return rowLike(lines, head, style);
  return lineLike(lines, style) + addressBelow(items, style);
}

/** The template's second line, if most entries have their address on a line of its own. */
function addressBelow(items: readonly Item[], style: ListStyle): string {
  const below = items.map(({ text }) => {
    const [first = "", second = ""] = text.split("\n", 2);
    const [piece, other] = piecesOf(second, "none");
    const isAddress = piece && !other && /^\W*\ue001\W*$/.test(piece.text);
    return isAddress ? second.slice(first.search(/\S/), second.search(/\S/)) + piece.text : "";
  });
  const usual = mostCommon(below);
  return usual ? `{\\n${withFieldNames(usual, style)}}` : "";
}

function lineLike(lines: readonly string[], style: ListStyle): string {
  const bullets = lines.map((line) => BULLET.exec(line)?.[0].trimStart() ?? "");
  const isNumbered = lines.length === 1 || new Set(bullets).size > 1;
  const bullet = mostCommon(bullets.map((it) => (isNumbered ? it.replace(/\d+/, "{index}") : it)));
  const count = isUsual(lines, (line) => COUNT.test(line)) ? "{commits}\\t" : "";
  const quote = isUsual(lines, (line) => line.startsWith("> ")) ? "> " : "";
  const end = mostCommon(lines.map((line) => LINE_BREAK.exec(line)?.[0] ?? "")) ?? "";
  const bare = lines.map((line) =>
    line.replace(BULLET, "").replace(COUNT, "").replace(LINE_BREAK, ""),
  );
  return quote + bullet + count + entryLike(bare, usualStart(bare), style) + literal(end);
}

function rowLike(lines: readonly string[], head: string, style: ListStyle): string {
  const rows = lines.map(cellsOf);
  const nameAt = mostCommon(lines.map((line) => nameColumn(line, head)));
  const columnsWith = (variant: ListStyle): string[] =>
    cellsOf(head.split("\n", 1)[0] ?? "").map((label, at) => {
      const cells = rows.map((row) => row[at] ?? "");
      if (at === nameAt) return entryLike(cells, usualStart(cells), variant);
      if (cells.every((cell, row) => cell === `${row + 1}`)) return "{index}";
      if (/twitter|mastodon|social|\birc\b|discord|matrix|slack/i.test(label)) return "";
      const isLogins = /git(?:hub|lab)|login|user|handle/i.test(label);
      const isBare = isLogins && isUsual(cells.filter(Boolean), (cell) => /^[\w-]+$/.test(cell));
      return isBare ? "{login}" : entryLike(cells, "none", variant);
    });
  const columns = columnsWith({ ...style, profileAsWebsite: false });
  const hasAccount = columns.some((column) => /\{(?:login|profile)\}/.test(column));
  return `| ${(hasAccount ? columns : columnsWith(style)).join(" | ")} |`;
}

function usualStart(entries: readonly string[]): EntryStart {
  const logins = entries.filter(leadsWithLogin).length;
  // Many people use their login as their name, so a simple majority is not enough.
  return logins > entries.length * 0.8 ? "login" : "name";
}

/** All pieces but the name are optional in the template, since a person may lack their fields. */
function entryLike(entries: readonly string[], start: EntryStart, style: ListStyle): string {
  const split = entries.map((entry) => piecesOf(entry, start));
  const hasWebsites = split.flat().some(({ text }) => text.includes(WEBSITE));
  const pieces = usualPieces(split);
  const nameAt = pieces.findIndex(({ text }) => text.includes(NAME));
  const write = (text: string): string => withFieldNames(text, style, hasWebsites);
  if (pieces.length === 0) return start === "none" ? "" : write(NAME);

  const templates = pieces.map(({ text, before }, at) => {
    const gap = at > 0 ? before : "";
    if (at < nameAt) return `{${write(text + pieces[at + 1]?.before)}}`;
    if (at === nameAt) {
      const unlinked = text.replace(LINK_AROUND_NAME, "$1$2$3");
      const plain = unlinked.match(ANY_FIELD)?.length === 1 ? unlinked : NAME;
      return plain === text ? write(text) : `{${write(text)}|${write(plain)}}`;
    }
    if (at === 0 && start !== "none") return `{${write(text)}|${write(NAME)}}`;
    const isAlways = style.showsNoreply && kindOf(text) === "email";
    const isBareField = at === 0 && text.length === 1 && text !== EMAIL;
    return isAlways || isBareField ? write(gap + text) : `{${write(gap + text)}}`;
  });
  return templates.join("");
}

/** One piece of each kind that enough entries have, ordered by its average position in them. */
function usualPieces(entries: readonly Piece[][]): Piece[] {
  const usual = (Object.keys(MIN_SHARE) as PieceKind[]).flatMap((kind) => {
    const found = entries.flatMap((pieces) => {
      const at = pieces.findIndex(({ text }) => kindOf(text) === kind);
      return at < 0 ? [] : { ...(pieces[at] as Piece), at };
    });
    if (found.length === 0 || found.length < entries.length * MIN_SHARE[kind]) return [];
    const linked = found.filter(({ text }) => (text.match(ANY_FIELD)?.length ?? 0) > 1);
    const pool =
      kind === "name" && linked.length >= entries.length * MIN_SHARE.link ? linked : found;
    const text =
      usualText(pool.map((it) => it.text.replaceAll(WEBSITE, PROFILE))) ?? FALLBACK_TEXT[kind];
    if (text === undefined) return [];
    const gaps = pool.filter(({ at }) => at > 0).map(({ before }) => before);
    const exact = mostCommon(gaps);
    // Spaces that align a column stay out of the template. They are copied from nearby entries.
    const isFixed = isUsual(gaps, (gap) => gap === exact) && !/ {3}/.test(exact ?? "");
    const before = usualText(isFixed ? gaps : gaps.map((gap) => gap.replace(/ +/g, " "))) || " ";
    const isWebsite = !text.includes(LOGIN) && pool.every((it) => !it.text.includes(PROFILE));
    const position = pool.reduce((sum, { at }) => sum + at, 0) / pool.length;
    return { text: isWebsite ? text.replaceAll(PROFILE, WEBSITE) : text, before, position };
  });
  return usual.sort((a, b) => a.position - b.position);
}

/** Words in a piece go into the template only if most entries have the same words. */
function usualText(texts: readonly string[]): string | undefined {
  const hasWords = (text: string): boolean =>
    /[\p{L}\p{N}]/u.test(text.replace(/<\/?[a-z][^<>]*>|mailto:/g, ""));
  const first = mostCommon(texts);
  const isShared = texts.length > 1 && isUsual(texts, (text) => text === first);
  return isShared ? first : mostCommon(texts.filter((text) => !hasWords(text)));
}

function kindOf(text: string): PieceKind {
  if (text.includes(NAME)) return "name";
  if (text.includes(EMAIL)) return "email";
  if (text.includes(AVATAR)) return "picture";
  return text.includes(DATE) ? "date" : "link";
}

function withFieldNames(text: string, style: ListStyle, hasWebsites = false): string {
  const isEither = hasWebsites && !text.includes(LOGIN);
  const names: Record<string, string> = {
    [NAME]: style.isReversed ? "reversed" : "name",
    [EMAIL]: "email",
    [PROFILE]: isEither ? "url|profile" : "profile",
    [WEBSITE]: style.profileAsWebsite ? "url|profile" : "url",
    [LOGIN]: "login",
    [DATE]: "date",
    [AVATAR]: "avatar",
  };
  return literal(text).replace(ANY_FIELD, (field) => `{${names[field]}}`);
}

function literal(text: string): string {
  return text.replace(/[\\{}|]/g, "\\$&").replaceAll("\t", "\\t");
}

function isUsual<Value>(values: readonly Value[], test: (value: Value) => boolean): boolean {
  return values.filter(test).length * 2 > values.length;
}
