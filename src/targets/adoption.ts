/** For `init`: what a text file holds, and the settings that would keep its list as it is kept. */

import { posix } from "node:path";
import { UserError } from "../errors.ts";
import { matchEntries } from "../people/match.ts";
import type { Person } from "../people/select.ts";
import { layoutFor } from "../render/formats.ts";
import type { ListConfig, ListSettings } from "../settings/list.ts";
import { assertLegible } from "../text/code-pages.ts";
import { disguiseAmong } from "../text/disguise.ts";
import { isBlank } from "../text/lines.ts";
import { targetOf } from "./registry.ts";
import type { KnownPeople, TextFile } from "./target.ts";
import { type Claim, claimOf } from "./text/claims.ts";
import { formatLike } from "./text/entry-form.ts";
import { Item } from "./text/items.ts";
import { orderAmong } from "./text/order.ts";
import { outline, type Part } from "./text/outline.ts";
import { markupOf, type Page, pageOf, textOf } from "./text/page.ts";
import {
  type Candidate,
  candidatesAmong,
  censusOf,
  contributorsAmong,
  entriesBeside,
  hasSpecialRole,
  isAboutContributors,
  isCreditsFile,
} from "./text/people-lists.ts";
import { titleText } from "./text/sections.ts";

/** A list that can be added to, or a place that waits for one. */
export interface Adoptable {
  kind: "list";
  settings: Partial<ListSettings>;
  entries: number;
  /** How many people of the history it credits. */
  known: number;
  claim?: Claim | undefined;
}

/** People are credited here in a way that we cannot add to. */
export interface Unadoptable {
  kind: "sentences" | "unreadable";
  /** Completes the file's name. */
  why: string;
  known: number;
}

/** It credits nobody. If it has no more than a title or a short preface, it is `blank`. */
export interface Listless {
  kind: "blank" | "prose";
}

export type Holding = Adoptable | Unadoptable | Listless;

interface Scene {
  file: TextFile;
  page: Page;
  /** The settings that the list would have anyway. */
  base: ListConfig;
  people: KnownPeople;
  everyone: readonly Person[];
  /** The file is about people throughout; else only its sections of credits are looked at. */
  isWhole: boolean;
  parts: Part[];
}

const CREDITS_TITLE = /\b(?:contributors|authors|credits|thanks|acknowledge?ments?)\b/i;
const BYLINE = /\b(?:written|created|developed|maintained|authored) by\b|\bwrote\b/i;
const LONGEST_PREFACE = 12;
const MOST_UNTITLED_LISTS = 8;

/** Markdown, reStructuredText and plain text, as far as a name tells. */
export function isTextFile(path: string): boolean {
  const { markdown, rst } = markupOf(path);
  return (
    markdown || Boolean(rst) || /^[^.]+$|\.(?:te?xt|adoc|asciidoc)$/i.test(posix.basename(path))
  );
}

