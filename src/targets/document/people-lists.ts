/** Finds the list of contributors among a document's parts, and whom the other parts credit. */

import type { ListConfig } from "../../config/schema/list.ts";
import type { Entry, Shown } from "../../matching/entry.ts";
import { matchEntries } from "../../matching/match.ts";
import type { Person } from "../../people/select.ts";
import { layoutFor } from "../../render/formats.ts";
import type { Layout } from "../../render/list-format.ts";
import { normalizeSpaces } from "../../util/text/clean.ts";
import { withLineFeeds } from "../../util/text/lines.ts";
import type { KnownPeople } from "../target.ts";
import { bothSides } from "./conflicts.ts";
import { lineEntries } from "./entries.ts";
import { looksLikePerson, mayBePerson } from "./entry-text.ts";
import { Item, readItems } from "./items.ts";
import type { IsGeneratedLine, Part } from "./outline.ts";
import { type Page, type Span, textOf } from "./page.ts";

/** What a target needs to find the list of one `files` entry in a page. */
export interface ListSearch {
  page: Page;
  config: ListConfig;
  layout: Layout;
  known: KnownPeople;
  isGeneratedLine: IsGeneratedLine;
}

/** A list or table, with the title that it stands under. */
export interface Candidate extends Part {
  title: string;
  items: Item[];
}

/** How many items name a known person, could name a person, and look like a person. */
export interface Census {
  known: number;
  possible: number;
  likely: number;
}

const CONTRIBUTORS = /contribut|patch|individual|everyone|\bother/i;
const SPECIAL_ROLE =
  /maintain|\blead|\bcore\b|creat(?:or|ed)|original|found(?:er|ing)|owner|organi[sz]ation|compan(?:y|ies)|corporat|sponsor|backer|donor|translat|artwork|former|\bpast\b|previous|emerit|copyright holder|third.party/i;
const TASK_HEADER = /\b(?:tasks?|to.?do|steps?|status|issues?|features?|due|assignee)\b/i;
const AVATAR_GRID = /^\s*<table>\s*<tr>\s*<td align="center">/;
const LIST_TYPES: readonly Part["type"][] = ["list", "lines", "table"];
const MAX_TITLE_WORDS = 6;
const SAMPLE_SIZE = 100;

export function listSearch(page: Page, config: ListConfig, known: KnownPeople): ListSearch {
  const layout = layoutFor(config, page.dialect);
  const keyOf = (line: string): string => normalizeSpaces(line).replace(/[\d\0]+/g, "0");
  const generate = (): string => known.everyone(config).map(layout.patternFor("")).join("\n");
  let generated: Set<string> | undefined;
  const isGeneratedLine: IsGeneratedLine = (line) => {
    generated ??= new Set(generate().split("\n").map(keyOf));
    return generated.has(keyOf(line)) || (layout.hasWording?.(line) ?? false);
  };
  return { page, config, layout, known, isGeneratedLine };
}

export function isCreditsFile(path: string): boolean {
  return /(?:^|\/)(?:authors|contributors|thanks|credits)[^/]*$/i.test(path);
}

export function hasSpecialRole(title: string): boolean {
  return SPECIAL_ROLE.test(title) && !/contributors (?:and|&)|(?:and|&) contributors/i.test(title);
}

export function isAboutContributors(title: string): boolean {
  return CONTRIBUTORS.test(title) && !hasSpecialRole(title);
}

export function candidatesAmong(page: Page, parts: readonly Part[]): Candidate[] {
  let title = "";
  return parts.flatMap((part) => {
    const own = part.titles.at(-1);
    if (own !== undefined) title = isTitle(own) ? own : "";
    const isAvatarGrid = part.type === "html" && AVATAR_GRID.test(textOf(page, part));
    if (!LIST_TYPES.includes(part.type) && !isAvatarGrid) return [];
    const source = bothSides(withLineFeeds(textOf(page, part)));
    const items = isAvatarGrid ? lineEntries(source) : readItems(source).items;
    return { ...part, title, items };
  });
}

