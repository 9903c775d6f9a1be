import { getOrCreate } from "../util/collections.ts";
import type { Entry } from "./entry.ts";

type Wanted = ReadonlyMap<string, unknown>;

/**
 * Reading an entry is slow, and `check` searches one list for many states of history. This cache
 * skips an entry if an earlier search for the same keys, or more, found nothing in it.
 */
export class NoMatchCache {
  readonly #lastEmptySearch = new WeakMap<Entry, Wanted>();

  /** Calls `read` on the entries not skipped. It returns whether the entry has a `wanted` key. */
  search(entries: Iterable<Entry>, wanted: Wanted, read: (entry: Entry) => boolean): void {
    if (wanted.size === 0) return;
    const covered = new Map<Wanted, boolean>();
    const isCoveredBy = (earlier: Wanted): boolean =>
      getOrCreate(covered, earlier, () => [...wanted.keys()].every((key) => earlier.has(key)));
    for (const entry of entries) {
      const earlier = this.#lastEmptySearch.get(entry);
      if (earlier && isCoveredBy(earlier)) continue;
      if (!read(entry)) this.#lastEmptySearch.set(entry, wanted);
    }
  }
}
