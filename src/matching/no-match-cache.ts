import { getOrCreate } from "../util/collections.ts";
import type { Entry } from "./entry.ts";

type Wanted = ReadonlyMap<string, unknown>;

/**
 * Reading an entry is slow, and `check` searches one list for the people of many states of history.
 * So this remembers in which search an entry had nothing, and spares it any that asks no more.
 */
export class NoMatchCache {
  readonly #fruitless = new WeakMap<Entry, Wanted>();

  /** `read` says whether an entry has any of the keys of `wanted`. */
  search(entries: Iterable<Entry>, wanted: Wanted, read: (entry: Entry) => boolean): void {
    if (wanted.size === 0) return;
    const verdicts = new Map<Wanted, boolean>();
    const asksNoMore = (earlier: Wanted): boolean =>
      getOrCreate(verdicts, earlier, () => [...wanted.keys()].every((key) => earlier.has(key)));
    for (const entry of entries) {
      const earlier = this.#fruitless.get(entry);
      if (earlier && asksNoMore(earlier)) continue;
      if (!read(entry)) this.#fruitless.set(entry, wanted);
    }
  }
}
