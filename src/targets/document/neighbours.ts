/** Copies the indent, bullet, padding and blank lines that a kept list's items have in common. */

import { cellsOf, paddedLike } from "../../render/markdown-table.ts";
import { mostCommon } from "../../util/collections.ts";
import { displayWidth } from "../../util/text/width.ts";
import { BULLET, nameIn } from "./entry-text.ts";
import type { Item } from "./items.ts";

const SIGN = /^[-*+] +/;

/** Gives a function that lays out a new entry like `items`. */
export function likeNeighbours(items: readonly Item[], head: string): (text: string) => string {
  if (head) return (row) => (row.includes("\n") ? row : paddedLike(cellsOf(row), head));
  const lines = items.map(({ firstLine }) => firstLine.slice(0, 500));
  const indent = mostCommon(lines.map((line) => /^[ \t]*/.exec(line)?.[0] ?? "")) ?? "";
  const sign = mostCommon(lines.map((line) => SIGN.exec(line.trimStart())?.[0]));
  const columns = lines.map(secondColumn);
  const column = mostCommon(columns);
  const isAligned = columns.filter((it) => it === column).length * 2 > Math.max(lines.length, 2);
  return (text) => {
    const signed = sign ? text.replace(SIGN, sign) : text;
    const indented = /^[ \t]/.test(signed) ? signed : signed.replace(/^(?=.)/gm, indent);
    return isAligned && column ? aligned(indented, column) : indented;
  };
}

/** The blank lines that most items have between them. */
export function usualGap(items: readonly Item[]): string | undefined {
  return mostCommon(items.slice(1).map(({ gap }) => (gap ? "\n" : "")));
}

/** The column at which the text after the name begins, if two or more spaces come before it. */
function secondColumn(line: string): number | undefined {
  const start = BULLET.exec(line)?.[0].length ?? line.search(/\S/);
  const padding = / {2,}(?=\S)/.exec(line.slice(start));
  if (!padding) return undefined;
  return displayWidth(line.slice(0, start + padding.index)) + padding[0].length;
}

function aligned(text: string, column: number): string {
  const name = nameIn(text);
  const end =
    name && text.includes(name) ? text.indexOf(" ", text.indexOf(name) + name.length) : -1;
  if (end < 0 || text.slice(0, end).includes("\n")) return text;
  const room = Math.max(1, column - displayWidth(text.slice(0, end)));
  return text.slice(0, end) + " ".repeat(room) + text.slice(end).replace(/^ +/, "");
}
