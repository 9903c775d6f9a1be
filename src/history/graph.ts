/**
 * Every commit read so far, as rows of numbers. A commit never changes, so a row is never stale:
 * whatever HEAD becomes, its history is the rows that it reaches.
 */

import { unique } from "../collections.ts";

/** The parts of a row. The commit's id follows them. */
export const RowPart = {
  /** A row's number plus one, or 0. */
  Parent: 0,
  SecondParent: 1,
  /** A place in `signatures` plus one; 0 until the commit itself has been read. */
  Signature: 2,
  /** Committer date, in seconds. */
  Time: 3,
  /** Author date in the author's time zone, in days since 1970. */
  Day: 4,
  /** Commits on the longest way from a root; an ancestor's is always smaller. */
  Depth: 5,
  /** A place in `scopes` plus one; 0 until the commit's paths have been read. */
  Scope: 6,
} as const;

const ID_PART = 7;
const HEX_PER_WORD = 8;
const LARGE = 100_000;
const GROWTH = 12;

/** All of a graph that is not rows. */
export interface GraphFacts {
  idLength: number;
  /** The shallow boundary that the rows were read with. */
  shallow: string[];
  /** How many parents each commit on that boundary really has, by row. */
  hiddenParents: Record<number, number>;
  /** The third and later parents of octopus merges, by row. */
  moreParents: Record<number, number[]>;
  /** Author, then co-authors, as git printed them. */
  signatures: string[];
  coAuthors: boolean;
  /** They were looked for in whole messages. Absent in a file that has only git's trailers. */
  wholeMessages?: true;
  /** The configured paths, and each combination of them that a commit has touched. */
  paths: string[];
  scopes: string[][];
  /** They were matched as git matches. Absent in a file for which only `*` was special. */
  gitGlobs?: true;
  /** Recent tips, whose ancestors need not be read again. */
  tips: string[];
  /** In a tally, how many commits each row stands for. */
  commits?: number[];
}

export class CommitGraph {
  readonly facts: GraphFacts;
  readonly #width: number;
  readonly #wanted: Uint32Array;
  #cells: Uint32Array;
  #size: number;
  /** Open addressing from a commit's id to its row plus one. */
  #buckets = new Uint32Array(0);

  /** `cells` may be longer than `size` rows, to leave room. */
  constructor(facts: GraphFacts, cells: Uint32Array = new Uint32Array(0), size = 0) {
    this.facts = facts;
    this.#width = CommitGraph.rowWidth(facts);
    this.#wanted = new Uint32Array(this.#width - ID_PART);
    this.#cells = cells;
    this.#size = size;
  }

  static rowWidth(facts: GraphFacts): number {
    return ID_PART + facts.idLength / HEX_PER_WORD;
  }

  get size(): number {
    return this.#size;
  }

