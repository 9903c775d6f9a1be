import type { Entry } from "../../matching/entry.ts";
import { cellsOf, paddedLike } from "../../render/markdown-table.ts";
import { mostCommon } from "../../util/collections.ts";
import { displayWidth } from "../../util/text/width.ts";
import { BULLET, nameIn } from "./entry-text.ts";
import { Item, readItems } from "./items.ts";
import { numberedAfter } from "./numbering.ts";
import { sortedIn } from "./order.ts";
import type { Editor, ListPlace } from "./text-list.ts";

const SIGN = /^[-*+] +/;

/** Edits a kept list item by item. Old lines stay, and new ones are laid out like the old. */
export function itemEditor({ config, layout, guard, page }: ListPlace, source: string): Editor {
  const { head, items: old } = readItems(source);
  const patternOf = layout.patternFor(source);

  /** The last `added` of `items` are new. `gap` goes above an item that is no longer first. */
  function write(items: readonly Item[], added: number, gap: string): string {
    const sorted = sortedIn(items, added, config, nameOrAddress);
    const texts = layout.isNumbered ? numberedAfter(old, sorted) : sorted.map(({ text }) => text);
    const gapOf = (item: Item): string => (item === old[0] ? gap : item.gap);
    return head + sorted.map((item, at) => `${at > 0 ? gapOf(item) : ""}${texts[at]}\n`).join("");
  }

  return {
    entries: old,
    entriesFor: (person) => [new Item(patternOf(person).trimEnd(), head)],
    withPeople(people) {
      const written = layout.items?.(source, people, old.length + 1) ?? [];
      const gap = usualGap(old) ?? (written[0]?.endsWith("\n\n") ? "\n" : "");
      const layOut = likeNeighbours(old, head);
      const added = written
        .map((text) => layOut(guard(text.replace(/\n+$/, ""), "", page.path)))
        .map((text) => new Item(text, head, gap));
      return write([...old, ...added], added.length, gap);
    },
    withEntries(entries) {
      const own = new Set<Entry>(old);
      const gap = usualGap(old) ?? (entries.some((entry) => (entry as Item).gap) ? "\n" : "");
      const items = entries.map((it) =>
        own.has(it) ? (it as Item) : new Item(it.text, head, gap),
      );
      return write(items, items.length - 1 - items.findLastIndex((item) => own.has(item)), gap);
    },
    filter: (keep) =>
      old.filter(keep).reduce((body, { gap, text }) => `${body}${gap}${text}\n`, head),
  };
}

function nameOrAddress(item: Item): string {
  return nameIn(item.naming) || (item.shown().addresses[0] ?? "");
}

/** Gives a function that copies the usual indent, bullet and padding of `items` to a new entry. */
function likeNeighbours(items: readonly Item[], head: string): (text: string) => string {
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
function usualGap(items: readonly Item[]): string | undefined {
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
