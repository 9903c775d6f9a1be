/** What is particular to one kind of JSON or YAML file that lists people. */

import type { ListConfig } from "../../config/schema/list.ts";
import type { Ids } from "../../matching/ids.ts";
import type { Person } from "../../people/select.ts";
import type { DataFile } from "../../syntax/node.ts";
import type { SequenceOptions } from "../../syntax/sequence-span.ts";

export type Fields = Record<string, unknown>;

export interface Scheme extends Pick<SequenceOptions, "after" | "mayBeLone"> {
  /** Its name, in any folder. */
  file: string;
  syntax: DataFile["syntax"];
  /** The lists that can get newcomers. The first that a file has does; else `newKey`. */
  keys: readonly string[];
  newKey: string;
  /** Further places that credit people. */
  otherKeys?: readonly string[];
  /** Why a file cannot be given this key. */
  objectionTo?(key: string, root: Fields): string | undefined;
  describe(value: unknown): Described;
  /** Makes entries in the habit of those that are there. */
  maker(context: Context): Maker;
  /** For a list that must not have two equal records: other ways to write a person's record. */
  variants?(person: Person, value: unknown): unknown[];
}

/** Whom an entry is about. Any of it may be of a wrong type. */
export interface Described extends Omit<Ids, "address"> {
  /** Its parts, the given names first. */
  name: unknown[];
  email?: unknown;
  /** It is often their login. */
  alias?: unknown;
}

export interface Context {
  config: ListConfig;
  root: Fields;
  key: string;
  /** The entries of the list; if it has none, those of the file's other lists. */
  neighbours: readonly unknown[];
}

/** `firstFiles` are the files that the person's first commit changed. */
export type Maker = (person: Person, firstFiles: readonly string[]) => Made;

export interface Made {
  value: unknown;
  /** How their name was split, if that is a guess. */
  guess?: string | undefined;
}
