import type { Align } from "../config/schema/list.ts";
import { displayWidth } from "../util/text/width.ts";

/** A Markdown table whose cells are Markdown already. */
export interface MarkdownTable {
  labels: string[];
  aligns: Align[];
  rows: string[][];
}

const MIN_WIDTH = 3;
const RULE_CELL = /^:?-+:?$/;

/** Writes the table with the padding that Prettier would give it. */
export function formatTable({ labels, aligns, rows }: MarkdownTable): string {
  const sized = [labels, ...rows].map((row) =>
    labels.map((_label, at) => ({ cell: row[at] ?? "", width: displayWidth(row[at] ?? "") })),
  );
  const widths = labels.map((_label, at) =>
    sized.reduce((widest, row) => Math.max(widest, row[at]?.width ?? 0), MIN_WIDTH),
  );
  const [head = [], ...body] = sized.map((row) =>
    row.map(({ cell, width }, at) => pad(cell, (widths[at] ?? 0) - width, aligns[at] ?? null)),
  );
  const rule = widths.map((width, at) => {
    const align = aligns[at];
    const left = align === "left" || align === "center" ? ":" : "-";
    const right = align === "right" || align === "center" ? ":" : "-";
    return left + "-".repeat(width - 2) + right;
  });
  return [head, rule, ...body].map((cells) => `${rowLine(cells)}\n`).join("");
}

export function rowLine(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

/** Writes a row with the padding and outer bars of `head`, which is a header and its rule. */
export function paddedLike(cells: readonly string[], head: string): string {
  const [labels = "", rule = ""] = head.split("\n").map((line) => line.trimEnd());
  const [indent = ""] = /^\s*/.exec(labels) ?? [];
  const widthsIn = (line: string): number[] => line.split("|").map(displayWidth);
  const [hasLeft, hasRight] = [/^\s*\|/.test(labels), labels.endsWith("|")];
  const count = cellsOf(labels).length;
  const isPadded = `${widthsIn(labels).slice(0, count)}` === `${widthsIn(rule).slice(0, count)}`;
  const widths = isPadded ? widthsIn(rule).slice(Number(hasLeft)) : [];
  const aligns = cellsOf(rule).map(alignOf);
  const padded = cells.map((cell, at) => {
    const width = (widths[at] ?? 0) - (at === 0 && !hasLeft ? 1 : 2);
    return pad(cell, Math.max(0, width - displayWidth(cell)), aligns[at] ?? null);
  });
  const row = `${hasLeft || !cells[0] ? "| " : ""}${padded.join(" | ")}${hasRight ? " |" : ""}`;
  return indent + (isPadded ? row : row.replace(/(?<=\|) {2}(?=\|)/g, " ")).trimEnd();
}

/** The first table in `body`, with the text around it. */
export function parseTable(
  body: string,
): { before: string; table: MarkdownTable; after: string } | undefined {
  const lines = body.split(/(?<=\n)/);
  const ruleAt = lines.findIndex((line, at) => at > 0 && isRuleLine(line));
  if (ruleAt < 0) return undefined;
  let end = ruleAt + 1;
  while (lines[end]?.includes("|")) end++;
  const [labels = [], rule = [], ...rest] = lines.slice(ruleAt - 1, end).map(cellsOf);
  const aligns = rule.map(alignOf);
  // After a merge conflict each side has a header. Rows are matched to columns by their own header.
  const table: MarkdownTable = { labels, aligns, rows: [] };
  let places = labels.map((_label, at) => at);
  rest.forEach((cells, at) => {
    if (isRule(rest[at + 1])) places = cells.map((label) => columnFor(table, label));
    else if (!isRule(cells)) table.rows.push(arrange(table, cells, places));
  });
  return { before: lines.slice(0, ruleAt - 1).join(""), table, after: lines.slice(end).join("") };
}

/** The index of the column with this label. The column is added if the table lacks it. */
export function columnFor(table: MarkdownTable, label: string): number {
  const place = table.labels.indexOf(label);
  if (place >= 0) return place;
  table.aligns.push(table.aligns[0] ?? null);
  return table.labels.push(label) - 1;
}

/** Whether a line is the rule below a header, such as `| --- | :-: |`. */
export function isRuleLine(line: string): boolean {
  return /^[ \t]*[|:-]/.test(line) && line.includes("|") && isRule(cellsOf(line));
}

function isRule(cells: readonly string[] | undefined): boolean {
  return cells?.every((cell) => RULE_CELL.test(cell)) ?? false;
}

function alignOf(rule: string): Align {
  if (rule.endsWith(":")) return rule.startsWith(":") ? "center" : "right";
  return rule.startsWith(":") ? "left" : null;
}

/** Makes a row in which each of `cells` is in the column that `places` gives for it. */
function arrange(table: MarkdownTable, cells: string[], places: number[]): string[] {
  const row: string[] = [];
  cells.forEach((cell, at) => {
    const place = places[at] ?? at;
    // A cell beyond the last column was written by hand, so it gets a column without a label.
    while (cell && place >= table.labels.length) table.labels.push("");
    row[place] = cell;
  });
  return row;
}

export function cellsOf(line: string): string[] {
  const cells =
    line
      .trim()
      .replace(/^\|/, "")
      .match(/(?:[^\\|]+|\\.?)*(?:\||$)/g) ?? [];
  return cells.slice(0, -1).map((cell) => cell.replace(/(?<!\\)((?:\\\\)*)\|$/, "$1").trim());
}

function pad(cell: string, room: number, align: Align): string {
  const left = { left: 0, center: Math.floor(room / 2), right: room }[align ?? "left"];
  return " ".repeat(left) + cell + " ".repeat(room - left);
}
