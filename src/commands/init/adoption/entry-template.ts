/** The template that would write a new entry as most of the old ones are written. */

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
  inlineLinksOf,
  type Lead,
  LOGIN,
  leadsWithLogin,
  NAME,
  type Piece,
  PROFILE,
  piecesOf,
  WEBSITE,
} from "./entry-pieces.ts";

type Kind = "name" | "email" | "link" | "date" | "picture";

/** What holds for a whole list, and decides which field a piece becomes. */
interface Habits {
  /** "One, Ann". */
  isReversed: boolean;
  showsNoreply: boolean;
  /** Whether a profile may stand where others have a website. */
  profileAsWebsite: boolean;
}

// The share of entries that must have a piece. An address is published only if most are.
const SHARE: Record<Kind, number> = {
  name: 0,
  email: 1 / 2,
  link: 1 / 3,
  date: 1 / 2,
  picture: 1 / 2,
};
const PLAINEST: Partial<Record<Kind, string>> = { name: NAME, email: `<${EMAIL}>` };
const SAMPLE = 500;
const COUNT = /^\s*\d+\t/;
const LINE_BREAK = /(?: {2,}| ?\\| ?<br ?\/?>)$/;
const LINK_AROUND_NAME =
  /\[([^[\]]*\ue000[^[\]]*)\]\([^()]*\)|`(\ue000) <.>`__?|<a\b[^<>]*>(.*)<\/a>/;

/** `page` is the text of their file. */
export function formatLike(all: readonly Item[], page: string): string {
  const people = all.filter((item) => !ORGANISATION.test(item.shown().lead));
  const items = (people.length > 0 ? people : all).slice(-SAMPLE);
  const noreply = items.filter((item) => item.shown().addresses.some(isNoreply));
  const habits = {
    isReversed: isUsual(items, ({ naming }) => nameIn(naming).includes(", ")),
    showsNoreply: noreply.length * 20 > items.length,
    profileAsWebsite: true,
  };
  const lines = items.map(({ firstLine }) => firstLine.slice(0, 1000)).map(inlineLinksOf(page));
  const head = items[0]?.head;
  if (head) return rowLike(lines, head, habits);
  return lineLike(lines, habits) + addressBelow(items, habits);
}

/** For a list that gives each address a line of its own. */
function addressBelow(items: readonly Item[], habits: Habits): string {
  const below = items.map(({ text }) => {
    const [first = "", second = ""] = text.split("\n", 2);
    const [piece, other] = piecesOf(second, "none");
    const isAddress = piece && !other && /^\W*\ue001\W*$/.test(piece.text);
    return isAddress ? second.slice(first.search(/\S/), second.search(/\S/)) + piece.text : "";
  });
  const usual = mostCommon(below);
  return usual ? `{\\n${withFieldNames(usual, habits)}}` : "";
}

function lineLike(lines: readonly string[], habits: Habits): string {
  const bullets = lines.map((line) => BULLET.exec(line)?.[0].trimStart() ?? "");
  const isCounted = lines.length === 1 || new Set(bullets).size > 1;
  const bullet = mostCommon(bullets.map((it) => (isCounted ? it.replace(/\d+/, "{index}") : it)));
  const count = isUsual(lines, (line) => COUNT.test(line)) ? "{commits}\\t" : "";
  const quote = isUsual(lines, (line) => line.startsWith("> ")) ? "> " : "";
  const end = mostCommon(lines.map((line) => LINE_BREAK.exec(line)?.[0] ?? "")) ?? "";
  const bare = lines.map((line) =>
    line.replace(BULLET, "").replace(COUNT, "").replace(LINE_BREAK, ""),
  );
  return quote + bullet + count + entryLike(bare, leadAmong(bare), habits) + literal(end);
}

function rowLike(lines: readonly string[], head: string, habits: Habits): string {
  const rows = lines.map(cellsOf);
  const named = mostCommon(lines.map((line) => nameColumn(line, head)));
  const columnsWith = (own: Habits): string[] =>
    cellsOf(head.split("\n", 1)[0] ?? "").map((label, at) => {
      const cells = rows.map((row) => row[at] ?? "");
      if (at === named) return entryLike(cells, leadAmong(cells), own);
      if (cells.every((cell, row) => cell === `${row + 1}`)) return "{index}";
      if (/twitter|mastodon|social|\birc\b|discord|matrix|slack/i.test(label)) return "";
      const isLogins = /git(?:hub|lab)|login|user|handle/i.test(label);
      const isBare = isLogins && isUsual(cells.filter(Boolean), (cell) => /^[\w-]+$/.test(cell));
      return isBare ? "{login}" : entryLike(cells, "none", own);
    });
  const apart = columnsWith({ ...habits, profileAsWebsite: false });
  const hasAccount = apart.some((column) => /\{(?:login|profile)\}/.test(column));
  return `| ${(hasAccount ? apart : columnsWith(habits)).join(" | ")} |`;
}

