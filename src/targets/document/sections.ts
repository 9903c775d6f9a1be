import { unique } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { fold, words } from "../../util/text/fold.ts";
import { displayWidth } from "../../util/text/width.ts";
import { parseBlocks } from "./markdown.ts";
import { outline, type Part, partsIgnoringConflicts } from "./outline.ts";
import { gapAt, type Page, type Region } from "./page.ts";
import type { ListSearch } from "./people-lists.ts";

/** A heading or label, and the parts up to the next. A label does not end a heading's section. */
export interface Section {
  title: Part;
  parts: Part[];
}

/** The sections with exactly this title, followed by those whose title has the same words. */
export function sectionsTitled(search: ListSearch, name: string): Section[] {
  const { page, config, isGeneratedLine } = search;
  const all = { start: 0, end: page.lines.length };
  const outlined = (): Section[] => sectionsAmong(outline(page, all, isGeneratedLine), name);
  if (!page.dialect.markdown) return outlined();
  const parsed = sectionsAmong(markdownParts(page), name);
  if (!config.append) return parsed;
  // A kept list is found as a reader would find it: it may lack bullets, or stand below a label.
  if (parsed.length === 0) return outlined().filter(({ title }) => title.type === "label");
  return parsed.map(({ title, parts }) => {
    const scope = { start: title.end, end: parts.at(-1)?.end ?? title.end };
    return { title, parts: outline(page, scope, isGeneratedLine) };
  });
}

/** A title without its links, pictures and marks. */
export function titleText(title: string): string {
  return title
    .slice(0, 1000)
    .replace(/!\[[^\]]*\](?:\([^)]*\)|\[[^\]]*\])|<[^<>]*>|\{#[^{}]*\}|(?<=\s|^):\w+:(?=\s|$)/g, "")
    .replace(/\[([^\]]*)\](?:\([^)]*\)|\[[^\]]*\])/g, "$1")
    .replace(/^#+\s|[*_`]/g, "")
    .replace(/\s+/g, " ")
    .replace(/ ?[:：]{1,2} ?$/, "")
    .trim();
}

export function newSection(page: Page, name: string): Region {
  const end = page.lines.length;
  assertClosed(page, end);
  return { start: end, end, before: `${gapAt(page, end - 1)}${headingIn(page, name)}\n\n` };
}

/** The text of a new heading at the end of the page. */
export function headingIn(page: Page, name: string): string {
  if (!page.dialect.rst) return /^#+\s/.test(name) ? name : `## ${name}`;
  // Copy the style of the second heading, because the first is the document's title.
  const parts = outline(page, { start: 0, end: page.lines.length });
  const [title, second] = parts.filter((it) => it.type === "heading" && it.end > it.start + 1);
  const signOf = ({ end }: Part): string => page.lines[end - 1]?.[0] ?? "-";
  const unusedSign = title && signOf(title) === "=" ? "-" : "=";
  const rule = (second ? signOf(second) : unusedSign).repeat(displayWidth(name));
  const isOverlined = second !== undefined && second.end > second.start + 2;
  return `${isOverlined ? `${rule}\n` : ""}${name}\n${rule}`;
}

/** Throws if line `end` is in unclosed code or HTML, where every run would add the list again. */
export function assertClosed({ path, lines, dialect }: Page, end: number): void {
  if (!dialect.markdown) return;
  const blocks = parseBlocks([...lines.slice(0, end), "\n\n# Heading\n"], dialect);
  const last = blocks.findLast((block) => !block.nested);
  if (!last || last.type === "heading") return;
  const cause = `${path}:${last.start + 1}: this code or HTML is never closed, so the list has no place.`;
  throw new UserError(cause, { hint: "Close it." });
}

function sectionsAmong(parts: readonly Part[], name: string): Section[] {
  const exactly = (text: string): string =>
    fold(text)
      .replace(/^#+\s|[*_`]/g, "")
      .replace(/\s+/g, " ")
      .trim();
  const loosely = (text: string): string => words(fold(titleText(text))).join(" ") || exactly(text);
  const placesBy = (keyOf: (text: string) => string): number[] => {
    const wanted = keyOf(name);
    return [...parts.keys()].filter((at) => parts[at]?.titles.some((it) => keyOf(it) === wanted));
  };
  // Only the first few matches are tried, because searching them all would take quadratic time.
  const places = unique([...placesBy(exactly), ...placesBy(loosely)]).slice(0, 5);
  return places.map((at) => {
    const [title, ...following] = parts.slice(at) as [Part, ...Part[]];
    const next = following.findIndex(({ type }) => type === "heading" || type === title.type);
    return { title, parts: next < 0 ? following : following.slice(0, next) };
  });
}

function markdownParts(page: Page): Part[] {
  return partsIgnoringConflicts(page, { start: 0, end: page.lines.length }, (lines) =>
    parseBlocks(lines, page.dialect)
      .filter(({ nested }) => !nested)
      .map((block) => ({ ...block, type: block.type === "fence" ? "code" : block.type })),
  );
}
