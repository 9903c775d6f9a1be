import { UserError } from "../util/errors.ts";
import { LOCK_FILE } from "../util/files/paths.ts";
import { LIMITS } from "../util/files/read.ts";
import type { Tree } from "../util/files/tree.ts";
import { decode, encode, readText } from "../util/text/encoding.ts";
import { lineEnding } from "../util/text/lines.ts";
import {
  type AccountResult,
  type AccountResults,
  certainty,
  formatResult,
  parseResult,
  serversIn,
} from "./account-result.ts";

// Version 2 differs from version 1 only in that a host can be followed by a base path.
const VERSION = 2;
const HEADER = /^md-authors-hook lock (\d+)$/;

export interface Lock {
  bytes: Buffer;
  results: AccountResults;
}

export async function readLock(tree: Tree): Promise<Lock | undefined> {
  const bytes = await tree.read(LOCK_FILE, LIMITS.lock);
  return bytes && { bytes, results: parseLock(bytes) };
}

/** A union merge may have repeated lines, the header too, and left them out of order. */
export function parseLock(bytes: Buffer): AccountResults {
  const results = new Map<string, AccountResult>();
  let hasHeader = false;
  const lines = readText(bytes, LOCK_FILE).split(/\r\n?|\n/);
  lines.forEach((text, at) => {
    const line = text.trim();
    const parsed = hasHeader && parseResult(line);
    if (parsed) {
      const { hash, result } = parsed;
      if (!results.has(hash) || isPreferred(result, results.get(hash))) results.set(hash, result);
      return;
    }
    const version = Number(HEADER.exec(line)?.[1]);
    if (version > VERSION) {
      const cause = `${LOCK_FILE} has version ${version}, and this release reads up to ${VERSION}.`;
      throw new UserError(cause, { hint: "Upgrade md-authors-hook." });
    }
    if (version > 0) hasHeader = true;
    else if (line !== "") throw damagedError(at + 1);
  });
  if (!hasHeader) throw damagedError(1);
  return results;
}

/** The lock's bytes, in the encoding and line ending of the file that they replace. */
export function formatLock(results: AccountResults, old: Buffer | undefined): Buffer {
  const lines = [...results].map(([hash, result]) => formatResult(hash, result)).sort();
  const { text, encoding } = decode(old ?? Buffer.alloc(0), LOCK_FILE);
  const eol = lineEnding(text);
  // Version 1 is written where possible, so that teammates with an older release can read it.
  const version = serversIn(results).some(({ base }) => base) ? VERSION : 1;
  const whole = [`md-authors-hook lock ${version}`, ...lines, ""].join(eol);
  if (encoding.name === "Windows-1252") return Buffer.from(whole);
  return encode({ text: whole, encoding }, LOCK_FILE);
}

/**
 * The lock with the fresh results added; `undefined` if they change nothing. A locked result is
 * replaced only by a more certain result or, if it has an id, with `overrule`. So a login that was
 * taken from a list, and has no id, is never replaced by "no account".
 */
export function withResults(
  lock: AccountResults,
  fresh: AccountResults,
  overrule = false,
): AccountResults | undefined {
  const changes = [...fresh].filter(([hash, result]) => {
    const old = lock.get(hash);
    const replaces = overrule && old?.id && formatResult(hash, old) !== formatResult(hash, result);
    return replaces || certainty(result) > certainty(old);
  });
  return changes.length > 0 ? new Map([...lock, ...changes]) : undefined;
}

/** Between two lines for one address, the choice must not depend on their order. */
function isPreferred(result: AccountResult, old: AccountResult | undefined): boolean {
  const more = certainty(result) - certainty(old);
  return more > 0 || (more === 0 && formatResult("", result) > formatResult("", old ?? null));
}

function damagedError(line: number): UserError {
  return new UserError(`${LOCK_FILE}:${line}: the lock is damaged.`, {
    hint: `Remove the line if it is a conflict marker, or restore the file with \`git checkout HEAD -- ${LOCK_FILE}\`.`,
  });
}
