import { mergeRecords, withDistinctKeys } from "../../syntax/merge.ts";
import { UserError } from "../../util/errors.ts";
import { compareText, fold } from "../../util/text/fold.ts";
import { contradiction } from "../records/record-list.ts";
import type { Block } from "../target.ts";
import { type Cell, type CellParts, parseCell, printCell } from "./cells.ts";
import { type Grid, readGrid } from "./grid.ts";
import type { TableOptions } from "./options.ts";

/** What all versions of one block share. */
export interface BlockPlace {
  path: string;
  kind: "LIST" | "BADGE";
  start: number;
  end: number;
  /** The block's text as the file has it. */
  original: string;
  /** A line break, and the indent of the start marker. */
  lineStart: string;
  /** The settings in the project's current .all-contributorsrc. */
  options: TableOptions;
  /** Whether the file is encoded in Windows-1252. */
  isLegacy: boolean;
}

/** The text between a pair of all-contributors' markers: the table or the badge. */
export class MarkedBlock implements Block {
  readonly start: number;
  readonly end: number;
  /** `undefined` for the badge, and for a table that only all-contributors-cli can write. */
  readonly grid: Grid | undefined;
  readonly cells: readonly Cell[];

  constructor(
    readonly place: BlockPlace,
    readonly source: string = place.original,
    readonly warnings: readonly string[] = [],
  ) {
    const { kind, lineStart, options } = place;
    this.start = place.start;
    this.end = place.end;
    const isWritable = kind === "LIST" && !options.templateKey && !/^<{7} /m.test(source);
    this.grid = isWritable ? readGrid(source, lineStart, options) : undefined;
    this.cells = withDistinctKeys(this.grid?.cells.map(parseCell) ?? []);
  }

  withSource(source: string, warnings: readonly string[] = []): MarkedBlock {
    return new MarkedBlock(this.place, source, warnings);
  }

  /** The table with these cells, sorted if the options ask for that. */
  withCells(cells: readonly Cell[]): MarkedBlock {
    const ordered = this.place.options.isSorted ? sortedCells(cells, this.cells) : cells;
    const texts = ordered.map(({ raw }) => raw);
    const isSame = texts.join("\0") === this.grid?.cells.join("\0");
    return this.grid && !isSame ? this.withSource(this.grid.print(texts)) : this;
  }

  merge(base: MarkedBlock, theirs: MarkedBlock): MarkedBlock {
    // `deriveBlocks` corrects the badge's count after the table is merged.
    if (this.place.kind === "BADGE") return this;
    if (!this.grid || !theirs.grid) {
      throw new UserError("both sides have changed a table that only all-contributors can write.", {
        hint: "Generate it again.",
      });
    }
    const remake = (value: unknown): Cell => parseCell(printCell(value as CellParts));
    const cells = mergeRecords([base.cells, this.cells, theirs.cells], remake);
    if (!cells) throw contradiction(this.place.path);
    return this.withCells(cells);
  }

  print(): string {
    return this.source;
  }
}

/**
 * Sorts the new cells in among the `old` cells, which do not move. all-contributors-cli sorts by
 * code unit up to version 6.26 and ignores case since, so the order that fits `old` best is used.
 */
function sortedCells(cells: readonly Cell[], old: readonly Cell[]): Cell[] {
  const byCodeUnit = (a: Cell, b: Cell): number => compareText(a.name, b.name);
  const ignoringCase = (a: Cell, b: Cell): number => compareText(fold(a.name), fold(b.name));
  const misplaced = (compare: typeof byCodeUnit): number =>
    old.filter((cell, at) => at > 0 && compare(old[at - 1] as Cell, cell) > 0).length;
  const compare = misplaced(ignoringCase) < misplaced(byCodeUnit) ? ignoringCase : byCodeUnit;
  const known = new Set(old.map(({ key }) => key));
  const fresh = cells.filter(({ key }) => !known.has(key)).sort(compare);
  const result: Cell[] = [];
  for (const cell of cells.filter(({ key }) => known.has(key))) {
    while (fresh[0] && compare(fresh[0], cell) < 0) result.push(fresh.shift() as Cell);
    result.push(cell);
  }
  return [...result, ...fresh];
}