  get bytes(): Buffer {
    return Buffer.from(this.#cells.buffer, this.#cells.byteOffset, this.#size * this.#width * 4);
  }

  get(row: number, part: number): number {
    return this.#cells[row * this.#width + part] as number;
  }

  set(row: number, part: number, value: number): void {
    this.#cells[row * this.#width + part] = value;
  }

  id(row: number): string {
    let id = "";
    for (let part = ID_PART; part < this.#width; part++) {
      id += this.get(row, part).toString(16).padStart(HEX_PER_WORD, "0");
    }
    return id;
  }

  /** The row of a commit; a new, empty one if need be. */
  row(id: string): number {
    return this.rowAt(Buffer.from(id), 0);
  }

  /** The same for the id that starts at `at` in what git has printed. */
  rowAt(bytes: Buffer, at: number): number {
    const wanted = this.#wanted;
    for (let word = 0, char = at; word < wanted.length; word++) {
      let value = 0;
      for (const end = char + HEX_PER_WORD; char < end; char++) {
        // A branch on "digit or letter" could not be predicted.
        const code = bytes[char] as number;
        value = (value << 4) | ((code & 15) + (code >> 6) * 9);
      }
      wanted[word] = value;
    }
    if ((this.#size + 1) * 2 > this.#buckets.length) this.#rehash();
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    let bucket = (wanted[0] as number) & mask;
    for (; buckets[bucket] !== 0; bucket = (bucket + 1) & mask) {
      if (this.#isWanted((buckets[bucket] as number) - 1)) return (buckets[bucket] as number) - 1;
    }
    if ((this.#size + 1) * this.#width > this.#cells.length) this.#grow();
    this.#cells.set(wanted, this.#size * this.#width + ID_PART);
    buckets[bucket] = ++this.#size;
    return this.#size - 1;
  }

  /** `nth` counts from 0. */
  setParent(row: number, nth: number, parent: number): void {
    if (nth < 2) this.set(row, RowPart.Parent + nth, parent + 1);
    else this.facts.moreParents[row] = unique([...(this.facts.moreParents[row] ?? []), parent]);
  }

  isMerge(row: number): boolean {
    if (this.get(row, RowPart.Parent) !== 0) return this.get(row, RowPart.SecondParent) !== 0;
    return (this.facts.hiddenParents[row] ?? 0) > 1;
  }

  /** Gives a depth to the rows from `start` on. */
  measureDepths(start: number): void {
    const stack: number[] = [];
    // Git lists children first, so from the end most parents are already done.
    for (let next = this.#size - 1; next >= start; next--) {
      stack.push(next);
      while (stack.length > 0) {
        const height = stack.length;
        const row = stack[height - 1] as number;
        this.#pushParents(row, stack);
        let deepest = 0;
        let open = height;
        for (let at = height; at < stack.length; at++) {
          const depth = this.get(stack[at] as number, RowPart.Depth);
          if (depth === 0) stack[open++] = stack[at] as number;
          else if (depth > deepest) deepest = depth;
        }
        if (open === height) this.set(row, RowPart.Depth, deepest + 1);
        for (const keep = open === height ? height - 1 : open; stack.length > keep; ) stack.pop();
      }
    }
  }

  /** The rows of `tips` and all their ancestors, but for those in `seen`, where they are marked. */
  reach(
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

  /** The rows of these commits. It gives back the memory that finding them takes. */
  lastLookUp(ids: readonly string[]): number[] {
    const rows = ids.map((id) => this.row(id));
    this.#free(this.#buckets);
    return rows;
  }

  /** A graph of these rows alone, cut off from their parents. This one gives back its memory. */
  excerpt(rows: readonly number[], changes: Partial<GraphFacts>): CommitGraph {
    const width = this.#width;
    const cells = new Uint32Array(rows.length * width);
    const hiddenParents: Record<number, number> = {};
    rows.forEach((row, at) => {
      for (let part = RowPart.Signature; part < width; part++)
        cells[at * width + part] = this.#cells[row * width + part] as number;
      if (this.isMerge(row)) hiddenParents[at] = 2;
    });
    this.#free(this.#cells);
    const facts = { ...this.facts, hiddenParents, moreParents: {}, ...changes };
    return new CommitGraph(facts, cells, rows.length);
  }

  /** An old buffer waits for a full collection. Moved into a new one, it goes with a small one. */
  #free({ buffer }: Uint32Array): void {
    if (this.#size > LARGE) structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
  }

  #pushParents(row: number, stack: number[]): void {
    const first = this.#cells[row * this.#width + RowPart.Parent] as number;
    const second = this.#cells[row * this.#width + RowPart.SecondParent] as number;
    if (first !== 0) stack.push(first - 1);
    if (second === 0) return;
    stack.push(second - 1);
    const more = this.facts.moreParents[row];
    if (more) stack.push(...more);
  }

  #isWanted(row: number): boolean {
    const start = row * this.#width + ID_PART;
    for (let word = 0; word < this.#wanted.length; word++) {
      if (this.#cells[start + word] !== this.#wanted[word]) return false;
    }
    return true;
  }

  #grow(): void {
    // Pages that are never touched cost no memory, while every copy does.
    const cells = new Uint32Array(Math.max(this.#size * GROWTH, 1 << 17) * this.#width);
    cells.set(this.#cells);
    this.#free(this.#cells);
    this.#cells = cells;
  }

  #rehash(): void {
    const buckets = new Uint32Array(2 ** Math.ceil(Math.log2(this.#size * 3 + 1024)));
    const mask = buckets.length - 1;
    const [cells, width, size] = [this.#cells, this.#width, this.#size];
    for (let row = 0; row < size; row++) {
      let bucket = (cells[row * width + ID_PART] as number) & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = row + 1;
    }
    this.#free(this.#buckets);
    this.#buckets = buckets;
  }
}
