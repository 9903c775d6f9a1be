/** JSON and YAML as one kind of tree, which knows where each value stands in the text. */

import { UserError } from "../util/errors.ts";
import type { Decoded } from "../util/text/encoding.ts";

/** A text, and the path that messages name it by. */
export interface Source {
  path: string;
  text: string;
}

export interface DataFile extends Source, Decoded {
  /** `jsonc` may have comments and trailing commas. */
  syntax: "json" | "jsonc" | "yaml";
}

/** The keys and indexes that lead from the root to a value. */
export type Keys = readonly (string | number)[];

export interface DataNode {
  value: unknown;
  start: number;
  end: number;
  /** A `flow` collection has brackets. A `block` collection is marked by its indent. */
  style: "flow" | "block" | "scalar" | "alias";
  members: Member[];
}

export interface Member {
  key: string | number;
  /** The offset of the member's key or dash, or else of its value. */
  start: number;
  /** Where the text of the value begins. For a YAML key, that is right after the colon. */
  valueStart: number;
  node: DataNode;
}

/** An error that names the file, and the line that has this offset. */
export function errorAt(file: Source, offset: number, cause: string, hint: string): UserError {
  return new UserError(`${file.path}:${lineAt(file.text, offset)}: ${cause}.`, { hint });
}

/** If a key is repeated, the last member with that key counts. */
export function memberOf(node: DataNode | undefined, key: Member["key"]): Member | undefined {
  return node?.members.findLast((member) => member.key === key);
}

/** The number of the line that has this offset, counted from 1. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n?|\n/).length;
}

export function lineStartOf(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !"\r\n".includes(text.charAt(start - 1))) start--;
  return start;
}

export function restOfLine(text: string, offset: number): string {
  const rest = /[^\r\n]*/y;
  rest.lastIndex = offset;
  return rest.exec(text)?.[0] ?? "";
}

/** The indent of the line that has this offset. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartOf(text, offset), offset))?.[0] ?? "";
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStartOf(text, offset);
}