/** The lists among `parts` that could be lists of people. */
export function peopleLists(search: ListSearch, parts: readonly Part[]): Candidate[] {
  const lists = candidatesAmong(search.page, parts);
  return lists.filter((list) => couldBePeople(list, search.isGeneratedLine));
}

/** Prefers a list titled as the contributors', then one not titled for a role, then the longest. */
export function contributorsAmong(lists: readonly Candidate[]): Candidate | undefined {
  const rank = ({ title }: Candidate): number =>
    Number(isAboutContributors(title)) - Number(hasSpecialRole(title));
  return lists.toSorted((a, b) => rank(a) - rank(b) || a.items.length - b.items.length).at(-1);
}

export function censusOf({ items }: Candidate, layout: Layout, people: readonly Person[]): Census {
  const head = items[0]?.head ?? "";
  const patternOf = layout.patternFor(head);
  const entriesFor = (person: Person): Entry[] => [new Item(patternOf(person).trimEnd())];
  const { unmatchedEntries, edited } = matchEntries({ entries: items, entriesFor }, people);
  const [unknown, mentions] = [new Set(unmatchedEntries), new Set([...edited.values()].flat())];
  const counts = { known: 0, possible: 0, likely: 0 };
  const isTaskTable = TASK_HEADER.test(head);
  for (const item of items) {
    const isExact = !unknown.has(item) && !mentions.has(item);
    // "Ask Ann One for a review" mentions Ann, but is not her entry.
    if (!isExact && (isTaskTable || !mayBePerson(item.naming))) continue;
    counts.possible++;
    if (!unknown.has(item)) counts.known++;
    if (!unknown.has(item) || looksLikePerson(item.naming)) counts.likely++;
  }
  return counts;
}

/** Where a list of people is expected, any list counts unless most items read as something else. */
export function couldBePeople({ items }: Candidate, isGeneratedLine: IsGeneratedLine): boolean {
  const isTaskTable = TASK_HEADER.test(items[0]?.head ?? "");
  const readsAsPerson = (item: Item): boolean => !isTaskTable && mayBePerson(item.naming);
  // A sample decides a clear case, without reading thousands of items or generating every line.
  const step = Math.ceil(items.length / SAMPLE_SIZE);
  const sample = items.filter((_item, at) => at % step === 0);
  if (sample.filter(readsAsPerson).length * 4 >= sample.length * 3) return true;
  const fitting = items.filter((item) => readsAsPerson(item) || isGeneratedLine(item.firstLine));
  return fitting.length * 2 >= items.length;
}

/** The content of the parts outside `list`, as entries for matching. */
export function entriesBeside(page: Page, parts: readonly Part[], list: Span): Entry[] {
  return parts
    .filter(({ start, end, type }) => (end <= list.start || start >= list.end) && type !== "code")
    .flatMap((part): Entry[] => {
      const source = withLineFeeds(textOf(page, part));
      if (part.type === "html")
        return source.split(/\n|(?=<(?:td|li)\b)|(?<=<\/a>)\s*(?=<a\b)/).map((it) => new Item(it));
      if (LIST_TYPES.includes(part.type)) return readItems(source).items;
      return part.type === "heading" ? [] : [new Sentence(source)];
    });
}

/** Prose credits people by name only. Its links and addresses are mostly the project's own. */
class Sentence extends Item {
  override shown(): Shown {
    return { ...super.shown(), lead: "", addresses: [], handles: [] };
  }
}

/** A title is short. A whole sentence may mention maintainers and still introduce everyone. */
function isTitle(text: string): boolean {
  const { length } = text.split(" ");
  if (length <= MAX_TITLE_WORDS) return true;
  const meansAll = /contribut|following|people|thank|help/i.test(text);
  return length <= MAX_TITLE_WORDS * 2 && text.endsWith(":") && hasSpecialRole(text) && !meansAll;
}
