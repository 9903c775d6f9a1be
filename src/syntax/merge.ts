/** Three-way merging of records. The result is `undefined` where the two sides contradict. */

import { isDeepStrictEqual as isSame } from "node:util";
import { addTo, isRecord, unique } from "../util/collections.ts";

export interface KeyedRecord {
  /** Identifies the record in every version. The keys in one version are distinct. */
  readonly key: string;
  /** The whole text of the record. */
  raw: string;
  value: unknown;
}

type MergeSides<Value> = readonly [base: Value, ours: Value, theirs: Value];

const CONFLICT = Symbol("conflict");

/** `rewrite` makes the record for a value that both sides changed, or returns `undefined`. */
export function mergeRecords<Item extends KeyedRecord>(
  versions: MergeSides<readonly Item[]>,
  rewrite: (value: unknown, ours: Item) => Item | undefined,
): Item[] | undefined {
  const [base, ours, theirs] = versions.map((list) => new Map(list.map((it) => [it.key, it])));
  const merged: Item[] = [];
  const order = mergeOrder(versions);
  for (const key of order ?? []) {
    const [old, a, b] = [base?.get(key), ours?.get(key), theirs?.get(key)];
    const takesOurs = b?.raw === old?.raw || a?.raw === b?.raw;
    if (takesOurs || a?.raw === old?.raw) {
      const taken = takesOurs ? a : b;
      if (taken) merged.push(taken);
      continue;
    }
    const value = mergeValues([old?.value, a?.value, b?.value], !old);
    if (value === undefined) continue;
    const taken = [a, b].find((it) => isSame(it?.value, value));
    const record = taken ?? (value === CONFLICT || !a ? undefined : rewrite(value, a));
    if (!record) return undefined;
    merged.push(record);
  }
  return order && merged;
}

/** The records with distinct keys. A repeated key gets a number. */
export function withDistinctKeys<Item extends KeyedRecord>(records: readonly Item[]): Item[] {
  const counts = new Map<string, number>();
  return records.map((record) => {
    const count = counts.get(record.key) ?? 0;
    counts.set(record.key, count + 1);
    return count > 0 ? { ...record, key: `${record.key}\0${count}` } : record;
  });
}

/**
 * The keys of both sides, in the order of the side that reordered them. A key that only the other
 * side has stays above the old key that followed it there. `undefined` if the orders contradict.
 */
function mergeOrder(versions: MergeSides<readonly KeyedRecord[]>): string[] | undefined {
  const lists = versions.map((list) => list.map(({ key }) => key));
  const sets = lists.map((keys) => new Set(keys));
  const [old, a, b] = lists.map((keys) => keys.filter((key) => sets.every((it) => it.has(key))));
  if (!isSame(a, old) && !isSame(b, old) && !isSame(a, b)) return undefined;
  const [leading = [], other = []] = isSame(b, old) ? [lists[1], lists[2]] : [lists[2], lists[1]];
  const leadingKeys = new Set(leading);
  const above = new Map<string | undefined, string[]>();
  let nextOldKey: string | undefined;
  for (const key of other.toReversed()) {
    if (!leadingKeys.has(key)) addTo(above, nextOldKey, key);
    else if (sets[0]?.has(key)) nextOldKey = key;
  }
  const before = (key?: string): string[] => above.get(key)?.toReversed() ?? [];
  return [...leading.flatMap((key) => [...before(key), key]), ...before()];
}

/** `isNew` means that both sides added the record. Our value then wins where the two differ. */
function mergeValues([old, a, b]: MergeSides<unknown>, isNew: boolean): unknown {
  if (isSame(a, b) || isSame(b, old)) return a;
  if (isSame(a, old)) return b;
  if (Array.isArray(a) && Array.isArray(b)) {
    const has = (list: unknown, value: unknown): boolean =>
      Array.isArray(list) && list.some((it) => isSame(it, value));
    const kept = a.filter((it) => has(b, it) || !has(old, it));
    return [...kept, ...b.filter((it) => !has(a, it) && !has(old, it))];
  }
  if (!isRecord(a) || !isRecord(b)) return isNew ? a : CONFLICT;
  const pairs = unique([...Object.keys(a), ...Object.keys(b)]).map((key) => [
    key,
    mergeValues([isRecord(old) ? old[key] : undefined, a[key], b[key]], isNew),
  ]);
  if (pairs.some(([, value]) => value === CONFLICT)) return CONFLICT;
  return Object.fromEntries(pairs.filter(([, value]) => value !== undefined));
}
