/** For `init`: finds where a hand-written file names people, and whether it does so in a list. */

import type { Entry } from "../../../matching/entry.ts";
import { matchEntries } from "../../../matching/match.ts";
import type { Person } from "../../../people/select.ts";
import type { Layout } from "../../../render/list-format.ts";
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

const PEOPLE_TITLE =
  /\b(?:contributors|committers|authors|people|credits|thanks|acknowledge?ments?)\b/i;
const PEOPLE_LABEL = /^(?:contributors|authors|credits|thanks(?: to)?)$/i;
const GUIDE_TITLE = /\b(?:for|guide\w*|how|become|using|say)\b/i;
const BYLINE = /\b(?:written|created|developed|maintained|authored) by\b|\bwrote\b/i;
const RST_TABLE = /^\s*(?:\+[-=]{2}|=+ +=|\.\. (?:list|csv)-table)/m;
const LONGEST_PREFACE = 12;
const LABEL_LEVEL = 99;
const EMPTY_SPAN = { start: 0, end: 0 };

export class PeopleInFile {
  /** The parts to search: all of a file such as AUTHORS, or else the sections about people. */
  readonly parts: readonly Part[];
  readonly lists: readonly Candidate[];
  /** How many people from the git history those parts name. */
  readonly known: number;
  readonly #allParts: readonly Part[];
  readonly #levels: ReadonlyMap<Part, number>;
  readonly #isCreditsFile: boolean;

