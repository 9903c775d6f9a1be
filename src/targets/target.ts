import type { ListConfig, ListSettings } from "../config/schema/list.ts";
import type { Shape } from "../config/schema/shapes.ts";
import type { ForgeSite } from "../forge/forge.ts";
import type { Entries, Entry } from "../matching/entry.ts";
import type { Person } from "../people/select.ts";
import type { UserError } from "../util/errors.ts";
import type { Decoded } from "../util/text/encoding.ts";

/** A kind of place that can hold a list. Each target is listed in registry.ts. */
export interface Target {
  /** The configuration keys that choose this target or change how it works. */
  keys?: Partial<Record<keyof ListSettings, Shape>>;
  /** Whether this target handles the list. The first target in the registry to say yes gets it. */
  takes(config: ListConfig): boolean;
  /** Completes "FILE holds a list". Two lists of one file must not give the same text. */
  where(config: ListConfig): string;
  /** Throws if the settings make no sense. `isShared` means that the file has other blocks too. */
  validate?(config: ListConfig, isShared: boolean): void;
  /** The lists in the file for these settings. There are none if the file has no place for one. */
  read(file: TextFile, config: ListConfig, known: KnownPeople): List[];
  /** The error for a file in which `read` finds nothing. */
  notFound?(config: ListConfig): UserError;
  /**
   * For a target that recognises its list by the entries. After people are added, the plan reads
   * the new text again, and throws this error if `read` no longer finds the whole list.
   */
  notFoundAgain?(config: ListConfig): UserError;
  /** Whether a file that does not exist is read as an empty file, and then created. */
  makesFile?: boolean;
  /** Tells the gate which edits can affect the file's `count` lists. By default, any edit can. */
  watch?(text: string, count: number): WatchedEdits | undefined;
  /** Settings that override the configuration. */
  fixed?: Partial<ListSettings>;
  /** The name that every file of this target has, such as CITATION.cff. */
  fileName?: string;
  /** The settings that `init` writes down for the list in a file with that name. */
  settingsOf?(list: List): Partial<ListSettings>;
  /** The other files that show the list of `file`. Throws if `file` cannot be read. */
  derivedFiles?(file: TextFile): DerivedFiles;
}

/** Files that only show another file's list, as a README's table shows .all-contributorsrc. */
export interface DerivedFiles {
  /** Relative to the root. A file that does not exist, or has no block, is skipped. */
  paths: string[];
  /** Completes "FILE holds a list". */
  where: string;
  /** The blocks that show the list in one of the files. */
  read(file: TextFile): Block[];
  /** Updates one file's blocks, in the same order, from the list or, without one, each other. */
  derive(blocks: readonly Block[], list: List | undefined): Block[];
  /** Tells the gate which edits can affect the blocks. By default, any edit can. */
  watch?(text: string): WatchedEdits;
}

/** The edits to a file that need a full run, in a form that the gate can test against a diff. */
export interface WatchedEdits {
  /** Any edit from the first to the last line of a range, counted from 1 as git does. */
  ranges: [first: number, last: number][];
  /** Any added or removed line that, in lower case, matches this awk regular expression. */
  pattern: string;
}

export interface TextFile extends Decoded {
  /** Relative to the repository's root. */
  path: string;
  /** Whether the file also holds another list, or shows the list of another file. */
  isShared?: boolean;
}

/** The people whom a list may name. A target uses them to tell its list from other lists. */
export interface KnownPeople {
  everyone(config: ListConfig): Person[];
  /** Whether the clone is shallow, in which case most people are missing. */
  shallow: boolean;
}

/** For people who are about to be added, the files that their first commit changed. */
export type FirstFiles = ReadonlyMap<Person, readonly string[]>;

/**
 * A part of a file that we write: a list, or what a derived file shows of a list. A block never
 * changes: each `with` method gives another block for the same place.
 */
export interface Block {
  /** The offsets of the part of the file's text that the result of `print` replaces. */
  readonly start: number;
  readonly end: number;
  /** The block as text, to compare, store and have git merge. It is "" for an empty list. */
  readonly source: string;
  /** Warnings about the last change to the block, for example that a name was guessed. */
  readonly warnings?: readonly string[];
  withSource(source: string): Block;
  /** For a block that must not be merged line by line. Throws if the sides contradict. */
  merge?(base: Block, theirs: Block): Block;
  print(): string;
}

/** The people in one place of one file. */
export interface List extends Block, Entries {
  readonly config: ListConfig;
  /** Whether the list had a merge conflict. It then has the entries of both sides. */
  readonly conflicted: boolean;
  /** Whether any commit can change the list, and not only a change of people. */
  readonly showsCounts: boolean;
  /** Whether the list equals `wanted`, apart from what an editor or a formatter changes. */
  readsAs(wanted: List): boolean;
  withSource(source: string): List;
  /** Takes some of this list's entries, in order, mixed with entries of one other version. */
  withEntries(entries: readonly Entry[]): List;
  /** Adds entries for these people, at the end or in sorted order. Old entries do not change. */
  withPeople(people: readonly Person[], firstFiles?: FirstFiles): List;
}

/**
 * A list that stores logins and kinds of contribution itself, where other lists only show those of
 * the metadata. Only such a list is given `FirstFiles`, from which it tells a newcomer's kinds.
 */
export interface ContributionList extends List {
  /** Every kind of contribution that the list accepts. */
  readonly kinds: readonly string[];
  /** The site that the list's logins belong to. */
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
