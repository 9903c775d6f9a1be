import { compareText, fold } from "../../util/text/fold.ts";
import type { Cell } from "./cells.ts";

/** By name, in the way that `old` is: by code unit up to version 6.26, and later blind to case. */
export function sortedCells(cells: readonly Cell[], old: readonly Cell[]): Cell[] {
  const by =
    (keyOf: (name: string) => string) =>
    (a: Cell, b: Cell): number =>
      compareText(keyOf(a.name), keyOf(b.name));
  const orders = [by((name) => name), by(fold)];
  const strays = orders.map(
    (compare) => old.filter((cell, at) => at > 0 && compare(old[at - 1] as Cell, cell) > 0).length,
  );
  const compare = orders[strays.indexOf(Math.min(...strays))] as (typeof orders)[0];
  const known = new Set(old.map(({ key }) => key));
  const fresh = cells.filter(({ key }) => !known.has(key)).sort(compare);
  const result: Cell[] = [];
  for (const cell of cells.filter(({ key }) => known.has(key))) {
    while (fresh[0] && compare(fresh[0], cell) < 0) result.push(fresh.shift() as Cell);
    result.push(cell);
  }
  return [...result, ...fresh];
}
