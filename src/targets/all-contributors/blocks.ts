/** The text between a pair of all-contributors' markers, as a list that follows its data. */

import { mergeRecords } from "../../data/merge.ts";
import { UserError } from "../../errors.ts";
import type { Entry } from "../../people/entry.ts";
import type { ListConfig } from "../../settings/list.ts";
import { readsTheSame, withLineFeeds } from "../../text/lines.ts";
import { contradiction } from "../data/data-list.ts";
import type { List } from "../target.ts";
import { type Cell, type CellParts, cellOf, cellsOf, printCell } from "./cells.ts";
import { type Grid, readGrid } from "./grid.ts";
import type { Options } from "./options.ts";
import { sortedCells } from "./order.ts";

/** A block's place, which all its versions share. */
export interface Home {
  config: ListConfig;
  kind: "LIST" | "BADGE";
  start: number;
  end: number;
  /** As the file has it. */
  first: string;
  /** A line break, and the indent of the start marker. */
  lead: string;
  options: Options;
  /** The entries of the data, as the project has it. */
  roster: readonly unknown[];
  isLegacy: boolean;
}

/** The table, with its cells as entries, or the badge. Nobody is added to it but through the data. */
export class Block implements List {
  readonly config: ListConfig;
  readonly start: number;
  readonly end: number;
  readonly source: string;
  readonly conflicted = false;
  readonly showsCounts = false;
  readonly entries: readonly Cell[];
  readonly notes: readonly string[];
  readonly home: Home;
  /** Absent for the badge, and for a table that only the original can write. */
  readonly grid: Grid | undefined;

  constructor(home: Home, source = home.first, notes: readonly string[] = []) {
    const { kind, lead, options } = home;
    this.home = home;
    this.config = home.config;
    this.start = home.start;
    this.end = home.end;
    this.source = source;
    this.notes = notes;
    const isOurs = kind === "LIST" && !options.ownTemplate && !/^<{7} /m.test(source);
    this.grid = isOurs ? readGrid(source, lead, options) : undefined;
    this.entries = cellsOf(this.grid?.cells ?? []);
  }

  entriesFor(): Entry[] {
    return [];
  }

  readsAs({ source }: List): boolean {
    return readsTheSame(this.source, withLineFeeds(source));
  }

  withSource(source: string, notes: readonly string[] = []): Block {
    return new Block(this.home, source, notes);
  }

  withEntries(entries: readonly Entry[]): Block {
    const texts = entries.map(({ text }) => text);
    const isSame = texts.join("\0") === this.grid?.cells.join("\0");
    return this.grid && !isSame ? this.withSource(this.grid.print(texts)) : this;
  }

  withPeople(): Block {
    return this;
  }

  merge(base: List, theirs: List): Block {
    // The count is put right once the table is merged.
    if (this.home.kind === "BADGE") return this;
    const [old, other] = [base as Block, theirs as Block];
    const remake = (value: unknown): Cell => cellOf(printCell(value as CellParts));
    const cells = mergeRecords([old.entries, this.entries, other.entries], remake);
    if (!this.grid || !other.grid) {
      throw new UserError("both sides have changed a table that only all-contributors can write.", {
        hint: "Generate it again.",
      });
    }
    if (!cells) throw contradiction(this.config.path);
    return this.withEntries(this.home.options.isSorted ? sortedCells(cells, this.entries) : cells);
  }

  print(): string {
    return this.source;
  }
}
