import type { Entry } from "../matching/entry.ts";
import { unique } from "../util/collections.ts";
import type { Obstacle } from "../util/errors.ts";
import { cleanText } from "../util/text/clean.ts";
import type { AddOnly, Plan } from "./plan.ts";

export interface FileResult {
  /** From the repository's root. */
  path: string;
  /** Whether the file was written or, under `check` and `init --dry-run`, would be. */
  changed: boolean;
  /** The names of the people added. */
  added: string[];
  /** The entries removed. */
  removed: string[];
  /** Entries removed because their person has another entry. Absent if there are none. */
  joined?: { entry: string; into: string; undo: string }[];
  /** Why the list is only added to, if it is. */
  addOnly: AddOnly | undefined;
  /** If `addOnly` is "forge" and the forge cannot be asked at all, the reason and its remedy. */
  obstacle?: Obstacle;
}

export function resultOf({ path, changed, changes, obstacle }: Plan): FileResult {
  const removed = changes.flatMap((change) => change.removed);
  const joins = changes.flatMap((change) => change.joined ?? []);
  const addOnly = changes.find((change) => change.addOnly)?.addOnly;
  const labelOf = (entry: Entry): string => cleanText(entry.shown().label);
  const joined = joins.map((it) => ({ ...it, entry: labelOf(it.entry), into: it.into.name }));
  return {
    path,
    changed,
    added: unique(changes.flatMap((change) => change.added)).map((person) => person.name),
    removed: unique(removed.map(labelOf)),
    ...(joined.length > 0 && { joined }),
    addOnly,
    ...(addOnly === "forge" && obstacle && { obstacle }),
  };
}

/** The message for a file that does not change. */
export function unchanged({ path, addOnly }: FileResult): string {
  return `${path} is ${addOnly === "watch" ? "only watched, and left as it is" : "up to date"}.`;
}