function leadAmong(entries: readonly string[]): Lead {
  const logins = entries.filter(leadsWithLogin).length;
  // Many people have no other name than their login, so a bare majority says little.
  return logins > entries.length * 0.8 ? "login" : "name";
}

/** Everything but the name is a choice, so that an entry does without what its person lacks. */
function entryLike(entries: readonly string[], lead: Lead, habits: Habits): string {
  const split = entries.map((entry) => piecesOf(entry, lead));
  const hasWebsites = split.flat().some(({ text }) => text.includes(WEBSITE));
  const pieces = usualPieces(split);
  const named = pieces.findIndex(({ text }) => text.includes(NAME));
  const write = (text: string): string => withFieldNames(text, habits, hasWebsites);
  if (pieces.length === 0) return lead === "none" ? "" : write(NAME);

  const templates = pieces.map(({ text, before }, at) => {
    const gap = at > 0 ? before : "";
    if (at < named) return `{${write(text + pieces[at + 1]?.before)}}`;
    if (at === named) {
      const unlinked = text.replace(LINK_AROUND_NAME, "$1$2$3");
      const plain = unlinked.match(ANY_FIELD)?.length === 1 ? unlinked : NAME;
      return plain === text ? write(text) : `{${write(text)}|${write(plain)}}`;
    }
    if (at === 0 && lead !== "none") return `{${write(text)}|${write(NAME)}}`;
    const isAlways = habits.showsNoreply && kindOf(text) === "email";
    const isBareField = at === 0 && text.length === 1 && text !== EMAIL;
    return isAlways || isBareField ? write(gap + text) : `{${write(gap + text)}}`;
  });
  return templates.join("");
}

/** One piece of each kind that enough entries have, in the order in which they have them. */
function usualPieces(entries: readonly Piece[][]): Piece[] {
  const usual = (Object.keys(SHARE) as Kind[]).flatMap((kind) => {
    const found = entries.flatMap((pieces) => {
      const at = pieces.findIndex(({ text }) => kindOf(text) === kind);
      return at < 0 ? [] : { ...(pieces[at] as Piece), at };
    });
    if (found.length === 0 || found.length < entries.length * SHARE[kind]) return [];
    const linked = found.filter(({ text }) => (text.match(ANY_FIELD)?.length ?? 0) > 1);
    const pool = kind === "name" && linked.length >= entries.length * SHARE.link ? linked : found;
    const text =
      usualText(pool.map((it) => it.text.replaceAll(WEBSITE, PROFILE))) ?? PLAINEST[kind];
    if (text === undefined) return [];
    const gaps = pool.filter(({ at }) => at > 0).map(({ before }) => before);
    const exact = mostCommon(gaps);
    // Spaces that line a column up are the neighbours' to give.
    const isFixed = isUsual(gaps, (gap) => gap === exact) && !/ {3}/.test(exact ?? "");
    const before = usualText(isFixed ? gaps : gaps.map((gap) => gap.replace(/ +/g, " "))) || " ";
    const isWebsite = !text.includes(LOGIN) && pool.every((it) => !it.text.includes(PROFILE));
    const place = pool.reduce((sum, { at }) => sum + at, 0) / pool.length;
    return { text: isWebsite ? text.replaceAll(PROFILE, WEBSITE) : text, before, place };
  });
  return usual.sort((a, b) => a.place - b.place);
}

/** Words in a piece are part of the form only if most entries have them; else they are a note. */
function usualText(texts: readonly string[]): string | undefined {
  const hasWords = (text: string): boolean =>
    /[\p{L}\p{N}]/u.test(text.replace(/<\/?[a-z][^<>]*>|mailto:/g, ""));
  const first = mostCommon(texts);
  const isShared = texts.length > 1 && isUsual(texts, (text) => text === first);
  return isShared ? first : mostCommon(texts.filter((text) => !hasWords(text)));
}

function kindOf(text: string): Kind {
  if (text.includes(NAME)) return "name";
  if (text.includes(EMAIL)) return "email";
  if (text.includes(AVATAR)) return "picture";
  return text.includes(DATE) ? "date" : "link";
}

function withFieldNames(text: string, habits: Habits, hasWebsites = false): string {
  const isEither = hasWebsites && !text.includes(LOGIN);
  const names: Record<string, string> = {
    [NAME]: habits.isReversed ? "reversed" : "name",
    [EMAIL]: "email",
    [PROFILE]: isEither ? "url|profile" : "profile",
    [WEBSITE]: habits.profileAsWebsite ? "url|profile" : "url",
    [LOGIN]: "login",
    [DATE]: "date",
    [AVATAR]: "avatar",
  };
  return literal(text).replace(ANY_FIELD, (field) => `{${names[field]}}`);
}

function literal(text: string): string {
  return text.replace(/[\\{}|]/g, "\\$&").replaceAll("\t", "\\t");
}

function isUsual<Thing>(things: readonly Thing[], test: (thing: Thing) => boolean): boolean {
  return things.filter(test).length * 2 > things.length;
}
