import type { Person } from "../people/select.ts";
import type { Obstacle } from "../util/errors.ts";

/** A placeholder in an entry for a number that differs from run to run, such as `{index}`. */
export const ANY_NUMBER = "\0";

/** One person's lines or record in a list, in any kind of file. */
export interface Entry {
  /** The entry as the file has it. For a record in JSON or YAML, this is only the name. */
  readonly text: string;
  /** A key that is equal for entries that differ only in their number or padding. */
  readonly key: string;
  /** The ids, as ids.ts writes them. Defined for every record, even if empty, and for no text. */
  readonly ids?: readonly string[];
  shown(): Shown;
}

/** What an entry tells a reader, without escapes and markup. */
export interface Shown {
  /** What a message calls the entry. */
  label: string;
  /** The text in which to look for a name. */
  name: string;
  /** The name or login that the entry begins with. */
  lead: string;
  addresses: readonly string[];
  /** The words that are marked like a login, such as "@ann". */
  handles: readonly string[];
  /** The handle that is certainly a login, if there is one. */
  login?: string | undefined;
}

/** The part of a list that matching needs. */
export interface Entries {
  readonly entries: readonly Entry[];
  /**
   * For a kept list only: the other entries in its file that credit people. Someone who is among
   * them, or who may be in the list in another form, does not count as missing.
   */
  readonly others?: readonly Entry[] | undefined;
  /** The entries that we would write for a person, with `ANY_NUMBER` for changing numbers. */
  entriesFor(person: Person): Entry[];
  /** Why the list cannot have an entry for a person. Many people may share one `Obstacle`. */
  obstacleFor?(person: Person): Obstacle | undefined;
}
