/** Reads and writes the table's rows, in each layout that all-contributors-cli has had. */

import { chunks } from "../../util/collections.ts";
import { isBlank, lineEnding, splitLines } from "../../util/text/lines.ts";
import type { TableOptions } from "./options.ts";

export interface Grid {
  isMarkdown: boolean;
  cells: string[];
  /** The text between the markers, with `cells` in place of the table's present cells. */
  print(cells: readonly string[]): string;
}

const COMMENT = /<!--[^<>]*-->/g;
const RULE = /^\|(?: *:-+: *\|)+\s*$/;

/** `undefined` for an unknown layout. `lineStart` is a line break and the marker's indent. */
export function readGrid(
  block: string,
  lineStart: string,
  options: TableOptions,
): Grid | undefined {
  const isEmpty = isBlank(block.replace(COMMENT, ""));
  if (!isEmpty) return htmlGrid(block, options) ?? markdownGrid(block, options);
  // The footer advertises all-contributors-cli, so a table that needs one is left to that tool.
  return options.hasFooter ? undefined : newGrid(block, lineStart, options);
}

function htmlGrid(block: string, { perLine }: TableOptions): Grid | undefined {
  const body = block.split("<tfoot", 1)[0] ?? "";
  const [head = "", ...rest] = body.split(/(?=<td\b)/);
  const parts = rest.map((part) => {
    const end = part.indexOf("</td>") + "</td>".length;
    return { cell: part.slice(0, end), gap: part.slice(end) };
  });
  const rowStart = /(\s*)<tr>(\s*)$/.exec(head.slice(-200));
  const tail = (parts.at(-1)?.gap ?? "") + block.slice(body.length);
  const rowEnd = /^\s*<\/tr>/.exec(tail)?.[0];
  if (!rowStart || rowEnd === undefined || !parts.every(({ cell }) => isPersonCell(cell)))
    return undefined;

  const gaps = parts.slice(0, -1).map(({ gap }) => gap);
  const isBreak = (gap: string): boolean => gap.includes("</tr>");
  const width = gaps.findIndex(isBreak) + 1 || Math.max(perLine, parts.length);
  const inLastRow = gaps.length - gaps.findLastIndex(isBreak);
  const between = gaps.findLast(isBlank) ?? rowStart[2] ?? "";
  const rowBreak = gaps.findLast(isBreak) ?? rowEnd + rowStart[0];
  const gapAt = (at: number): string =>
    gaps[at] ?? ((inLastRow + at - gaps.length) % width === 0 ? rowBreak : between);
  return {
    isMarkdown: false,
    cells: parts.map(({ cell }) => cell),
    print: (cells) => head + cells.map((it, at) => (at ? gapAt(at - 1) : "") + it).join("") + tail,
  };
}

function markdownGrid(block: string, { perLine }: TableOptions): Grid | undefined {
  const lines = splitLines(block);
  const [start, end] = [lines.findIndex(isRow), lines.findLastIndex(isRow) + 1];
  const [first = "", rule = "", ...others] = lines.slice(start, end);
  const rows = [first, ...others].map((line) => line.trim().slice(2, -2).split(" | "));
  if (start < 0 || !RULE.test(rule) || !rows.flat().every(isPersonCell)) return undefined;
  const { length } = rows[0] ?? [];
  const width = rows.length > 1 ? length : Math.max(perLine, length);
  const eol = lineEnding(block);
  const rowOf = (cells: readonly string[]): string => `| ${cells.join(" | ")} |${eol}`;
  return {
    isMarkdown: true,
    cells: rows.flat(),
    print(cells) {
      const [top = [], ...below] = chunks(cells, width);
      const ruled = top.length === length ? rule : rowOf(top.map(() => ":---:"));
      const table = [rowOf(top), ruled, ...below.map(rowOf)];
      return [...lines.slice(0, start), ...table, ...lines.slice(end)].join("");
    },
  };
}

/** An empty table, in the layout that all-contributors-cli 6.26 writes. */
function newGrid(block: string, lineStart: string, { perLine }: TableOptions): Grid {
  const rowOf = (cells: string[]): string[] => [
    "    <tr>",
    ...cells.map((cell) => `      ${cell}`),
    "    </tr>",
  ];
  const linesOf = (cells: readonly string[]): string[] => [
    "",
    "<!-- prettier-ignore-start -->",
    "<!-- markdownlint-disable -->",
    `${lineStart.replace(/[\r\n]/g, "")}<table>`,
    "  <tbody>",
    ...chunks(cells, perLine).flatMap(rowOf),
    "  </tbody>",
    "</table>",
    "",
    "<!-- markdownlint-restore -->",
    "<!-- prettier-ignore-end -->",
    "",
    "",
  ];
  const print = (cells: readonly string[]): string =>
    cells.length > 0 ? linesOf(cells).join(lineEnding(lineStart)) : block;
  return { isMarkdown: false, cells: [], print };
}

function isRow(line: string): boolean {
  return line.startsWith("|");
}

function isPersonCell(cell: string): boolean {
  return cell.includes("<img ") && cell.includes("</sub>");
}
