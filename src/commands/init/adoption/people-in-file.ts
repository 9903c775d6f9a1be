/** Where a file that nobody has described credits people, and whether that is a list. */

import type { Entry } from "../../../matching/entry.ts";
import { matchEntries } from "../../../matching/match.ts";
import type { Person } from "../../../people/select.ts";
import type { Layout } from "../../../render/layout.ts";
import { Item } from "../../../targets/document/items.ts";
import { outline, type Part } from "../../../targets/document/outline.ts";
import { type Page, textOf } from "../../../targets/document/page.ts";
import {
  type Candidate,
  candidatesAmong,
  censusOf,
  entriesBeside,
  hasSpecialRole,
  isAboutContributors,
  isCreditsFile,
} from "../../../targets/document/people-lists.ts";
import { titleText } from "../../../targets/document/sections.ts";
import { mostCommon } from "../../../util/collections.ts";
import { isBlank, splitLines } from "../../../util/text/lines.ts";
import { leadsWithLogin } from "./entry-pieces.ts";

const CREDITS_TITLE =
  /\b(?:contributors|committers|authors|people|credits|thanks|acknowledge?ments?)\b/i;
const CREDITS_LABEL = /^(?:contributors|authors|credits|thanks(?: to)?)$/i;
const GUIDE_TITLE = /\b(?:for|guide\w*|how|become|using|say)\b/i;
const BYLINE = /\b(?:written|created|developed|maintained|authored) by\b|\bwrote\b/i;
const RST_TABLE = /^\s*(?:\+[-=]{2}|=+ +=|\.\. (?:list|csv)-table)/m;
const LONGEST_PREFACE = 12;
const LABEL_LEVEL = 99;
const NOWHERE = { start: 0, end: 0 };

export class Credits {
  /** All of a file that is named for credits; of any other, the sections that are. */
  readonly parts: readonly Part[];
  readonly lists: readonly Candidate[];
  /** How many people of the history it names. */
  readonly known: number;
  readonly #all: readonly Part[];
  readonly #levels: ReadonlyMap<Part, number>;
  readonly #isOwnFile: boolean;

