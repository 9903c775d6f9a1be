/** Divides a document into headings, lists and prose as a reader would, without a markup parser. */

import { isRuleLine } from "../../render/markdown-table.ts";
import { isBlank } from "../../util/text/lines.ts";
import { conflictRoles } from "./conflicts.ts";
import { readsAsProse } from "./entry-text.ts";
import type { Page, Span } from "./page.ts";
import { bulletKind, endOfBullets, endOfNames, indentOf, splitOffEdges } from "./runs.ts";

export interface Part extends Span {
  /** A label is a line such as "Contributors:". `lines` is a list that has no bullets. */
  type: "heading" | "label" | "list" | "lines" | "table" | "html" | "prose" | "code";
  /** The text of a heading or a label. Several `#` lines in a row are one heading. */
  titles: string[];
}

/** Whether the format writes this line for someone. If so it is an entry, however odd it looks. */
export type IsGeneratedLine = (line: string) => boolean;

const RULER = /^\s*([=\-~^"'`*+#_.:])\1{2}[\s=\-~^"'`*+#_.:]*$/;
const HASHES = /^(?:#(?!\. )| {1,3}#+ |=+ (?=\w))/;
const FENCE = /^ {0,3}(`{3,}|~{3,})/;
const HTML =
  /^\s*<\/?(?:a|center|details|div|img|li|ol|p|picture|table|tbody|td|tr|ul)(?:\s+[\w-]+=|\s*\/?>)/i;
const LABEL_WORD =
  /\b(?:authors?|backers|committers|companies|contributors?|credits|donors|maintainers?|organi[sz]ations|sponsors|thanks|translators)\b/i;
// A line that is longer than this and ends in mid-sentence is taken to be wrapped.
const WRAP_LENGTH = 55;

/** The parts in the lines `scope` of a page, in order. */
export function outline(page: Page, scope: Span, isGeneratedLine?: IsGeneratedLine): Part[] {
  return partsIgnoringConflicts(page, scope, (lines) => {
    const trimmed = lines.map((line) => line.trimEnd());
    return new Scanner(trimmed, page.dialect, isGeneratedLine).parts();
  });
}

/** Hides conflict markers from `find`: they would split a list, and "=======" makes a heading. */
export function partsIgnoringConflicts(
  page: Page,
  scope: Span,
  find: (lines: string[]) => Part[],
): Part[] {
  const all = page.lines.slice(scope.start, scope.end);
  const roles = conflictRoles(all);
  const kept = [...all.keys()].filter((at) => roles[at] !== "dropped");
  const lines = kept.map((at) => all[at] ?? "");
  return find(lines).map((part) => {
    let last = part.end - 1;
    while (last > part.start && isBlank(lines[last] ?? "")) last--;
    let [start, end] = [kept[part.start] ?? 0, (kept[last] ?? 0) + 1];
    // Take in the adjacent markers. The rest of a conflict that reaches into prose stays outside.
    while (roles[start - 1] === "dropped") start--;
    while (roles[end] === "dropped") end++;
    return { ...part, start: scope.start + start, end: scope.start + end };
  });
}

class Scanner {
  constructor(
    private readonly lines: readonly string[],
    private readonly dialect: Page["dialect"],
    private readonly isGeneratedLine: IsGeneratedLine = () => false,
  ) {}

  parts(): Part[] {
    const parts: Part[] = [];
    for (let at = 0; at < this.lines.length; ) {
      if (this.#line(at) === "") at++;
      else {
        const part = this.#markupAt(at) ?? this.#textAt(at, parts.at(-1));
        for (const each of splitOffEdges(this.lines, part)) parts.push(each);
        at = part.end;
      }
    }
    return parts;
  }

  /** The part that starts at a line, if its markup alone identifies it. */
  #markupAt(at: number): Part | undefined {
    const [line, next] = [this.#line(at), this.#line(at + 1)];
    const part = (type: Part["type"], end: number, titles: string[] = []): Part => ({
      type,
      start: at,
      end: Math.min(end, this.lines.length),
      titles,
    });
    const until = (ends: (line: string) => boolean, from = at + 1): number => {
      while (from < this.lines.length && !ends(this.#line(from))) from++;
      return from;
    };
    const { markdown, rst } = this.dialect;

    if (HASHES.test(line) && !(line.startsWith(" ") && this.isGeneratedLine(line))) {
      const end = until((other) => !HASHES.test(other));
      const titles = this.lines.slice(at, end).map((it) => it.replace(/^[\s#=]+| #+$/g, ""));
      return part("heading", end, titles);
    }
    // We neither read nor write reStructuredText tables, so they count as prose.
    if (/^\s*\+[-=]{2}/.test(line) || (rst && /^\s*=+ +=/.test(line)))
      return part("prose", until(isBlank));
    const fence = rst ? undefined : FENCE.exec(line)?.[1];
    const isOverlined = RULER.test(line) && next !== "" && this.#line(at + 2) === line;
    if (isOverlined && !(fence && markdown)) return part("heading", at + 3, [next.trim()]);
    if (fence && (markdown || fence === "```"))
      return part("code", until((other) => other.trim().startsWith(fence)) + 1);
    if (/^\s*<!--/.test(line)) return part("code", until((other) => other.includes("-->"), at) + 1);
    if (/^\s*<table\b/i.test(line))
      return part("html", until((other) => /<\/table>/i.test(other), at) + 1);
    if (HTML.test(line) && !this.isGeneratedLine(line)) return part("html", until(isBlank));
    const isPastTable = (other: string): boolean => !other.includes("|");
    if (line.includes("|") && isRuleLine(next)) return part("table", until(isPastTable));
    if (/^\s*\.\.(?: |$)/.test(line)) {
      const isCode = /^\s*\.\. (?:code|code-block|raw|image|figure|toctree)::/.test(line);
      const isPast = (other: string): boolean => other !== "" && indentOf(other) <= indentOf(line);
      return part("code", isCode ? until(isPast) : at + 1);
    }
    if (RULER.test(line) || /^\[[^\]]{1,999}\]: /.test(line)) return part("code", at + 1);
    const isAlone = this.#line(at - 1) === "" || RULER.test(this.#line(at - 1));
    const isUnderlined = RULER.test(next) && !/\S\s+\S/.test(next) && !bulletKind(line);
    const opensFence = markdown && FENCE.test(next);
    const isHeading = isUnderlined && isAlone && !opensFence;
    return isHeading ? part("heading", at + 2, [line.trim()]) : undefined;
  }

  /** The part that starts at any other line: a list, a label or a line of prose. */
  #textAt(at: number, previous: Part | undefined): Part {
    const line = this.#line(at);
    const part = { start: at, end: at + 1, titles: [] };
    const endsList = (other: number): boolean =>
      this.#isLabel(other) || this.#markupAt(other) !== undefined;
    if (bulletKind(line))
      return { ...part, type: "list", end: endOfBullets(this.lines, at, endsList) };
    if (this.#isLabel(at)) return { ...part, type: "label", titles: [line.trim()] };

    const above = previous?.type === "prose" && previous.end === at ? this.#line(at - 1) : "";
    const isWrapped = above.length > WRAP_LENGTH && /[^.!?>)]$/.test(above);
    const goesOn = isWrapped && !this.isGeneratedLine(line);
    const isEntry = (other: number): boolean =>
      !readsAsProse(this.#line(other)) || this.isGeneratedLine(this.#line(other));
    if (goesOn || !isEntry(at)) return { ...part, type: "prose" };
    return { ...part, type: "lines", end: endOfNames(this.lines, at, { endsList, isEntry }) };
  }

  #isLabel(at: number): boolean {
    const line = this.#line(at);
    const isShortTitle =
      this.#line(at - 1) === "" && line.length < 40 && LABEL_WORD.test(line) && !/[.@]/.test(line);
    const isAboveBullets = bulletKind(this.#line(at + 1) || this.#line(at + 2)) !== undefined;
    const isBold = isAboveBullets && /^(\*\*|__)[^*_]+\1$/.test(line);
    const looksLikeLabel = /[:：][*_]{0,2}$/.test(line) || isShortTitle || isBold;
    return looksLikeLabel && !bulletKind(line) && !this.isGeneratedLine(line);
  }

  #line(at: number): string {
    return this.lines[at] ?? "";
  }
}
