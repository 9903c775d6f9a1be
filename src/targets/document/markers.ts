import { UserError } from "../../util/errors.ts";
import { appendLines, isBlank, splitLines } from "../../util/text/lines.ts";
import type { Target, TextFile } from "../target.ts";
import { type MarkdownBlock, mayBeFenced, parseBlocks } from "./markdown.ts";
import { outline, type Part } from "./outline.ts";
import { markupOf, type Page, pageOf, type Region } from "./page.ts";
import {
  contributorsAmong,
  entriesBeside,
  isCreditsFile,
  type ListSearch,
  listSearch,
  peopleLists,
} from "./people-lists.ts";
import { indentOf } from "./runs.ts";
import { headingIn } from "./sections.ts";
import { type Guard, textLists } from "./text-list.ts";

export const START_MARKER = "<!-- authors -->";
export const END_MARKER = "<!-- endauthors -->";

const MARKER = /^(?:<!--\s*(end\s*)?authors\s*-->|\{\s*\/\*\s*(end\s*)?authors\s*\*\/\s*\})$/i;
const MAY_HOLD_MARKER = /<!--|\/\*|\.\. /;
const RST_MARKER = /^\.\. +(end\s*)?authors$/i;
// Starts a new HTML block after the list, so that the indented lines below are not read as code.
const REOPEN_HTML = "<div></div>";
const BLANK_LINES = { before: "\n", after: "\n", empty: "\n" };

/** The target for the lines between each pair of markers. */
export const markers: Target = {
  takes: () => true,
  where: () => "between markers",
  read(file, config, known) {
    const page = pageOf(file);
    const regions = markerRegions(page).map((region) =>
      config.append ? contributorsIn(region, listSearch(page, config, known)) : region,
    );
    return textLists(page, regions, config, refuseMarkers);
  },
  notFound: ({ path }) =>
    new UserError(`${path} has no authors block.`, {
      hint: `Add ${markersFor(markupOf(path)).join(" and ")}, each on a line of its own and outside code.`,
    }),
  // Whether an indented marker or a second pair counts can depend on any line above it.
  watch(text, count) {
    const lines = splitLines(text);
    const found = markerLines(lines);
    if (count > 1 || found.length !== count * 2 || isAnyIndented(lines, found)) return undefined;
    const [first, last] = found;
    const pattern = "(<!--|/[*]|[.][.] ).*authors";
    return first === undefined || last === undefined
      ? { ranges: [], pattern }
      : { ranges: [[first + 1, last + 1]], pattern: `${pattern}|\`\`\`|~~~` };
  },
};

/** The text with a new, empty pair of markers; `undefined` for plain text, where they show. */
export function withNewMarkers(file: TextFile): string | undefined {
  const page = pageOf(file);
  const { path, lines, dialect } = page;
  if (!dialect.markdown && !dialect.rst) return undefined;
  const [open, close] = markersFor(dialect);
  const isNew = isBlank(file.text);
  const title = headingIn(page, isNew && dialect.markdown ? "# Authors" : "Authors");
  const heading = isNew || !isCreditsFile(path) ? [...title.split("\n"), ""] : [];
  const gap = isBlank(lines.at(-1) ?? "") ? [] : [""];
  return appendLines(file.text, [...gap, ...heading, open, "", close]);
}

export const refuseMarkers: Guard = (body, old, path) => {
  const fresh = body.startsWith(old) ? body.slice(old.length) : body;
  const marker = fresh.split("\n").find(markerKind);
  if (marker === undefined) return body;
  throw new UserError(`${path}: the entry "${marker}" would read as a marker.`, {
    hint: "Change the format, or rename or ignore that person.",
  });
};

export function markersFor({ mdx, rst }: Page["dialect"]): [start: string, end: string] {
  if (rst) return [".. authors", ".. endauthors"];
  return mdx ? ["{/* authors */}", "{/* endauthors */}"] : [START_MARKER, END_MARKER];
}

function markerKind(line: string): "start" | "end" | undefined {
  if (!MAY_HOLD_MARKER.test(line)) return undefined;
  const found = MARKER.exec(line.trim()) ?? RST_MARKER.exec(line.trim());
  if (!found) return undefined;
  return (found[1] ?? found[2]) ? "end" : "start";
}