export function examine(file: TextFile, base: ListConfig, people: KnownPeople): Holding {
  const page = pageOf(file);
  const { markdown, rst } = page.dialect;
  const everyone = people.everyone(base);
  const isPlain = !markdown && !rst;
  if (
    !isTextFile(file.path) ||
    (isPlain && /^\s*(?:#!|\{|\[\s*["{\]]|<[?!]\w)|\0/.test(file.text))
  ) {
    const lines = page.lines.map((line) => new Item(line.slice(0, 1000)));
    const why = "is not Markdown, reStructuredText or plain text";
    return { kind: "unreadable", why, known: countKnown(lines, everyone) };
  }
  const isWhole = isCreditsFile(file.path) || (isPlain && !/(?:^|\/)readme[^/]*$/i.test(file.path));
  if (isWhole) assertLegible(file, file.path);
  const all = outline(page, { start: 0, end: page.lines.length });
  const parts = isWhole ? all : creditSections(all);
  const scene = { file, page, base, people, everyone, isWhole, parts };
  const lists = candidatesAmong(page, parts).filter((list) => isOfPeople(list, scene));
  const known = countKnown(entriesBeside(page, parts, { start: 0, end: 0 }), everyone);
  const list = contributorsAmong(lists);
  if (!list) return withoutList(scene, known);

  const why = obstacleIn(list, lists, scene);
  if (why) return { kind: "unreadable", why, known };
  const waiting = hasSpecialRole(list.title) ? waitingSection(scene, list) : undefined;
  const prose = parts
    .filter((part) => !lists.some(({ start }) => start === part.start))
    .map((part) => textOf(page, part))
    .join("");
  const form = formOf(list, waiting ? "" : prose);
  const settings = waiting
    ? { heading: waiting, ...form }
    : placesFor(list, lists, scene)
        .map((place) => ({ ...place, ...form }))
        .find((each) => leadsTo(list, each, scene));
  if (!settings) return { kind: "unreadable", why: "has a list that no heading marks off", known };
  const claim = claimOf(file.path, prose, waiting ?? list.title);
  return { kind: "list", settings, entries: waiting ? 0 : list.items.length, known, claim };
}

/** The titles of credits, each with what follows it. */
function creditSections(parts: readonly Part[]): Part[] {
  let isInside = false;
  return parts.filter(({ type, titles }) => {
    const title = titleText(titles.at(-1) ?? "");
    const isCredits = CREDITS_TITLE.test(title) && !/\b(?:for|guide\w*|how|become)\b/i.test(title);
    if (type === "heading") isInside = isCredits;
    return isInside;
  });
}

function isOfPeople(list: Candidate, { page, base, everyone, isWhole, file }: Scene): boolean {
  const count = list.items.length;
  if (count === 0 || list.type === "html") return false;
  const layout = layoutFor({ ...base, format: "{name}" }, page.dialect);
  const { known, possible, likely } = censusOf(list, layout, everyone);
  // Thanks also go to libraries and to those who inspired the project, which may look like people.
  const isExpected = isWhole
    ? isCreditsFile(file.path) && !/credits[^/]*$/i.test(file.path)
    : /contributors/i.test(list.title);
  if (isExpected && (isWhole || list.type !== "lines") && likely * 2 >= count) return true;
  return known > 0 && possible * 2 >= count && (isExpected || known * 4 >= count);
}

function withoutList({ page, parts, everyone, isWhole }: Scene, known: number): Holding {
  const textIn = (list: readonly Part[]): string => list.map((it) => textOf(page, it)).join("");
  const html = parts.filter(({ type }) => type === "html");
  const pictures = entriesBeside(page, html, { start: 0, end: 0 });
  if (countKnown(pictures, everyone) > 0 || (textIn(html).match(/<(?:td|li)\b/g) ?? []).length > 1)
    return { kind: "unreadable", why: "credits people in HTML of its own", known };
  if (known > 0 && /^\s*(?:\+[-=]{2}|=+ +=|\.\. (?:list|csv)-table)/m.test(textIn(parts)))
    return { kind: "unreadable", why: "credits people in a reStructuredText table", known };

  const body = parts.filter(({ type }) => type !== "heading" && type !== "label");
  if (!isWhole) {
    const title = parts.find(
      ({ titles }, at) =>
        /^contributors$/i.test(titleText(titles.at(-1) ?? "")) &&
        (parts[at + 1]?.type ?? "heading") === "heading" &&
        /^\s*$|^#{1,2} |^.+\n[-=~]{3}/.test(page.lines.slice(parts[at]?.end).join("").trimStart()),
    );
    const settings = { heading: titleText(title?.titles.at(-1) ?? "") };
    return title ? { kind: "list", settings, entries: 0, known: 0 } : { kind: "prose" };
  }
  const isShort =
    body.every(({ type }) => type === "prose" || type === "code") &&
    textIn(body)
      .split("\n")
      .filter((line) => !isBlank(line)).length <= LONGEST_PREFACE;
  if (known > 0 || (isShort && BYLINE.test(textIn(body))))
    return { kind: "sentences", why: "credits people in sentences, not in a list", known };
  return { kind: isShort ? "blank" : "prose" };
}

/** Why one more line in this list would not be one more person. */
function obstacleIn(
  list: Candidate,
  lists: readonly Candidate[],
  scene: Scene,
): string | undefined {
  const { items, title } = list;
  const { edited } = matchEntries(
    { entries: items, entriesFor: () => [new Item("")] },
    scene.everyone,
  );
  const mentioned = [...edited.values()].flat();
  const header = countKnown([new Item(items[0]?.head ?? "")], scene.everyone);
  if (header > 0 || mentioned.length >= Math.max(3, new Set(mentioned).size * 2))
    return "has several people on a line";
  const leads = new Set(items.map((item) => item.shown().lead));
  if (leads.size * 2 < items.length) return "has entries that do not begin with a name";
  const isScattered = lists.length > MOST_UNTITLED_LISTS && !isAboutContributors(title);
  return isScattered ? `has ${lists.length} lists, and none is titled as everyone's` : undefined;
}

/** The title of a section for contributors that has nobody yet, below the list of a role. */
function waitingSection({ parts }: Scene, list: Candidate): string | undefined {
  return parts
    .filter(({ start }) => start >= list.end)
    .map(({ titles }) => titleText(titles.at(-1) ?? ""))
    .find((title) => /contributors/i.test(title) && !hasSpecialRole(title));
}

function formOf({ items, title }: Candidate, prose: string): Partial<ListSettings> {
  const format = formatLike(items);
  const names = items.map((item) => item.shown().lead);
  // A newcomer in the middle would change the number of every line below.
  const sort = format.includes("{index}") ? "date" : orderAmong(names, `${title}\n${prose}`);
  const disguise = disguiseAmong(items.map(({ text }) => text));
  return { append: true, format, sort, ...(disguise && { disguise }) };
}

/** The ways to say where a list is, the surest first. */
function placesFor(
  list: Candidate,
  lists: readonly Candidate[],
  scene: Scene,
): Partial<ListSettings>[] {
  const above = scene.parts.findLast(({ type, end }) => type === "heading" && end <= list.start);
  const titles = [list.title, above?.titles.at(-1) ?? ""].map(titleText).filter(Boolean);
  const headings = titles.map((heading) => ({ heading }));
  if (!scene.isWhole) return headings;
  return lists.length > 1 ? [...headings, { whole: true }] : [{ whole: true }, ...headings];
}

/** Whether later runs would find this list with these settings. */
function leadsTo(list: Candidate, settings: Partial<ListSettings>, scene: Scene): boolean {
  const { file, page, base, people } = scene;
  const config = { ...base, heading: null, whole: false, ...settings };
  const [start, end] = [list.start, list.end].map(
    (at) => textOf(page, { start: 0, end: at }).length,
  );
  try {
    targetOf(config).validate?.(config, []);
    const [found] = targetOf(config).read(file, config, people);
    return found !== undefined && found.start < (end ?? 0) && found.end > (start ?? 0);
  } catch (error) {
    if (error instanceof UserError && !settings.whole) return false;
    throw error;
  }
}

function countKnown(
  entries: readonly Item[] | ReturnType<typeof entriesBeside>,
  everyone: readonly Person[],
): number {
  const entriesFor = ({ name }: Person): Item[] => [new Item(name)];
  return everyone.length - matchEntries({ entries, entriesFor }, everyone).missing.length;
}
