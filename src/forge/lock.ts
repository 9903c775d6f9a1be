import { UserError } from "../util/errors.ts";
import { LIMITS } from "../util/files/limits.ts";
import { LOCK_FILE } from "../util/files/names.ts";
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

// Version 2 differs only in that a host can have a path.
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

/** A merge by union may repeat lines, the first one too, and leave them out of order. */
export function parseLock(bytes: Buffer): AccountResults {
  const answers = new Map<string, AccountResult>();
  let versioned = false;
  const lines = readText(bytes, LOCK_FILE).split(/\r\n?|\n/);
  lines.forEach((text, at) => {
    const line = text.trim();
    const parsed = versioned && parseResult(line);
    if (parsed) {
      const { hash, answer } = parsed;
      if (!answers.has(hash) || wins(answer, answers.get(hash))) answers.set(hash, answer);
      return;
    }
    const version = Number(HEADER.exec(line)?.[1]);
    if (version > VERSION) {
      const cause = `${LOCK_FILE} has version ${version}, and this release reads up to ${VERSION}.`;
      throw new UserError(cause, { hint: "Upgrade md-authors-hook." });
    }
    if (version > 0) versioned = true;
    else if (line !== "") throw damaged(at + 1);
  });
  if (!versioned) throw damaged(1);
  return answers;
}

/** The lock's bytes, in the encoding and line ending of the file that they replace. */
export function formatLock(answers: AccountResults, old: Buffer | undefined): Buffer {
  const lines = [...answers].map(([hash, answer]) => formatResult(hash, answer)).sort();
  const { text, encoding } = decode(old ?? Buffer.alloc(0), LOCK_FILE);
  const eol = lineEnding(text);
  // Teammates with an older release can go on, unless the lock needs the newer form.
  const version = serversIn(answers).some(({ base }) => base) ? VERSION : 1;
  const whole = [`md-authors-hook lock ${version}`, ...lines, ""].join(eol);
  if (encoding.name === "Windows-1252") return Buffer.from(whole);
  return encode({ text: whole, encoding }, LOCK_FILE);
}

/**
 * The lock with new answers in it; `undefined` if they add nothing. The lock wins unless they
 * tell more, or `overrule` is set. A login that came from a list, not from the forge, never
 * gives way to "no account".
 */
export function withResults(
  lock: AccountResults,
  fresh: AccountResults,
  overrule = false,
): AccountResults | undefined {
  let merged: Map<string, AccountResult> | undefined;
  for (const [hash, answer] of fresh) {
    const old = lock.get(hash);
    const replaces = overrule && old?.id && formatResult(hash, old) !== formatResult(hash, answer);
    if (!replaces && certainty(answer) <= certainty(old)) continue;
    merged ??= new Map(lock);
    merged.set(hash, answer);
  }
  return merged;
}

/** Between two lines for one address, the choice must not depend on their order. */
function wins(answer: AccountResult, old: AccountResult | undefined): boolean {
  const more = certainty(answer) - certainty(old);
  return more > 0 || (more === 0 && formatResult("", answer) > formatResult("", old ?? null));
}

function damaged(line: number): UserError {
  return new UserError(`${LOCK_FILE}:${line}: the lock is damaged.`, {
    hint: `Remove the line if it is a conflict marker, or restore the file with \`git checkout HEAD -- ${LOCK_FILE}\`.`,
  });
}
