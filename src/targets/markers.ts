import { UserError } from "../errors.ts";
import type { Dialect } from "../render/escape.ts";
import { appendLines, isBlank, splitLines } from "../text/lines.ts";
import type { Target } from "./target.ts";
import { mayBeFenced, type Node, parseBlocks } from "./text/markdown.ts";
import { type Guard, type Page, pageOf, type Region, textLists } from "./text/text-list.ts";

export const START_MARKER = "<!-- authors -->";
export const END_MARKER = "<!-- endauthors -->";

const MARKER = /^(?:<!--\s*(end\s*)?authors\s*-->|\{\s*\/\*\s*(end\s*)?authors\s*\*\/\s*\})$/i;

/** The lines between each pair of markers. */
export const markers: Target = {
  takes: () => true,
  where: () => "between markers",
  read(file, config) {
    const page = pageOf(file);
    return textLists(page, markerRegions(page), config, withoutMarkers);
  },
  notFound: ({ path }) =>
    new UserError(`${path} has no authors block.`, {
      hint: `Add ${START_MARKER} and ${END_MARKER}, each on a line of its own and outside code.`,
    }),
  makePlace(file) {
    const { path, lines, dialect } = pageOf(file);
    const [open, close] = markersFor(dialect);
    const titled = /(?:^|\/)(?:authors|contributors)[^/]*$/i.test(path);
    const heading = isBlank(file.text) ? ["# Authors", ""] : titled ? [] : ["## Authors", ""];
    const gap = isBlank(lines.at(-1) ?? "") ? [] : [""];
    return appendLines(file.text, [...gap, ...heading, open, "", close]);
  },
  // Whether an indented marker or a second pair counts can depend on any line above it.
  watch(text, count) {
    const lines = splitLines(text);
    const found = markerLines(lines);
    if (count > 1 || found.length !== count * 2 || isAnyIndented(lines, found)) return undefined;
    const [first, last] = found;
    const pattern = "(<!--|/[*]).*authors";
    return first === undefined || last === undefined
      ? { ranges: [], pattern }
      : { ranges: [[first + 1, last + 1]], pattern: `${pattern}|\`\`\`|~~~` };
  },
};

export const withoutMarkers: Guard = (body, old, path) => {
  const fresh = body.startsWith(old) ? body.slice(old.length) : body;
  const marker = /<!--|\/\*/.test(fresh) ? fresh.split("\n").find(markerKind) : undefined;
  if (marker === undefined) return body;
  throw new UserError(`${path}: the entry "${marker}" would read as a marker.`, {
    hint: "Change the format, or rename or ignore that person.",
  });
};

export function markersFor({ mdx }: Pick<Dialect, "mdx">): [start: string, end: string] {
  return mdx ? ["{/* authors */}", "{/* endauthors */}"] : [START_MARKER, END_MARKER];
}

function markerKind(line: string): "start" | "end" | undefined {
  const found = MARKER.exec(line.trim());
  if (!found) return undefined;
  return (found[1] ?? found[2]) ? "end" : "start";
}

function markerLines(lines: readonly string[]): number[] {
  const found: number[] = [];
  lines.forEach((line, at) => {
    if ((line.includes("<!--") || line.includes("/*")) && markerKind(line)) found.push(at);
  });
  return found;
}

function markerRegions({ path: file, lines, dialect }: Page): Region[] {
  const found = markerLines(lines);
  const inDoubt = dialect.markdown && (isAnyIndented(lines, found) || mayBeFenced(lines, found));
  const blocks = inDoubt ? parseBlocks(lines, dialect) : [];
  const typeAt = lineTypes(blocks, lines.length);

  const regions: Region[] = [];
  let open: number | undefined;
  for (const at of found) {
    const kind = markerKind(lines[at] ?? "");
    // The blank line that we put above an indented end marker can make code of it.
    const closes = kind === "end" && open !== undefined;
    if (typeAt[at] === "fence" || (typeAt[at] === "code" && !closes)) continue;
    if (kind === "start" && open !== undefined) throw unclosed(file, open);
    if (kind === "start") {
      open = at;
      continue;
    }
    if (open === undefined) {
      throw new UserError(`${file}:${at + 1}: this end marker has no start.`, {
        hint: `Add ${START_MARKER} on a line of its own above it, or remove it.`,
      });
    }
    const keepsIndent = !dialect.markdown || typeAt[open] === "list";
    const indent = keepsIndent ? (/^[ \t]*/.exec(lines[open] ?? "")?.[0] ?? "") : "";
    regions.push({ start: open + 1, end: at, indent, before: "\n", after: "\n", empty: "\n" });
    open = undefined;
  }
  if (open !== undefined) throw unclosed(file, open);
  return regions;
}

function isAnyIndented(lines: readonly string[], found: readonly number[]): boolean {
  return found.some((at) => /^\s/.test(lines[at] ?? ""));
}

/** For each line, the innermost block that it lies in. */
function lineTypes(blocks: readonly Node[], count: number): (Node["type"] | undefined)[] {
  const types = new Array<Node["type"] | undefined>(blocks.length > 0 ? count : 0);
  for (const { type, start, end } of blocks) types.fill(type, start, end);
  return types;
}

function unclosed(file: string, line: number): UserError {
  return new UserError(`${file}:${line + 1}: the authors block is never closed.`, {
    hint: `Add ${END_MARKER} on a line of its own below it.`,
  });
}
