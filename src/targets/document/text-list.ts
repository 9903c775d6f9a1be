import type { ListConfig } from "../../config/schema/list.ts";
import type { Entries, Entry } from "../../matching/entry.ts";
import type { Person } from "../../people/select.ts";
import { layoutFor } from "../../render/formats.ts";
import type { Layout } from "../../render/list-format.ts";
import { addTo } from "../../util/collections.ts";
import { assertKnownEncoding } from "../../util/text/code-pages.ts";
import { detectDisguise } from "../../util/text/disguise.ts";
import {
  isBlank,
  lineEnding,
  readsTheSame,
  withLineFeeds,
  withoutBlankEdges,
} from "../../util/text/lines.ts";
import type { List } from "../target.ts";
import { assertWholeConflicts, bothSides, conflictingLines, hasConflict } from "./conflicts.ts";
import { unnumbered } from "./entry-text.ts";
import { itemEditor } from "./item-editor.ts";
import { lineEditor } from "./line-editor.ts";
import { isReformatted } from "./markdown.ts";
import { tidied } from "./numbering.ts";
import { type Page, type Region, textOf } from "./page.ts";

/**
 * Checks or changes a list's new `body`. Outside Markdown nothing is escaped, so the lines that
 * were added to `old` could be read as a marker or a heading.
 */
export type Guard = (body: string, old: string, path: string) => string;

/** What all versions of one list share. `start` and `end` are offsets in the file's text. */
export interface ListPlace extends Pick<List, "start" | "end" | "config"> {
  page: Page;
  region: Region;
  layout: Layout;
  guard: Guard;
  /** Whether every old line stays as it is, as in a kept list whose format has items. */
  keepsLines: boolean;
}

/** Divides one version of a list into entries, and writes the text of other versions. */
export interface Editor extends Entries {
  withPeople(people: readonly Person[]): string;
  withEntries(entries: readonly Entry[]): string;
  filter(keep: (entry: Entry) => boolean): string;
}

/** The lists in these regions of a page, in the configured format. */
export function textLists(
  page: Page,
  regions: readonly Region[],
  config: ListConfig,
  guard: Guard,
): List[] {
  const usual = layoutFor(config, page.dialect);
  const offsets = [0];
  for (const line of page.lines) offsets.push((offsets.at(-1) ?? 0) + line.length);
  return regions.map((region) => {
    const source = sourceOf(page, region);
    const disguise =
      config.append && config.disguise === null && detectDisguise(source.split("\n"));
    const own = disguise ? { ...config, disguise } : config;
    const dialect = region.dialect ?? page.dialect;
    const layout = disguise || region.dialect ? layoutFor(own, dialect) : usual;
    const span = { start: offsets[region.start] ?? 0, end: offsets[region.end] ?? 0 };
    const keepsLines = config.append && layout.items !== undefined;
    return textList({ page, region, config, layout, guard, keepsLines, ...span }, source);
  });
}

/** A list in a text file. Its source has LF endings, no indent, and no blank lines at the edges. */
function textList(place: ListPlace, body: string): List {
  const { page, region, config, layout, keepsLines } = place;
  const conflicted = hasConflict(body);
  const source = conflicted ? withoutConflicts(place, body) : body;
  let editor: Editor | undefined;
  const edit = (): Editor => {
    editor ??= editorFor(place, source);
    return editor;
  };

  return {
    config,
    start: place.start,
    end: place.end,
    source,
    conflicted,
    showsCounts: layout.showsCounts && !keepsLines,
    others: config.append ? (region.others ?? []) : undefined,
    get entries() {
      return edit().entries;
    },
    entriesFor: (person) => edit().entriesFor(person),
    readsAs(wanted) {
      if (readsTheSame(source, wanted.source)) return true;
      return !keepsLines && isReformatted(source, wanted.source, region.dialect ?? page.dialect);
    },
    withSource: (text) => textList(place, text),
    withPeople(people) {
      if (people.length > 0) return textList(place, edit().withPeople(people));
      return keepsLines ? this : textList(place, withoutBlankEdges(source));
    },
    withEntries: (entries) => textList(place, edit().withEntries(entries)),
    print: () => printRegion(place, source),
  };
}

function editorFor(place: ListPlace, source: string): Editor {
  return place.keepsLines ? itemEditor(place, source) : lineEditor(place, source);
}

/** Keeps both sides of each merge conflict, and drops the entries that are then duplicates. */
function withoutConflicts(place: ListPlace, body: string): string {
  const conflicting = new Set(conflictingLines(body).map(unnumbered));
  const mayBeDropped = ({ text }: Entry): boolean =>
    !place.keepsLines || conflicting.has(unnumbered(text.split("\n", 1)[0] ?? ""));
  const seen = new Set<string>();
  const isFirst = ({ key }: Entry): boolean => seen.size < seen.add(key).size;
  const editor = editorFor(place, bothSides(body));
  const merged = editor.filter((entry) => isFirst(entry) || !mayBeDropped(entry));
  return tidied(merged, place.layout);
}

/** The text of a region, with LF endings and without its indent or blank lines at the edges. */
function sourceOf({ path, lines, encoding }: Page, region: Region): string {
  let { start, end } = region;
  const { indent = "", after = "" } = region;
  if (!isBlank(after) && end > start && lines[end - 1]?.trim() === after.trim()) end--;
  while (start < end && isBlank(lines[start] ?? "")) start++;
  while (end > start && isBlank(lines[end - 1] ?? "")) end--;
  const own = lines.slice(start, end);
  assertWholeConflicts(path, own, start);
  const bare = own.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  const text = withLineFeeds(bare.join(""));
  assertKnownEncoding({ text, encoding }, path);
  return text;
}

/** The text that replaces a region. With `keepsLines`, old lines keep their indent and ending. */
function printRegion({ page, region, keepsLines }: ListPlace, source: string): string {
  const { lines } = page;
  const { start, end, indent = "", before = "", after = "", empty = "" } = region;
  const old = textOf(page, region);
  const indented = (text: string): string => (indent ? text.replace(/^(?=.)/gm, indent) : text);
  const wanted = source === "" ? empty : before + indented(source) + after;
  if (readsTheSame(old, wanted)) return old;
  // If the file is really in another code page, the accents that we write would be wrong letters.
  if (page.dialect.legacy && /[\x80-\uffff]/.test(source))
    assertKnownEncoding({ text: lines.join(""), encoding: page.encoding }, page.path);

  const lacksEol = (line = ""): boolean => /[^\r\n]$/.test(line);
  const eol = lineEnding((lines[start - 1] ?? "") + old + (lines[0] ?? ""));
  const own = new Map<string, string[]>();
  const oldLines = keepsLines ? lines.slice(start, end) : [];
  const isUsual = (line: string): boolean =>
    line.startsWith(indent) && (lacksEol(line) || lineEnding(line) === eol);
  for (const line of oldLines.every(isUsual) ? [] : oldLines.reverse()) {
    const plain = withLineFeeds(line);
    if (!lacksEol(line)) addTo(own, line.startsWith(indent) ? plain : indented(plain), line);
  }
  const opened = lacksEol(lines[start - 1]) && wanted !== "" ? `\n${wanted}` : wanted;
  const text =
    own.size > 0
      ? opened.replace(/([^\n]*)\n/g, (line, content) => own.get(line)?.pop() ?? content + eol)
      : opened.replaceAll("\n", eol);
  // If the file had no line break at its end, do not add one.
  return end === lines.length && lacksEol(lines.at(-1)) ? text.replace(/\r?\n$|\r$/, "") : text;
}
