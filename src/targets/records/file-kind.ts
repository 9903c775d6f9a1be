/** Describes one kind of JSON or YAML file that lists people, such as CITATION.cff. */

import type { ListConfig } from "../../config/schema/list.ts";
import type { Ids } from "../../matching/ids.ts";
import type { Person } from "../../people/select.ts";
import type { DataFile } from "../../syntax/node.ts";
import type { SequenceOptions } from "../../syntax/sequence-span.ts";

export type Fields = Record<string, unknown>;

export interface FileKind extends Pick<SequenceOptions, "after" | "mayBeLone"> {
  /** The file's name. It may be in any folder. */
  file: string;
  syntax: DataFile["syntax"];
  /** The keys that can get newcomers. The first that the file has is used, or else `newKey`. */
  keys: readonly string[];
  newKey: string;
  /** Further keys that credit people, but never get newcomers. */
  otherKeys?: readonly string[];
  /** The reason why `key` cannot be added to this file, if there is one. */
  objectionToKey?(key: string, root: Fields): string | undefined;
  describe(value: unknown): RecordSubject;
  /** Gives a function that writes new records in the style of the existing records. */
  writer(context: WriterContext): RecordWriter;
  /** For a list that must not have two equal records: other ways to write a person's record. */
  variants?(person: Person, value: unknown): unknown[];
}

/** The person that a record is about. The values come from the file, and may have any type. */
export interface RecordSubject extends Omit<Ids, "address"> {
  /** The parts of the name, with the given names first. */
  name: unknown[];
  email?: unknown;
  /** An alternative name, which is often the person's login. */
  alias?: unknown;
}

export interface WriterContext {
  config: ListConfig;
  root: Fields;
  key: string;
  /** The records of the list or, if it is empty, the records of the file's other lists. */
  neighbours: readonly unknown[];
}

/** `firstFiles` are the files that the person's first commit changed. */
export type RecordWriter = (person: Person, firstFiles: readonly string[]) => NewRecord;

export interface NewRecord {
  value: unknown;
  /** How the person's name was split into parts, if that is a guess. */
  guess?: string | undefined;
}
