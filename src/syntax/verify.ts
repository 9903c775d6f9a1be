/** Every edit of JSON or YAML is made on the text, so the result is parsed again and compared. */

import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../util/collections.ts";
import { orOnUserError, UserError } from "../util/errors.ts";
import type { Keys, Source } from "./node.ts";

/** Sets the value under `keys`, or removes the last key if `value` is `undefined`. */
export interface Change {
  keys: Keys;
  value: unknown;
}

type Reader = (file: Source) => unknown;

/** Whether the text `edited` has the change, and the keys beside it are as they are in `file`. */
export function hasChange(file: Source, edited: string, change: Change, read: Reader): boolean {
  const parentIn = (text: string): object => {
    let value = read({ ...file, text });
    for (const key of change.keys.slice(0, -1)) value = Object(value)[key];
    return isRecord(value) ? value : {};
  };
  // JSON leaves out `undefined`, as the editors do.
  const comparable = (value: object): unknown => JSON.parse(JSON.stringify(value));
  const wanted = { ...parentIn(file.text), [String(change.keys.at(-1))]: change.value };
  const found = orOnUserError(() => comparable(parentIn(edited)), undefined);
  return isDeepStrictEqual(found, comparable(wanted));
}

/** Returns `edited` if it has the change. Otherwise the user is asked to make the change. */
export function verified(file: Source, edited: string, change: Change, read: Reader): string {
  if (hasChange(file, edited, change, read)) return edited;
  const key = `"${change.keys.join(".")}"`;
  const { value } = change;
  const edit = value === undefined ? `Remove ${key}` : `Set ${key} to ${JSON.stringify(value)}`;
  throw new UserError(`${file.path} cannot be edited safely.`, {
    hint: `${edit} there yourself, then run this again.`,
  });
}
