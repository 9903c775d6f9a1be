import type { ListConfig, ListSettings } from "../config/schema/list.ts";
import type { Shape } from "../config/schema/shapes.ts";
import type { ForgeSite } from "../forge/forge.ts";
import type { Entries, Entry } from "../matching/entry.ts";
import type { Person } from "../people/select.ts";
import type { UserError } from "../util/errors.ts";
import type { Decoded } from "../util/text/encoding.ts";
import type { WatchedEdits } from "../util/text/watched-edits.ts";

/** One kind of place that can hold a list. Each has a file here and a line in registry.ts. */
export interface Target {
  /** The configuration keys that choose or steer it. */
  keys?: Partial<Record<keyof ListSettings, Shape>>;
  /** Whether it keeps this list. The first in the registry that says so gets it. */
  takes(config: ListConfig): boolean;
  /** Completes "FILE holds a list". No two lists of one file may have the same. */
  where(config: ListConfig): string;
  /** Throws if the settings make no sense. `isShared` says that we write more in the same file. */
  validate?(config: ListConfig, isShared: boolean): void;
  /** The lists for these settings; none if the file has no place for one. */
  read(file: TextFile, config: ListConfig, known: KnownPeople): List[];
  /** The error for a file in which `read` finds nothing. */
  notFound?(config: ListConfig): UserError;
  /** For a target that knows its list by the entries: the error if it would lose the new one. */
  notFoundAgain?(config: ListConfig): UserError;
  /** Whether a file that does not exist is read as an empty one, and made. */
  makesFile?: boolean;
  /** For the gate, if other edits than these can change nothing. The file holds `count` lists. */
  watch?(text: string, count: number): WatchedEdits | undefined;
  /** Settings that hold whatever the configuration says. */
  fixed?: Partial<ListSettings>;
  /** The name that all its files have, if it goes by that. */
  fileName?: string;
  /** For `init` on such a file: the settings to write down for its list. */
  settingsOf?(list: List): Partial<ListSettings>;
  /** The other files that show the list of `file`. Throws if `file` cannot be read. */
  derivedFiles?(file: TextFile): DerivedFiles;
}

/** Files that only show a list of another file, as a README shows .all-contributorsrc in a table. */
export interface DerivedFiles {
  /** From the root. A file that does not exist, or has no block, is passed over. */
  paths: string[];
  /** Completes "FILE holds a list". */
  where: string;
  /** The blocks that show the list in one of the files. */
  read(file: TextFile): Block[];
  /** One file's blocks, in the same order, brought in line with the list or else with each other. */
  derive(blocks: readonly Block[], list: List | undefined): Block[];
  /** For the gate, if other edits than these can change nothing. */
  watch?(text: string): WatchedEdits;
}

export interface TextFile extends Decoded {
  /** From the root. */
  path: string;
  /** We write more in this file than one list. */
  isShared?: boolean;
}

/** Whom a list may name, for a target that has to tell it from other lists. */
export interface KnownPeople {
  everyone(config: ListConfig): Person[];
  /** History is cut short, so most are missing. */
  shallow: boolean;
}

/** For people who are about to be added, the files that their first commit changed. */
export type FirstFiles = ReadonlyMap<Person, readonly string[]>;

/**
 * A part of a file that we write: a list, or what a derived file shows of a list. A block never
 * changes: each `with` method gives another block for the same place.
 */
export interface Block {
  /** The offsets in the file's text that `print` stands for. */
  readonly start: number;
  readonly end: number;
  /** The block as text, to compare, store and have git merge. It is "" for an empty list. */
  readonly source: string;
  /** What the user should know of how the block was last changed, such as a guess. */
  readonly notes?: readonly string[];
  withSource(source: string): Block;
  /** For a block that must not be merged line by line. Throws if the sides contradict. */
  merge?(base: Block, theirs: Block): Block;
  print(): string;
}

/** The people in one place of one file. */
export interface List extends Block, Entries {
  readonly config: ListConfig;
  /** It had a merge conflict, and has the entries of both sides. */
  readonly conflicted: boolean;
  /** Whether every commit can change it, not only a change of people. */
  readonly showsCounts: boolean;
  /** Whether it is `wanted` but for what an editor or a formatter does to it. */
  readsAs(wanted: List): boolean;
  withSource(source: string): List;
  /** Some of its own entries, in their order, and among them any of one other version's. */
  withEntries(entries: readonly Entry[]): List;
  /** Its entries as they are, and new ones for these people: last, or in sorted places. */
  withPeople(people: readonly Person[], firstFiles?: FirstFiles): List;
}

/**
 * A list that stores logins and kinds of contribution itself, where other lists only show those of
 * the metadata. Only such a list is given `FirstFiles`, from which it tells a newcomer's kinds.
 */
export interface ContributionList extends List {
  /** Every kind of contribution that the list accepts. */
  readonly kinds: readonly string[];
  /** Where the logins that the list stores belong. */
  readonly site: ForgeSite;
  /** The list with these kinds for a person. Someone who is not listed must be added first. */
  withKinds(person: Person, kinds: readonly string[]): List;
  withPeople(people: readonly Person[], firstFiles?: FirstFiles): ContributionList;
}

export function isList(block: Block): block is List {
  return "entries" in block;
}

export function isContributionList(list: List): list is ContributionList {
  return "withKinds" in list;
}
