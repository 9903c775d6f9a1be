import type { Entry } from "../../matching/entry.ts";
import { nameIn } from "./entry-text.ts";
import { Item, readItems } from "./items.ts";
import { likeNeighbours, usualGap } from "./neighbours.ts";
import { numberedAfter } from "./numbering.ts";
import { sortedIn } from "./order.ts";
import type { Editor, ListPlace } from "./text-list.ts";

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
