/** Finds the merge conflicts in a list, so that an update can keep both sides. */

import { UserError } from "../../util/errors.ts";

const OPENS = /^<{7,}(?:\s|$)/;
const BASE = /^\|{7,}(?:\s|$)/;
const DIVIDES = /^={7,}\s*$/;
const CLOSES = /^>{7,}(?:\s|$)/;

/** A repair drops the markers of a conflict and its base version, and keeps both sides. */
type ConflictRole = "dropped" | "side" | undefined;

/** The role of each line in a merge conflict; `undefined` for a line outside any conflict. */
export function conflictRoles(lines: readonly string[]): ConflictRole[] {
  let inside: ConflictRole;
  return lines.map((line) => {
    if (OPENS.test(line) || (inside && DIVIDES.test(line))) inside = "side";
    else if (inside && BASE.test(line)) inside = "dropped";
    else if (inside && CLOSES.test(line)) inside = undefined;
    else return inside;
    return "dropped";
  });
}

export function hasConflict(body: string): boolean {
  return /^<{7,}(?:\s|$)/m.test(body);
}

/** The body with both sides of each conflict, one after the other. */
export function bothSides(body: string): string {
  const lines = body.split(/(?<=\n)/);
  const roles = conflictRoles(lines);
  return lines.filter((_line, at) => roles[at] !== "dropped").join("");
}

/** The lines that stand on either side of a conflict. */
export function conflictingLines(body: string): string[] {
  const lines = body.split("\n");
  const roles = conflictRoles(lines);
  return lines.filter((_line, at) => roles[at] === "side");
}

/** Throws if a conflict is only partly in `lines`, as a repair would leave markers in the prose. */
export function assertWholeConflicts(path: string, lines: readonly string[], offset: number): void {
  if (!lines.some((line) => line.startsWith("<<<<<<<") || line.startsWith(">>>>>>>"))) return;
  const roles = conflictRoles([...lines, ""]);
  const unopened = lines.findIndex((line, at) => !roles[at] && CLOSES.test(line));
  if (unopened < 0 && !roles.at(-1)) return;
  const line = offset + (unopened < 0 ? lines.length : unopened + 1);
  throw new UserError(`${path}:${line}: a merge conflict reaches beyond the list.`, {
    hint: "Resolve it by hand, keeping either side of the list, then run `md-authors-hook update`.",
  });
}
