/**
 * The history index: every commit read so far, as a row of numbers. Commits never change, so a row
 * is never stale. The history of any HEAD is the set of rows that it reaches.
 */

import { unique } from "../util/collections.ts";

/** The columns of a row. The commit's id follows them. */
export const Column = {
  /** The parent's row plus one, or 0 if there is no such parent. */
  Parent: 0,
  SecondParent: 1,
  /** An index into `signatures` plus one; 0 while the commit is known only by its id. */
  Signature: 2,
  /** Committer date, in seconds. */
  Time: 3,
  /** Author date in the author's time zone, in days since 1970. */
  Day: 4,
  /** The length of the longest path from a root commit. An ancestor's is always smaller. */
  Depth: 5,
  /** An index into `scopes` plus one; 0 until the commit's changed files have been read. */
  Scope: 6,
} as const;

const ID_COLUMN = 7;
const HEX_PER_WORD = 8;
const MANY_ROWS = 100_000;
const GROWTH_FACTOR = 12;

/** The graph's data besides its rows. It is stored as JSON, so the keys must not change. */
export interface GraphFacts {
  idLength: number;
  /** The shallow boundary that the rows were read with. */
  shallow: string[];
  /** How many parents each commit on that boundary really has, by row. */
  hiddenParents: Record<number, number>;
  /** The third and later parents of octopus merges, by row. */
  moreParents: Record<number, number[]>;
  /** Each distinct author with co-authors, as git/signature.ts encodes them. */
  signatures: string[];
  coAuthors: boolean;
  /** Co-authors were read from whole messages. Absent in old files, which used git's trailers. */
  wholeMessages?: true;
  /** The tracked paths, and the scopes: each combination of them that some commit touched. */
  paths: string[];
  scopes: string[][];
  /** The paths were matched by git's rules. Older files, where only `*` was special, lack this. */
  gitGlobs?: true;
  /** Recent tips, whose ancestors need not be read again. */
  tips: string[];
  /** Only in a summary (see tally.ts): how many commits each row stands for. */
  commits?: number[];
}

export class CommitGraph {
  readonly facts: GraphFacts;
  readonly #width: number;
  readonly #soughtId: Uint32Array;
  #cells: Uint32Array;
  #size: number;
  /** A hash table with open addressing, from a commit's id to its row plus one. */
  #buckets = new Uint32Array(0);

  /** `cells` may be longer than `size` rows, to leave room. */
  constructor(facts: GraphFacts, cells: Uint32Array = new Uint32Array(0), size = 0) {
    this.facts = facts;
    this.#width = CommitGraph.rowWidth(facts);
    this.#soughtId = new Uint32Array(this.#width - ID_COLUMN);
    this.#cells = cells;
    this.#size = size;
  }

  static rowWidth(facts: GraphFacts): number {
    return ID_COLUMN + facts.idLength / HEX_PER_WORD;
  }

  get size(): number {
    return this.#size;
  }