  /** `layout` writes a bare name. */
  constructor(
    private readonly page: Page,
    private readonly everyone: readonly Person[],
    layout: Layout,
  ) {
    this.#isOwnFile = isCreditsFile(page.path);
    this.#all = outline(page, { start: 0, end: page.lines.length });
    this.#levels = levelsOf(page, this.#all);
    const listsIn = (parts: readonly Part[]): Candidate[] =>
      candidatesAmong(page, parts).filter((list) => this.#isOfPeople(list, layout));
    const sections = this.#isOwnFile ? this.#all : creditSections(this.#all, this.#levels);
    // A README has lists of people that are not its credits. Another file may have no title at all.
    const isReadme = /(?:^|\/)readme[^/]*$/i.test(page.path);
    const titled = listsIn(sections);
    this.lists = titled.length > 0 || isReadme || this.#isOwnFile ? titled : listsIn(this.#all);
    this.parts = this.lists === titled || this.lists.length === 0 ? sections : this.#all;
    const entries = entriesBeside(page, this.parts, NOWHERE);
    this.known = this.#count([...entries, ...this.#linesOf("code")]);
  }

  /** What it says besides its entries. */
  get prose(): string {
    const listed = new Set(this.lists.map(({ start }) => start));
    return this.#text(this.parts.filter(({ start }) => !listed.has(start)));
  }

  /** For a file without a list: it has a title or a preface at most, and waits for people. */
  get isBlank(): boolean {
    if (!this.#isOwnFile) return this.#all.length === 0;
    const body = this.parts.filter(({ type }) => type !== "heading" && type !== "label");
    if (!body.every(({ type }) => type === "prose" || type === "code")) return false;
    const lines = this.#text(body).split("\n");
    return lines.filter((line) => !isBlank(line)).length <= LONGEST_PREFACE;
  }

  /** For a file without a list. */
  get isInSentences(): boolean {
    return this.#isOwnFile && (this.known > 0 || (this.isBlank && BYLINE.test(this.prose)));
  }

  /** For a file without a list: the markup that it shows people in, if it is one that we cannot add to. */
  get foreignMarkup(): string | undefined {
    const html = this.parts.filter(({ type }) => type === "html");
    const cells = this.#text(html).match(/<(?:td|li)\b/g) ?? [];
    if (cells.length > 1 || this.#count(entriesBeside(this.page, html, NOWHERE)) > 0)
      return "HTML of its own";
    if (this.#isOwnFile && this.#count(this.#linesOf("code")) > 0) return "code or comments";
    if (this.#isOwnFile && this.#count(this.#linesOf("heading")) > 0) return "headings";
    return this.known > 0 && RST_TABLE.test(this.prose) ? "a reStructuredText table" : undefined;
  }

  /** The title of a document's section "Contributors", if nothing stands in it. */
  get emptySection(): string | undefined {
    const level = (part: Part | undefined): number =>
      part ? (this.#levels.get(part) ?? Infinity) : 0;
    const found = this.#all.find(
      (part, at) =>
        part.type === "heading" &&
        /^contributors$/i.test(titleOf(part)) &&
        level(this.#all[at + 1]) <= level(part),
    );
    return found && !this.#isOwnFile ? titleOf(found) : undefined;
  }

  /** The title of a section for contributors that has nobody yet, below the list of a role. */
  sectionWaitingBelow(list: Candidate): string | undefined {
    const titles = this.parts.filter(({ start }) => start >= list.end).map(titleOf);
    const isWaiting = (title: string): boolean =>
      /^(?:\S+ ){0,2}contributors\b/i.test(title) && !hasSpecialRole(title);
    return hasSpecialRole(list.title) ? titles.find(isWaiting) : undefined;
  }

  /** The nearest title of a list, and the heading that it stands under. */
  titlesOf(list: Candidate): string[] {
    const above = this.parts.findLast(({ type, end }) => type === "heading" && end <= list.start);
    return [titleText(list.title), above ? titleOf(above) : ""].filter(Boolean);
  }

  /** Why one more line in this list would not be one more person. It completes the file's name. */
  obstacleIn({ items, title }: Candidate): string | undefined {
    const unwritten = { entries: items, entriesFor: () => [new Item("")] };
    const mentions = [...matchEntries(unwritten, this.everyone).edited.values()].flat();
    const isCrowded = mentions.length >= Math.max(3, new Set(mentions).size * 2);
    if (isCrowded || this.#count([new Item(items[0]?.head ?? "")]) > 0)
      return "has several people on a line";
    const leads = items.map((item) => item.shown().lead);
    const usual = mostCommon(leads);
    if (leads.filter((lead) => lead === usual).length >= Math.max(3, leads.length / 4))
      return "has entries that do not begin with a name";
    const peers = this.lists.filter((list) => !hasSpecialRole(list.title));
    const isMinor = items.length * 2 < peers.flatMap((list) => list.items).length;
    const isScattered = peers.length > 2 && isMinor && !isAboutContributors(title);
    return isScattered ? `has ${peers.length} lists, and none is titled as everyone's` : undefined;
  }

  /** How many entries of a list are a login alone that history gives to nobody. */
  unknownLoginsIn({ items }: Candidate): number {
    const matching = matchEntries({ entries: items, entriesFor: asName }, this.everyone);
    return matching.unmatchedEntries.filter(({ text }) => leadsWithLogin(text)).length;
  }

  #isOfPeople(list: Candidate, layout: Layout): boolean {
    const count = list.items.length;
    if (count === 0 || list.type === "html") return false;
    const { known, possible, likely } = censusOf(list, layout, this.everyone);
    // Credits also go to libraries and to those who inspired the project, which may look like people.
    const isExpected = this.#isOwnFile
      ? !/credits[^/]*$/i.test(this.page.path)
      : /contributors/i.test(list.title) && list.type !== "lines";
    // Logins, and names in many scripts, are single words.
    const isAuthorsFile = /(?:authors|contributors)[^/]*$/i.test(this.page.path);
    const fitting = isAuthorsFile && list.type === "lines" && count > 1 ? possible : likely;
    if (isExpected && fitting * 2 >= count) return true;
    return known > 0 && possible * 2 >= count && (isExpected || known * 4 >= count);
  }

  #linesOf(type: Part["type"]): Item[] {
    const text = this.#text(this.parts.filter((part) => part.type === type));
    return splitLines(text).map((line) => new Item(line.trim()));
  }

  #count(entries: readonly Entry[]): number {
    return countNamed(entries, this.everyone);
  }

  #text(parts: readonly Part[]): string {
    return parts.map((part) => textOf(this.page, part)).join("");
  }
}

/** How many of `people` these entries name. */
export function countNamed(entries: readonly Entry[], people: readonly Person[]): number {
  return people.length - matchEntries({ entries, entriesFor: asName }, people).missing.length;
}

function asName({ name }: Person): Entry[] {
  return [new Item(name)];
}

/** The headings and labels of credits, each with what follows it, subsections included. */
function creditSections(parts: readonly Part[], levels: ReadonlyMap<Part, number>): Part[] {
  let open: number | undefined;
  return parts.filter((part) => {
    const [level, title] = [levels.get(part), titleOf(part)];
    if (level !== undefined && level <= (open ?? Infinity)) {
      const isCredits =
        part.type === "label"
          ? CREDITS_LABEL.test(title)
          : CREDITS_TITLE.test(title) && !GUIDE_TITLE.test(title);
      // A document's own title may have such a word too.
      open = isCredits ? (level === 1 && part === parts[0] ? LABEL_LEVEL - 1 : level) : undefined;
    }
    return open !== undefined;
  });
}

/** An underlined heading ranks by when its style first appears, and a label below them all. */
function levelsOf(page: Page, parts: readonly Part[]): Map<Part, number> {
  const styles: string[] = [];
  const levelOf = (part: Part): number => {
    if (part.type === "label") return LABEL_LEVEL;
    const last = page.lines[part.end - 1]?.trim() ?? "";
    const marks = /^(?:#+|=+)(?= \S)/.exec(last)?.[0];
    if (marks) return marks.length;
    const style = `${last[0]}${part.end - part.start}`;
    if (page.dialect.markdown) return last.startsWith("=") ? 1 : 2;
    return styles.indexOf(style) + 1 || styles.push(style);
  };
  const titles = parts.filter(({ type }) => type === "heading" || type === "label");
  return new Map(titles.map((part) => [part, levelOf(part)]));
}

function titleOf({ titles }: Part): string {
  return titleText(titles.at(-1) ?? "");
}
