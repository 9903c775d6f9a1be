import { existsSync, readFileSync, statSync } from "node:fs";
import { codeOf, ifPossible, messageOf, UserError } from "../errors.ts";

const MIB = 1024 * 1024;

export interface Limit {
  what: string;
  bytes: number;
}

export const LIMITS = {
  document: { what: "a document", bytes: 32 * MIB },
  mailmap: { what: "a mailmap", bytes: 16 * MIB },
  lock: { what: "a lock", bytes: 16 * MIB },
  json: { what: "a list in JSON", bytes: 4 * MIB },
  yaml: { what: "a list in YAML", bytes: MIB },
  config: { what: "configuration", bytes: MIB },
} as const satisfies Record<string, Limit>;

export function assertWithin(limit: Limit, size: number, file: string): void {
  if (size <= limit.bytes) return;
  throw new UserError(`${file} is over the limit of ${limit.bytes / MIB} MiB for ${limit.what}.`, {
    hint: "Check that this is the right file, and make it smaller.",
  });
}

/** Reads a user's file; `undefined` if it does not exist. Messages call the file `name`. */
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

/** Reads an optional file, such as a cache. An unreadable file counts as missing. */
export function readIfPossible(path: string): Buffer | undefined {
  // Checking first is quicker than catching an exception.
  return existsSync(path) ? ifPossible(() => readFileSync(path)) : undefined;
}
