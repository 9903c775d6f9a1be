import type { Entry } from "../../matching/entry.ts";
import type { Dialect } from "../../render/escape.ts";
import { addTo } from "../../util/collections.ts";
import { assertKnownEncoding } from "../../util/text/code-pages.ts";
import type { Encoding } from "../../util/text/encoding.ts";
import {
  isBlank,
  lineEnding,
  readsTheSame,
  splitLines,
  withLineFeeds,
} from "../../util/text/lines.ts";
import type { TextFile } from "../target.ts";
import { assertWholeConflicts } from "./conflicts.ts";

/** A text file as lines with their own endings. */
export interface Page {
  path: string;
  lines: readonly string[];
  dialect: Dialect;
  encoding: Encoding;
}

/** What a file's name says about its dialect. */
export type Markup = Omit<Dialect, "legacy">;

/** Lines `start` up to `end`, counted from 0. */
export interface Span {
  start: number;
  end: number;
}

/** The lines that an update replaces with a list, and how the list is written there. */
export interface Region extends Span {
  /** The indent of every line, for a list that is inside a Markdown list item. */
  indent?: string;
  /** `before` and `after` surround a list that has entries. `empty` replaces one that has none. */
  before?: string;
  after?: string;
  empty?: string;
  /** The list's dialect, if it differs from the page's. */
  dialect?: Dialect;
  /** For a kept list: the other entries in the file that credit people. */
  others?: readonly Entry[];
}

export function pageOf({ path, text, encoding }: TextFile): Page {
  const dialect = { ...markupOf(path), legacy: encoding.name === "Windows-1252" };
  return { path, lines: splitLines(text), dialect, encoding };
}

export function markupOf(path: string): Markup {
  return {
    markdown: /\.(?:md|mdx|markdown|mdown|mdwn|mkdn?)$/i.test(path),
    mdx: /\.mdx$/i.test(path),
    rst: /\.re?st(?:\.txt)?$/i.test(path),
  };
}

export function textOf({ lines }: Pick<Page, "lines">, { start, end }: Span): string {
  return lines.slice(start, end).join("");
}

/** A blank line, unless line `at` is one or the page ends there. */
export function gapAt({ lines }: Page, at: number): string {
  return isBlank(lines[at] ?? "") ? "" : "\n";
}

/** The text of a region, with LF endings and without its indent or blank lines at the edges. */
export function sourceOf({ path, lines, encoding }: Page, region: Region): string {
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
export function printRegion(
  page: Page,
  region: Region,
  source: string,
  keepsLines: boolean,
): string {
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
