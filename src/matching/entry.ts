import type { Person } from "../people/select.ts";
import type { Obstacle } from "../util/errors.ts";

/** Stands in an entry for a number that differs from run to run, such as `{index}`. */
export const ANY_NUMBER = "\0";

/** One item of a list, in whatever kind of file. */
export interface Entry {
  /** As it stands in the file. Of a record in JSON or YAML, only the name. */
  readonly text: string;
  /** The same for entries that differ only in their number or padding. */
  readonly key: string;
  /** Only a record has these, even if none: see ids.ts. */
  readonly ids?: readonly string[];
  shown(): Shown;
}

/** What an entry tells a reader, without escapes and markup. */
export interface Shown {
  /** What a message calls the entry. */
  label: string;
  /** The words among which a name stands. */
  name: string;
  /** The name or login that it begins with. */
  lead: string;
  addresses: readonly string[];
  /** Whatever is marked like a login, such as "@ann". */
  handles: readonly string[];
  /** The one of them that is surely a login. */
  login?: string | undefined;
}

/** All that matching needs of a list. */
export interface Entries {
  readonly entries: readonly Entry[];
  /**
   * Only for a list that is kept by hand: what else in its file credits people. Whoever is there,
   * or may be in the list under another form, is not missing.
   */
  readonly others?: readonly Entry[] | undefined;
  /** What a person would get here, with `ANY_NUMBER` in it. A format may give them several. */
  entriesFor(person: Person): Entry[];
  /** Why it cannot have an entry for a person. Many may share one answer. */
  obstacleFor?(person: Person): Obstacle | undefined;
}
