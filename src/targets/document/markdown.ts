/** The questions that need a Markdown parser, and the quick tests that avoid loading it. */

import type { Dialect } from "../../render/escape.ts";
import { loadLibrary } from "../../util/package.ts";
import type { Span } from "./page.ts";

export interface MarkdownBlock extends Span {
  type: "heading" | "list" | "table" | "html" | "fence" | "code" | "prose";
  /** Whether the block is inside a list item or a quote. */
  nested: boolean;
  /** The text of a heading. Other blocks have no titles. */
  titles: string[];
}

const TYPES: Record<string, MarkdownBlock["type"]> = {
  heading_open: "heading",
  bullet_list_open: "list",
  ordered_list_open: "list",
  table_open: "table",
  html_block: "html",
  fence: "fence",
  code_block: "code",
};

const NUMBER = /^[ \t]*\d+(?=[.)][ \t])/gm;
const OPENING = /^( {0,3})(?:(`{3,}|~{3,})|(<(?:!--|[?!]|pre|script|style|textarea)?))/i;

/** The top-level blocks of a document, and its code at any depth, as CommonMark finds them. */
export function parseBlocks(lines: readonly string[], { mdx }: Dialect): MarkdownBlock[] {
  const MarkdownIt = loadLibrary<typeof import("markdown-it").default>("markdown-it");
  const parser = new MarkdownIt({ html: true });
  // Inline parsing cannot change which block a line is in, and it can take quadratic time.
  parser.core.ruler.enableOnly(["normalize", "block"]);
  parser.disable(mdx ? ["reference", "code"] : ["reference"]);
  const tokens = parser.parse(withoutFrontMatter(lines).join(""), {});
  return tokens.flatMap((token, at) => {
    const type = TYPES[token.type] ?? "prose";
    const nested = token.level > 0;
    if (!token.map || (nested && type !== "fence" && type !== "code")) return [];
    const [start, end] = token.map;
    const titles = type === "heading" ? [tokens[at + 1]?.content ?? ""] : [];
    return [{ type, start, end, nested, titles }];
  });
}

/**
 * Whether one of the unindented lines `wanted` may be in a code fence. Loading the parser takes
 * longer than the rest of a hook, so this rules a fence out if each fence above clearly ends.
 */
export function mayBeFenced(all: readonly string[], wanted: readonly number[]): boolean {
  const lines = withoutFrontMatter(all);
  const isWanted = new Set(wanted);
  // A fence inside HTML is only text. These flags are true wherever HTML could still be open.
  let [inTag, inComment, inOther] = [false, false, false];
  for (let at = 0; at < (wanted.at(-1) ?? 0); at++) {
    const line = lines[at] ?? "";
    if (inComment && line.includes("-->")) inComment = false;
    if (inTag && /^[ \t]*[\r\n]/.test(line)) inTag = false;
    const opening = OPENING.exec(line);
    if (!opening) continue;
    const [, indent = "", fence, tag] = opening;
    if (tag === "<!--") inComment = !line.includes("-->");
    else if (tag === "<") inTag = true;
    else if (tag) inOther = true;
    if (!fence) continue;
    if (inTag || inComment || inOther || /[`|]/.test(line.slice(indent.length + fence.length)))
      return true;
    // A line with less indent could end a list item, and the fence with it.
    while (lines[++at]?.replace(/(?<![ \t])[ \t]*[\r\n]+$/, "") !== indent + fence) {
      const inner = lines[at];
      if (inner === undefined || isWanted.has(at) || OPENING.exec(inner)?.[2]) return true;
      if (!inner.startsWith(indent) && !/^[\r\n]/.test(inner)) return true;
    }
  }
  return false;
}

/** Blanks the lines of front matter, which would be parsed as a rule and a heading. */
function withoutFrontMatter(lines: readonly string[]): readonly string[] {
  if (lines[0]?.trimEnd() !== "---" || !/^[\w"'#-].*:/.test(lines[1]?.slice(0, 200) ?? ""))
    return lines;
  const end = lines.findIndex((line, at) => at > 0 && line.trimEnd() === "---");
  return lines.map((line, at) => (at <= end ? "\n" : line));
}

/**
 * Whether `old` is `wanted` after a Markdown formatter: the padding, bullets, emphasis marks,
 * escapes or line breaks may differ, but both render to the same HTML.
 */
export function isReformatted(old: string, wanted: string, { markdown, mdx }: Dialect): boolean {
  if (!markdown || old.length > wanted.length * 4) return false;
  // The parser is slow to load, so compare the letters first. In MDX, a lost escape matters too.
  const letters = (text: string): string =>
    (mdx ? text.replace(/\\[{<]/g, "x") : text).replace(NUMBER, "").replace(/[^a-z\d]+/gi, "");
  if (letters(old) !== letters(wanted)) return false;
  const [numbers, right] = [old, wanted].map((text) => (text.match(NUMBER) ?? []).map(Number));
  if (new Set(numbers).size > 1 && `${numbers}` !== `${right}`) return false;

  const MarkdownIt = loadLibrary<typeof import("markdown-it").default>("markdown-it");
  const parser = new MarkdownIt({ html: true });
  const page = (text: string): string =>
    parser
      .render(text.normalize("NFC").replace(/^[ \t]+(?=<|\/?>|[a-z]+=")/gm, ""))
      .replace(/\s+/g, " ")
      .replace(/ ?(\/?>|<) ?/g, "$1");
  return page(old) === page(wanted);
}