  /** `layout` must write an entry as the name alone. */
  constructor(
    private readonly page: Page,
    private readonly everyone: readonly Person[],
    layout: Layout,
  ) {
    this.#isCreditsFile = isCreditsFile(page.path);
    this.#allParts = outline(page, { start: 0, end: page.lines.length });
    this.#levels = levelsOf(page, this.#allParts);
    const listsIn = (parts: readonly Part[]): Candidate[] =>
      candidatesAmong(page, parts).filter((list) => this.#isOfPeople(list, layout));
    const sections = this.#isCreditsFile
      ? this.#allParts
      : peopleSections(this.#allParts, this.#levels);
    // A README may list people who are not contributors, so a list there needs a fitting title.
    const isReadme = /(?:^|\/)readme[^/]*$/i.test(page.path);
    const titled = listsIn(sections);
    this.lists =
      titled.length > 0 || isReadme || this.#isCreditsFile ? titled : listsIn(this.#allParts);
    this.parts = this.lists === titled || this.lists.length === 0 ? sections : this.#allParts;
    const entries = entriesBeside(page, this.parts, EMPTY_SPAN);
    this.known = this.#countKnown([...entries, ...this.#linesOf("code")]);
  }

  /** The text of `parts` without the lists. */
  get prose(): string {
    const listed = new Set(this.lists.map(({ start }) => start));
    return this.#textOf(this.parts.filter(({ start }) => !listed.has(start)));
  }

  /** For a file without a list: whether it has no more than a title and a short preface. */
  get isBlank(): boolean {
    if (!this.#isCreditsFile) return this.#allParts.length === 0;
    const body = this.parts.filter(({ type }) => type !== "heading" && type !== "label");
    if (!body.every(({ type }) => type === "prose" || type === "code")) return false;
    const lines = this.#textOf(body).split("\n");
    return lines.filter((line) => !isBlank(line)).length <= LONGEST_PREFACE;
  }

  /** For a file without a list: whether it names people in running text. */
  get isInSentences(): boolean {
    return this.#isCreditsFile && (this.known > 0 || (this.isBlank && BYLINE.test(this.prose)));
  }

  /** For a file without a list: describes the markup, such as HTML, in which it names people. */
  get unsupportedMarkup(): string | undefined {
    const html = this.parts.filter(({ type }) => type === "html");
    const cells = this.#textOf(html).match(/<(?:td|li)\b/g) ?? [];
    if (cells.length > 1 || this.#countKnown(entriesBeside(this.page, html, EMPTY_SPAN)) > 0)
      return "HTML of its own";
    if (this.#isCreditsFile && this.#countKnown(this.#linesOf("code")) > 0)
      return "code or comments";
    if (this.#isCreditsFile && this.#countKnown(this.#linesOf("heading")) > 0) return "headings";
    return this.known > 0 && RST_TABLE.test(this.prose) ? "a reStructuredText table" : undefined;
  }

  /** The title of an empty section "Contributors" in a general document, such as a README. */
  get emptySection(): string | undefined {
    const level = (part: Part | undefined): number =>
      part ? (this.#levels.get(part) ?? Infinity) : 0;
    const found = this.#allParts.find(
      (part, at) =>
        part.type === "heading" &&
        /^contributors$/i.test(titleOf(part)) &&
        level(this.#allParts[at + 1]) <= level(part),
    );
    return found && !this.#isCreditsFile ? titleOf(found) : undefined;
  }

  /** If `list` is for a role such as maintainers, the title of a later section for contributors. */
  contributorsSectionBelow(list: Candidate): string | undefined {
    const titles = this.parts.filter(({ start }) => start >= list.end).map(titleOf);
    const isForContributors = (title: string): boolean =>
      /^(?:\S+ ){0,2}contributors\b/i.test(title) && !hasSpecialRole(title);
    return hasSpecialRole(list.title) ? titles.find(isForContributors) : undefined;
  }

  /** The list's own title, which may be a label, and the nearest heading above the list. */
  titlesOf(list: Candidate): string[] {
    const above = this.parts.findLast(({ type, end }) => type === "heading" && end <= list.start);
    return [titleText(list.title), above ? titleOf(above) : ""].filter(Boolean);
  }

  /** Why a person cannot be added as one more entry, worded to follow the file's name. */
  obstacleIn({ items, title }: Candidate): string | undefined {
    const mentionsOnly = { entries: items, entriesFor: () => [new Item("")] };
    const mentions = [...matchEntries(mentionsOnly, this.everyone).edited.values()].flat();
    const isCrowded = mentions.length >= Math.max(3, new Set(mentions).size * 2);
    if (isCrowded || this.#countKnown([new Item(items[0]?.head ?? "")]) > 0)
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

  /** How many entries begin with a login that matches nobody in the git history. */
  unknownLoginsIn({ items }: Candidate): number {
    const matching = matchEntries({ entries: items, entriesFor: asName }, this.everyone);
    return matching.unmatchedEntries.filter(({ text }) => leadsWithLogin(text)).length;
  }

  #isOfPeople(list: Candidate, layout: Layout): boolean {
    const count = list.items.length;
    if (count === 0 || list.type === "html") return false;
    const { known, possible, likely } = censusOf(list, layout, this.everyone);
    // A CREDITS file may also list libraries and sources of inspiration, which look like people.
    const isExpected = this.#isCreditsFile
      ? !/credits[^/]*$/i.test(this.page.path)
      : /contributors/i.test(list.title) && list.type !== "lines";
    // In the plain lines of an AUTHORS file, one word may be a login or a name in another script.
    const isAuthorsFile = /(?:authors|contributors)[^/]*$/i.test(this.page.path);
    const fitting = isAuthorsFile && list.type === "lines" && count > 1 ? possible : likely;
    if (isExpected && fitting * 2 >= count) return true;
    return known > 0 && possible * 2 >= count && (isExpected || known * 4 >= count);
  }

  #linesOf(type: Part["type"]): Item[] {
    const text = this.#textOf(this.parts.filter((part) => part.type === type));
    return splitLines(text).map((line) => new Item(line.trim()));
  }

  #countKnown(entries: readonly Entry[]): number {
    return countNamed(entries, this.everyone);
  }

  #textOf(parts: readonly Part[]): string {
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

/** The parts under the headings and labels that announce people, subsections included. */
function peopleSections(parts: readonly Part[], levels: ReadonlyMap<Part, number>): Part[] {
  let openLevel: number | undefined;
  return parts.filter((part) => {
    const [level, title] = [levels.get(part), titleOf(part)];
    if (level !== undefined && level <= (openLevel ?? Infinity)) {
      const isPeopleTitle =
        part.type === "label"
          ? PEOPLE_LABEL.test(title)
          : PEOPLE_TITLE.test(title) && !GUIDE_TITLE.test(title);
      // If the document's main title has such a word, its section ends at the next heading.
      const ownLevel = level === 1 && part === parts[0] ? LABEL_LEVEL - 1 : level;
      openLevel = isPeopleTitle ? ownLevel : undefined;
    }
    return openLevel !== undefined;
  });
}

/** An underlined heading's level depends on when its style first appears. Labels rank lowest. */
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
