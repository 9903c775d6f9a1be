/** Divides a kept list into items. An item is a line and the lines that are indented below it. */

import type { Entry, Shown } from "../../matching/entry.ts";
import { cellsOf, isRuleLine } from "../../render/markdown-table.ts";
import { isBlank } from "../../util/text/lines.ts";
import { shownIn, unnumbered } from "./entry-text.ts";
import { bulletKind, isBelow } from "./runs.ts";

const NAME_COLUMN = /\b(?:name|author|contributor|person|people|who)s?\b/i;

export class Item implements Entry {
  constructor(
    /** The item's lines, without a line break at the end. */
    readonly text: string,
    /** The header of the item's table, if the item is a row. */
    readonly head = "",
    /** The blank lines above the item. */
    readonly gap = "",
  ) {}

  get key(): string {
    return unnumbered(this.text);
  }

  get firstLine(): string {
    return this.text.split("\n", 1)[0] ?? "";
  }

  /** The part of the item that begins with the name. */
  get naming(): string {
    return this.head ? nameCell(this.firstLine, this.head) : this.firstLine;
  }

  shown(): Shown {
    return shownIn(this.text, this.naming);
  }
}

/** `head` is the header and rule of a table, and empty for any other list. */
export function readItems(source: string): { head: string; items: Item[] } {
  const [labels, rule = ""] = source.split("\n", 2);
  const head = isRuleLine(rule) ? `${labels}\n${rule}\n` : "";
  const lines = source.split("\n").slice(head ? 2 : 0, -1);
  const [first = ""] = lines;
  const hasBullets = !head && bulletKind(first) !== undefined;
  const found: { text: string; gap: string }[] = [];
  let gap = "";
  for (const line of lines) {
    const last = found.at(-1);
    if (isBlank(line)) gap += `${line}\n`;
    else {
      const goesOn = !head && (isBelow(line, first) || (hasBullets && !bulletKind(line)));
      if (last && goesOn) last.text += `\n${gap}${line}`;
      else found.push({ text: line, gap });
      gap = "";
    }
  }
  return { head, items: found.map(({ text, gap }) => new Item(text, head, gap)) };
}

/** The index of the column with a header such as "Name", or else the first with a word in it. */
export function nameColumn(row: string, head: string): number {
  const labelled = cellsOf(head.split("\n", 1)[0] ?? "").findIndex((it) => NAME_COLUMN.test(it));
  const hasWord = (cell: string): boolean =>
    /[^ -@[-`{-~]/.test(cell.replace(/!\[[^[\]]*\]|\]\([^()]*\)|<[^<>]*>/g, ""));
  return labelled >= 0 ? labelled : cellsOf(row).findIndex(hasWord);
}

export function nameCell(row: string, head: string): string {
  return cellsOf(row)[nameColumn(row, head)] ?? "";
}
