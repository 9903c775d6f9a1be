/** Sorts new names into a list that is mostly sorted. Old names never move, even if misplaced. */

import type { ListSettings } from "../../config/schema/list.ts";
import { addTo } from "../../util/collections.ts";
import { compareText } from "../../util/text/fold.ts";
import { reversedName, sortKey } from "../../util/text/names.ts";

type ByName = "name" | "surname";

const SAYS_SORTED = /alphabet|\bsorted\b/i;
const SAYS_BY_DATE =
  /chronolog|(?:order(?:ed)? (?:of|by)|sorted by) (?:\w+ )?(?:first|date|arrival|appear)/i;

interface Order {
  keyOf(name: string): string;
  /** The longest sequence of old names that is in order, with the index of each. */
  sorted: { key: string; at: number }[];
}

type SortSettings = Pick<ListSettings, "append" | "sort">;

/** Whether new entries go to their places by name. A generated list is written in order anyway. */
export function isSortedIn(list: SortSettings): list is SortSettings & { sort: ByName } {
  return list.append && (list.sort === "name" || list.sort === "surname");
}

/** `all`, with the last `added` of them moved to their places if the list is sorted by name. */
export function sortedIn<Thing>(
  all: readonly Thing[],
  added: number,
  list: SortSettings,
  nameOf: (thing: Thing) => string,
): Thing[] {
  if (added === 0 || !isSortedIn(list)) return [...all];
  const [old, fresh] = [all.slice(0, -added), all.slice(-added)];
  const { keyOf, sorted } = orderOf(old.map(nameOf), list.sort);
  const keyed = fresh.map((thing) => ({ thing, key: keyOf(nameOf(thing)) }));
  const above = new Map<number, Thing[]>();
  let next = 0;
  for (const { thing, key } of keyed.sort((a, b) => compareText(a.key, b.key))) {
    while (next < sorted.length && (sorted[next]?.key ?? "") <= key) next++;
    const previous = sorted[next - 1];
    addTo(above, previous ? previous.at + 1 : (sorted[0]?.at ?? 0), thing);
  }
  const result = old.flatMap((thing, at) => [...(above.get(at) ?? []), thing]);
  return result.concat(above.get(old.length) ?? []);
}

/** The order that most of `names` are in. `words` is the prose around their list. */
export function orderAmong(names: readonly string[], words: string): ListSettings["sort"] {
  // Four of five names are often in order by chance, and a misplaced name is usually the last.
  if (names.length === 5 && !SAYS_SORTED.test(words)) return orderAmong(names.slice(0, 4), words);
  const { length } = names;
  const byName = orderOf(names, "name").sorted.length;
  const bySurname = orderOf(names, "surname").sorted.length;
  const isByDate = SAYS_BY_DATE.test(words);
  const isSaid = !isByDate && SAYS_SORTED.test(words);
  // In a random list of n names, up to about 2√n are in order by chance.
  const usual =
    length < 5 ? Math.max(3, length) : Math.min(length - 1, 2 * Math.sqrt(length) + 0.6);
  const beyondChance = isByDate ? Math.max(5, length) : usual;
  const best = Math.max(byName, bySurname);
  if (best * 2 <= length || (!isSaid && best < beyondChance)) return "date";
  const saysSurname = /surname|(?:last|family) name/i.test(words) || names[0]?.includes(", ");
  return bySurname > byName || (bySurname === byName && saysSurname) ? "surname" : "name";
}

/** Compares with or without regard to case, whichever fits: many tools sort capitals first. */
function orderOf(names: readonly string[], sort: ByName): Order {
  const order = (keyOf: Order["keyOf"]): Order => ({
    keyOf,
    sorted: longestSorted(names.map(keyOf)),
  });
  const folded = order((name) => sortKey(name, sort));
  const exact = order((name) => (sort === "name" ? name : reversedName(name)));
  return exact.sorted.length > folded.sorted.length ? exact : folded;
}

function longestSorted(keys: readonly string[]): Order["sorted"] {
  // For each length, the index of the lowest key that ends a sorted sequence of that length.
  const ends: number[] = [];
  const previous = keys.map((key, at) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((keys[ends[middle] ?? 0] ?? "") <= key) low = middle + 1;
      else high = middle;
    }
    const before = ends[low - 1];
    ends[low] = at;
    return { before, length: low + 1 };
  });
  // Of equally long sequences, take the first to end, since misplaced names gather at the end.
  const sorted: Order["sorted"] = [];
  const last = previous.findIndex(({ length }) => length === ends.length);
  for (let at: number | undefined = last; at !== undefined && at >= 0; at = previous[at]?.before)
    sorted.push({ key: keys[at] ?? "", at });
  return sorted.reverse();
}
