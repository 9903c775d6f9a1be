import type { Entry } from "../../matching/entry.ts";
import type { Dialect } from "../../render/escape.ts";
import type { Encoding } from "../../util/text/encoding.ts";
import { isBlank, splitLines } from "../../util/text/lines.ts";
import type { TextFile } from "../target.ts";

/** A text file as lines with their own endings. */
export interface Page {
  path: string;
  lines: readonly string[];
  dialect: Dialect;
  encoding: Encoding;
}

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

/** The dialect that a file's name suggests. A name says nothing of the encoding. */
export function markupOf(path: string): Dialect {
  return {
    markdown: /\.(?:md|mdx|markdown|mdown|mdwn|mkdn?)$/i.test(path),
    mdx: /\.mdx$/i.test(path),
    rst: /\.re?st(?:\.txt)?$/i.test(path),
    legacy: false,
  };
}

export function textOf({ lines }: Page, { start, end }: Span): string {
  return lines.slice(start, end).join("");
}

/** A blank line, unless line `at` is one or the page ends there. */
export function gapAt({ lines }: Page, at: number): string {
  return isBlank(lines[at] ?? "") ? "" : "\n";
}