  get bytes(): Buffer {
    return Buffer.from(this.#cells.buffer, this.#cells.byteOffset, this.#size * this.#width * 4);
  }

  get(row: number, column: number): number {
    return this.#cells[row * this.#width + column] as number;
  }

  set(row: number, column: number, value: number): void {
    this.#cells[row * this.#width + column] = value;
  }

  id(row: number): string {
    let id = "";
    for (let column = ID_COLUMN; column < this.#width; column++) {
      id += this.get(row, column).toString(16).padStart(HEX_PER_WORD, "0");
    }
    return id;
  }

  /** The row of a commit. An unknown commit gets a new, empty row. */
  row(id: string): number {
    return this.rowAt(Buffer.from(id), 0);
  }

  /** Like `row`, for the hexadecimal id that starts at `at` in `bytes`. */
  rowAt(bytes: Buffer, at: number): number {
    const soughtId = this.#soughtId;
    for (let word = 0, char = at; word < soughtId.length; word++) {
      let value = 0;
      for (const end = char + HEX_PER_WORD; char < end; char++) {
        // Decodes a hex digit without a branch, which the processor could not predict.
        const code = bytes[char] as number;
        value = (value << 4) | ((code & 15) + (code >> 6) * 9);
      }
      soughtId[word] = value;
    }
    if ((this.#size + 1) * 2 > this.#buckets.length) this.#rehash();
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    let bucket = (soughtId[0] as number) & mask;
    for (; buckets[bucket] !== 0; bucket = (bucket + 1) & mask) {
      const row = (buckets[bucket] as number) - 1;
      if (this.#hasSoughtId(row)) return row;
    }
    if ((this.#size + 1) * this.#width > this.#cells.length) this.#grow();
    this.#cells.set(soughtId, this.#size * this.#width + ID_COLUMN);
    buckets[bucket] = ++this.#size;
    return this.#size - 1;
  }

  /** `nth` counts from 0. */
  setParent(row: number, nth: number, parent: number): void {
    if (nth < 2) this.set(row, Column.Parent + nth, parent + 1);
    else this.facts.moreParents[row] = unique([...(this.facts.moreParents[row] ?? []), parent]);
  }

  isMerge(row: number): boolean {
    if (this.get(row, Column.Parent) !== 0) return this.get(row, Column.SecondParent) !== 0;
    return (this.facts.hiddenParents[row] ?? 0) > 1;
  }

  /** Sets the depth of every row from `start` on. */
  computeDepths(start: number): void {
    const stack: number[] = [];
    // Git lists children first, so going backwards most parents already have their depth.
    for (let next = this.#size - 1; next >= start; next--) {
      stack.push(next);
      while (stack.length > 0) {
        const height = stack.length;
        const row = stack[height - 1] as number;
        this.#pushParents(row, stack);
        let deepest = 0;
        let top = height;
        for (let at = height; at < stack.length; at++) {
          const depth = this.get(stack[at] as number, Column.Depth);
          if (depth === 0) stack[top++] = stack[at] as number;
          else if (depth > deepest) deepest = depth;
        }
        if (top === height) this.set(row, Column.Depth, deepest + 1);
        for (const keep = top === height ? height - 1 : top; stack.length > keep; ) stack.pop();
      }
    }
  }

  /** The rows of `tips` and their ancestors. Skips rows marked in `seen`, and marks the others. */
  reachableFrom(
    tips: readonly number[],
    seen: Uint8Array = new Uint8Array(this.#size),
    found: Uint32Array = new Uint32Array(this.#size),
  ): Uint32Array {
    const stack = [...tips];
    let count = 0;
    for (let row = stack.pop(); row !== undefined; row = stack.pop()) {
      if (seen[row]) continue;
      seen[row] = 1;
      found[count++] = row;
      this.#pushParents(row, stack);
    }
    return found.subarray(0, count);
  }

  /** Finds the rows of these commits, then frees the hash table. No look-up may follow. */
  rowsThenFreeTable(ids: readonly string[]): number[] {
    const rows = ids.map((id) => this.row(id));
    this.#free(this.#buckets);
    return rows;
  }

  /** Copies these rows, without parents, into a new graph. This graph is unusable afterwards. */
  extractAndFree(rows: readonly number[], changes: Partial<GraphFacts>): CommitGraph {
    const width = this.#width;
    const cells = new Uint32Array(rows.length * width);
    const hiddenParents: Record<number, number> = {};
    rows.forEach((row, at) => {
      for (let column = Column.Signature; column < width; column++)
        cells[at * width + column] = this.#cells[row * width + column] as number;
      if (this.isMerge(row)) hiddenParents[at] = 2;
    });
    this.#free(this.#cells);
    const facts = { ...this.facts, hiddenParents, moreParents: {}, ...changes };
    return new CommitGraph(facts, cells, rows.length);
  }

  /** An old buffer waits for a major garbage collection, a transferred one only for a minor one. */
  #free({ buffer }: Uint32Array): void {
    if (this.#size > MANY_ROWS) structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
  }

  #pushParents(row: number, stack: number[]): void {
    const first = this.#cells[row * this.#width + Column.Parent] as number;
    const second = this.#cells[row * this.#width + Column.SecondParent] as number;
    if (first !== 0) stack.push(first - 1);
    if (second === 0) return;
    stack.push(second - 1);
    const more = this.facts.moreParents[row];
    if (more) stack.push(...more);
  }

  #hasSoughtId(row: number): boolean {
    const start = row * this.#width + ID_COLUMN;
    for (let word = 0; word < this.#soughtId.length; word++) {
      if (this.#cells[start + word] !== this.#soughtId[word]) return false;
    }
    return true;
  }

  #grow(): void {
    // Grow in big steps: pages that are never touched cost no memory, but every copy does.
    const cells = new Uint32Array(Math.max(this.#size * GROWTH_FACTOR, 1 << 17) * this.#width);
    cells.set(this.#cells);
    this.#free(this.#cells);
    this.#cells = cells;
  }

  #rehash(): void {
    const buckets = new Uint32Array(2 ** Math.ceil(Math.log2(this.#size * 3 + 1024)));
    const mask = buckets.length - 1;
    const [cells, width, size] = [this.#cells, this.#width, this.#size];
    for (let row = 0; row < size; row++) {
      let bucket = (cells[row * width + ID_COLUMN] as number) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = row + 1;
    }
    this.#free(this.#buckets);
    this.#buckets = buckets;
  }
}
