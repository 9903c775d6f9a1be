import { unique } from "../collections.ts";
import { cleanText } from "../text/clean.ts";
import type { AddOnly, Plan } from "./plan.ts";

export interface FileResult {
  /** From the repository's root. */
  path: string;
  /** Whether `update` has written the file, or `check` found that it would. */
  changed: boolean;
  /** The names of the people added. */
  added: string[];
  /** The entries removed. */
  removed: string[];
  /** Why the list is only added to, if it is. */
  addOnly: AddOnly | undefined;
}

export function resultOf({ path, changed, changes }: Plan): FileResult {
  const removed = changes.flatMap((change) => change.removed);
  return {
    path,
    changed,
    added: unique(changes.flatMap((change) => change.added)).map((person) => person.name),
    removed: unique(removed.map((entry) => cleanText(entry.shown().label))),
    addOnly: changes.find((change) => change.addOnly)?.addOnly,
  };
}
