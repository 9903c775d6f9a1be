import type { Entry } from "../../matching/entry.ts";
import { withoutBlankEdges } from "../../util/text/lines.ts";
import { LineEntry, lineEntries, looseEntries, mapEntries } from "./entries.ts";
import { nameIn } from "./entry-text.ts";
import { nameCell } from "./items.ts";
import { tidied } from "./numbering.ts";
import { isSortedIn, sortedIn } from "./order.ts";
import type { Editor, ListPlace } from "./text-list.ts";

/** Edits a list line by line. The layout writes the lines, and any header or frame around them. */
export function lineEditor({ config, layout, guard, page }: ListPlace, source: string): Editor {
  const { entries: old, entriesFor } = looseEntries(source, layout);
  const isTable = layout.kind === "table";

  /** Sorts in the last `added` lines of `body`, which needs a format with one line a person. */
  function write(body: string, added: number): string {
    if (added === 0 || !isSortedIn(config) || !(isTable || layout.kind === "html")) return body;
    const nameOf = ({ text }: Entry): string =>
      nameIn(isTable ? nameCell(text, body.slice(0, 1000)) : text);
    const sorted = sortedIn(lineEntries(body), added, config, nameOf).reverse();
    const moved = mapEntries(body.split("\n"), () => sorted.pop());
    return tidied(moved, layout);
  }

  return {
    entries: old,
    entriesFor,
    withPeople(people) {
      const body = withoutBlankEdges(layout.append(source, people));
      return write(guard(body, source, page.path), people.length);
    },
    withEntries(entries) {
      const own = new Set(old);
      const unplaced = new Map(entries.map((entry, at) => [entry, at]));
      const remaining = old.toReversed();
      let next = 0;
      const kept = mapEntries(source.split("\n"), () => {
        const [current, wanted] = [remaining.pop(), entries[next]];
        // An entry of another version can take the line of a dropped entry. A table's row cannot,
        // as its columns may differ: such rows go at the end, below their own header.
        const fits = wanted && !own.has(wanted) && !isTable;
        const entry = current && unplaced.has(current) ? current : fits ? wanted : undefined;
        const at = entry && unplaced.get(entry);
        if (!entry || at === undefined) return undefined;
        unplaced.delete(entry);
        next = at + 1;
        return entry;
      });
      const rest = [...unplaced.keys()].filter((entry) => entry instanceof LineEntry);
      const places = new Set(rest.map(({ at }) => at));
      const added = mapEntries(rest[0]?.lines ?? [], (entry) =>
        places.has(entry.at) ? entry : undefined,
      );
      return write(tidied(kept + added.replace(/^\n+/, ""), layout), rest.length);
    },
    filter: (keep) => mapEntries(source.split("\n"), (entry) => (keep(entry) ? entry : undefined)),
  };
}