function markerLines(lines: readonly string[]): number[] {
  return [...lines.keys()].filter((at) => markerKind(lines[at] ?? ""));
}

function markerRegions(page: Page): Region[] {
  const { path, lines, dialect } = page;
  const found = markerLines(lines).filter((at) =>
    dialect.rst ? !isInLiteralBlock(lines, at) : !RST_MARKER.test(lines[at]?.trim() ?? ""),
  );
  const mayBeInCode = (): boolean => isAnyIndented(lines, found) || mayBeFenced(lines, found);
  const blocks = dialect.markdown && mayBeInCode() ? parseBlocks(lines, dialect) : [];
  // For each line, the type of the innermost block that contains it.
  const typeAt = new Array<MarkdownBlock["type"] | undefined>(lines.length);
  for (const { type, start, end } of blocks) typeAt.fill(type, start, end);

  const regions: Region[] = [];
  let open: number | undefined;
  for (const at of found) {
    const kind = markerKind(lines[at] ?? "");
    // An indented end marker can be parsed as code, because we write a blank line above it.
    const closes = kind === "end" && open !== undefined;
    if (typeAt[at] === "fence" || (typeAt[at] === "code" && !closes)) continue;
    if (kind === "start" && open !== undefined) throw unclosed(page, open);
    if (kind === "start") {
      open = at;
      continue;
    }
    if (open === undefined) {
      throw new UserError(`${path}:${at + 1}: this end marker has no start.`, {
        hint: `Add ${markersFor(dialect)[0]} on a line of its own above it, or remove it.`,
      });
    }
    const keepsIndent = !dialect.markdown || typeAt[open] === "list";
    const indent = keepsIndent ? (/^[ \t]*/.exec(lines[open] ?? "")?.[0] ?? "") : "";
    const region: Region = { ...BLANK_LINES, start: open + 1, end: at, indent };
    if (dialect.markdown && lines[open]?.trimStart().startsWith("{"))
      region.dialect = { ...dialect, mdx: true };
    else if (!keepsIndent && !dialect.mdx && indentOf(lines[at] ?? "") > 3)
      Object.assign(region, { after: `\n${REOPEN_HTML}\n`, empty: "" });
    regions.push(region);
    open = undefined;
  }
  if (open !== undefined) throw unclosed(page, open);
  return regions;
}

/** Finds a kept list between markers, where there may also be prose and other lists. */
function contributorsIn(block: Region, search: ListSearch): Region {
  const { page, layout, isGeneratedLine } = search;
  if (!layout.items) return block;
  const isContent = ({ start }: Part): boolean => page.lines[start]?.trim() !== REOPEN_HTML;
  const parts = outline(page, block, isGeneratedLine).filter(isContent);
  const last = parts.at(-1);
  if (!last) return block;
  const list = contributorsAmong(peopleLists(search, parts));
  const bare = { ...block, before: "", after: "", empty: "" };
  const region = list
    ? { ...bare, start: list.start, end: list.end }
    : { ...block, start: last.end };
  return { ...region, others: entriesBeside(page, parts, region) };
}

/** In reStructuredText, whether a line is indented below "::" or a directive for code. */
function isInLiteralBlock(lines: readonly string[], at: number): boolean {
  const indent = indentOf(lines[at] ?? "");
  const isAbove = (line: string): boolean => !isBlank(line) && indentOf(line) < indent;
  const above = indent > 0 ? lines.slice(Math.max(0, at - 200), at).findLast(isAbove) : undefined;
  return /^(?!\s*\.\. ).*::\s*$|^\s*\.\. (?:code|code-block|sourcecode)::/.test(above ?? "");
}

function isAnyIndented(lines: readonly string[], found: readonly number[]): boolean {
  return found.some((at) => /^\s/.test(lines[at] ?? ""));
}

function unclosed({ path, dialect }: Page, line: number): UserError {
  return new UserError(`${path}:${line + 1}: the authors block is never closed.`, {
    hint: `Add ${markersFor(dialect)[1]} on a line of its own below it.`,
  });
}
