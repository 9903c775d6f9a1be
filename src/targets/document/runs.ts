/** Finds where a list ends and where its items begin. The lines have no trailing spaces. */

import { BULLET, hasContact, ORGANISATION } from "./entry-text.ts";
import type { Part } from "./outline.ts";

type LineTest = (at: number) => boolean;

export function indentOf(line: string): number {
  return (/^[ \t]*/.exec(line)?.[0] ?? "").replaceAll("\t", "    ").length;
}

/** The bullet, with any number changed to 1; `undefined` for a line without a bullet. */
export function bulletKind(line: string): string | undefined {
  return BULLET.exec(line)?.[0].trim().replace(/\d+|#/, "1");
}

/** Whether a line is indented below the item `first`. One extra space is taken for a typo. */
export function isBelow(line: string, first: string): boolean {
  return indentOf(line) > indentOf(first) + 1;
}

export function endOfBullets(lines: readonly string[], start: number, endsList: LineTest): number {
  const first = lines[start] ?? "";
  const kind = bulletKind(first) ?? "";
  const isItem = (at: number): boolean => {
    const line = lines[at] ?? "";
    const own = indentOf(line) >= indentOf(first) - 1 && bulletKind(line);
    // Items with different bullets are one list, unless a blank line separates them.
    return own === kind || (own ? lines[at - 1] !== "" && !/1/.test(own + kind) : false);
  };
  return endOfRun(lines, start, (at) => {
    const [above = "", line = ""] = [lines[at - 1], lines[at]];
    if (isItem(at) || isBelow(line, first)) return true;
    // What is left may be the rest of an item that was wrapped without an indent.
    if (above === "" || bulletKind(line) || endsList(at)) return false;
    return isItem(at + 1) || /^\s*[a-z(<]/.test(line);
  });
}

export function endOfNames(
  lines: readonly string[],
  start: number,
  { endsList, isEntry }: { endsList: LineTest; isEntry: LineTest },
): number {
  const first = lines[start] ?? "";
  const isName = (at: number): boolean => {
    const line = lines[at] ?? "";
    const isLevel = Math.abs(indentOf(line) - indentOf(first)) <= 1;
    return line !== "" && isLevel && !bulletKind(line) && !endsList(at) && isEntry(at);
  };
  return endOfRun(lines, start, (at) => {
    const line = lines[at] ?? "";
    if (isName(at)) return true;
    if (lines[at - 1] === "") return false;
    // Between two names, a line that reads oddly is still an entry.
    return isBelow(line, first) || (!bulletKind(line) && !endsList(at) && isName(at + 1));
  });
}

/** Splits a title at the top, and companies or a closing line at the end, off a list of names. */
export function splitOffEdges(lines: readonly string[], part: Part): Part[] {
  if (part.type !== "lines") return [part];
  const groups: Part[] = [];
  for (let at = part.start; at < part.end; at++) {
    const last = groups.at(-1);
    if (lines[at] === "") continue;
    if (last?.end === at) last.end++;
    else groups.push({ ...part, start: at, end: at + 1 });
  }
  const namesIn = ({ start, end }: Part): string[] =>
    lines.slice(start, end).filter((line) => !isBelow(line, lines[start] ?? ""));
  const isTight = groups.some((group) => namesIn(group).length > 1);
  const standsApart = (group: Part | undefined, neighbour: Part | undefined): boolean => {
    if (!group || !neighbour) return false;
    const names = namesIn(group);
    if (names.filter((name) => ORGANISATION.test(name)).length * 2 > names.length) return isTight;
    if (group.end - group.start > 1 || names.some(hasContact)) return false;
    return isTight || (group.start === 0 && namesIn(neighbour).some(hasContact));
  };
  const head = standsApart(groups[0], groups[1]) ? groups.splice(0, 1) : [];
  const tail = standsApart(groups.at(-1), groups.at(-2)) ? groups.splice(-1) : [];
  const rest = { ...part, start: groups[0]?.start ?? 0, end: groups.at(-1)?.end ?? 0 };
  return [...head, rest, ...tail];
}

function endOfRun(lines: readonly string[], start: number, goesOn: LineTest): number {
  let end = start + 1;
  for (let at = end; at < lines.length; at++) {
    if (lines[at] === "") continue;
    if (!goesOn(at)) break;
    end = at + 1;
  }
  return end;
}
