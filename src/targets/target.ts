import type { UserError } from "../errors.ts";
import type { Account } from "../forge/forge.ts";
import type { Entries, Entry } from "../people/entry.ts";
import type { Person } from "../people/select.ts";
import type { ListConfig, ListSettings } from "../settings/list.ts";
import type { Shape } from "../settings/shapes.ts";
import type { Decoded } from "../text/encoding.ts";
import type { Watch } from "../text/watch.ts";

/** One kind of place that can hold a list. Each has a file here and a line in registry.ts. */
export interface Target {
  /** The configuration keys that choose or steer it. */
  keys?: Partial<Record<keyof ListSettings, Shape>>;
  /** Whether it keeps this list. The first in the registry that says so gets it. */
  takes(config: ListConfig): boolean;
  /** Completes "FILE holds a list". No two lists of one file may have the same. */
  where(config: ListConfig): string;
  /** Throws if the settings make no sense. `neighbours` are the file's other lists. */
  validate?(config: ListConfig, neighbours: readonly ListConfig[]): void;
  /** The lists for these settings; none if the file has no place for one. */
  read(file: TextFile, config: ListConfig, known: KnownPeople): List[];
  /** The error for a file in which `read` finds nothing. */
  notFound?(config: ListConfig): UserError;
  /** For a target that knows its list by the entries: the error if it would lose the new one. */
  notFoundAgain?(config: ListConfig): UserError;
  /** Whether a file that does not exist is read as an empty one, and made. */
  makesFile?: boolean;
  /** For `init`: the text with a place for the list, where `read` has found none, if it can have one. */
  makePlace?(file: TextFile): string | undefined;
  /** For the gate, if other edits than these can change nothing. The file holds `count` lists. */
  watch?(text: string, count: number): Watch | undefined;
  /** Settings that hold whatever the configuration says. */
  fixed?: Partial<ListSettings>;
  /** The name that all its files have, if it goes by that. */
  fileName?: string;
  /** For `init` on such a file: the settings to write down for its list. */
  settingsOf?(list: List): Partial<ListSettings>;
  /** The files, from the root, that may show this one's list. Theirs get `follows`. */
  followersOf?(file: TextFile): string[];
  /** For lists that follow another: a file's own, brought in line with it and with each other. */
  follow?(lists: readonly List[], leader: List | undefined): List[];
  /** Whether it asks for the files of people's first commits. */
  readsFirstFiles?: boolean;
}

export interface TextFile extends Decoded {
  /** From the root. */
  path: string;
  /** It holds several lists of ours. */
  isShared?: boolean;
}

/** Whom a list may name, for a target that has to tell it from other lists. */
export interface KnownPeople {
  everyone(config: ListConfig): Person[];
  /** History is cut short, so most are missing. */
  shallow: boolean;
  /** For each, the files that their first commit changed. It starts git. */
  firstFiles?(people: readonly Person[]): (readonly string[])[];
}

/** A list in its place. It never changes: each `with` gives another for the same place. */
export interface List extends Entries {
  readonly config: ListConfig;
  /** The offsets in the file's text that `print` stands for. */
  readonly start: number;
  readonly end: number;
  /** The list as text, to compare, store and have git merge. It is "" for an empty one. */
  readonly source: string;
  /** It had a merge conflict, and has the entries of both sides. */
  readonly conflicted: boolean;
  /** Whether every commit can change it, not only a change of people. */
  readonly showsCounts: boolean;
  /** What the user should know of how it was last added to, such as a guess. */
  readonly notes?: readonly string[];
  /** Whether it is `wanted` but for what an editor or a formatter does to it. */
  readsAs(wanted: List): boolean;
  withSource(source: string): List;
  /** Some of its own entries, in their order, and among them any of one other version's. */
  withEntries(entries: readonly Entry[]): List;
  /** Its entries as they are, and new ones for these people: last, or in sorted places. */
  withPeople(people: readonly Person[], known?: KnownPeople): List;
  /** For entries that must not be merged as lines. It throws if the sides contradict. */
  merge?(base: List, theirs: List): List;
  print(): string;
}

/** A list that has logins and kinds of contribution itself, where others only show the metadata's. */
export interface Roster extends List {
  /** All that it knows. */
  readonly kinds: readonly string[];
  accountFor(login: string): Account;
  withPeople(people: readonly Person[], known?: KnownPeople): Roster;
  /** With these kinds for one of its people. */
  withKinds(person: Person, kinds: readonly string[]): Roster;
}

export function isRoster(list: List): list is Roster {
  return "withKinds" in list;
}
