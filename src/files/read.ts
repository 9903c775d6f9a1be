import { existsSync, readFileSync, statSync } from "node:fs";
import { codeOf, messageOf, UserError } from "../errors.ts";
import { assertWithin, type Limit } from "./limits.ts";

/** A user's file, or `undefined` if there is none. `name` is how messages call it. */
export function readUserFile(path: string, limit: Limit, name: string = path): Buffer | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) {
      throw new UserError(`${name} is not a regular file.`, { hint: "Name a file instead." });
    }
    assertWithin(limit, stats.size, name);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw new UserError(`cannot read ${name}: ${messageOf(error)}.`, {
      hint: "Check the file and its permissions.",
      cause: error,
    });
  }
}

/** A file that we can do without, such as a cache: unreadable is as good as absent. */
export function readIfPossible(path: string): Buffer | undefined {
  try {
    // Asking first is quicker than an exception.
    return existsSync(path) ? readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}
