import { appendFileSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";
import { messageOf } from "../util/errors.ts";
import { readIfPossible } from "../util/files/read.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import {
  type AccountQuery,
  type AccountResult,
  type AccountResults,
  certainty,
  FULL_CERTAINTY,
  formatResult,
  parseResult,
} from "./account-result.ts";
import { type Site, siteName } from "./remote/site.ts";

const NO_ACCOUNT_SECONDS = 30 * 24 * 60 * 60;
// A line ends in a full stop, so that one cut short by a kill is not read as a shorter login.
const LINE = /^(\d{1,12}) (.*) \.$/s;
const SPARE_LINES = 1000;

/** The environment variables that decide where the cache is. */
export const CACHE_VARIABLES = [
  "XDG_CACHE_HOME",
  process.platform === "win32" ? "USERPROFILE" : "HOME",
];

/** The results that this user has had from one server. Runs append whole lines, so may overlap. */
export class UserCache {
  readonly file: string;
  /** What the file held when it was read. */
  readonly bytes: Buffer | undefined;
  readonly #entries = new Map<string, { seconds: number; result: AccountResult }>();
  readonly damaged: boolean = false;
  readonly #lines: number = 0;

  constructor(site: Site) {
    const named = process.env.XDG_CACHE_HOME;
    const folder = named && isAbsolute(named) ? named : join(homedir(), ".cache");
    this.file = join(folder, PACKAGE_NAME, `${siteName(site).replace(/[^\w.-]/g, "_")}.answers`);
    this.bytes = readIfPossible(this.file);
    for (const line of this.bytes?.toString().split("\n") ?? []) {
      if (line === "") continue;
      const { 1: seconds, 2: rest = "" } = LINE.exec(line) ?? [];
      const parsed = parseResult(rest);
      if (parsed)
        this.#entries.set(parsed.hash, { seconds: Number(seconds), result: parsed.result });
      else this.damaged = true;
      this.#lines++;
    }
  }

  /** The cached results for these queries. "No account" expires, since people may sign up. */
  resultsFor(queries: readonly AccountQuery[]): AccountResults {
    const found = new Map<string, AccountResult>();
    for (const { hash } of queries) {
      const entry = this.#entries.get(hash);
      if (!entry) continue;
      if (entry.result || now() - entry.seconds < NO_ACCOUNT_SECONDS) found.set(hash, entry.result);
    }
    return found;
  }

  /** The queries for which neither the lock nor this cache has a result that is good enough. */
  unanswered(queries: readonly AccountQuery[], lock: AccountResults | undefined): AccountQuery[] {
    const known = this.resultsFor(queries);
    return queries.filter(({ hash }) => {
      const locked = lock?.get(hash);
      if (known.has(hash) || certainty(locked) === FULL_CERTAINTY) return false;
      // A "no account" in the lock is asked again only by a user whose cached copy has expired.
      return locked !== null || this.#entries.has(hash);
    });
  }

  /** Returns a warning if the file cannot be written. The results still count for this run. */
  add(results: AccountResults): string | undefined {
    if (results.size === 0) return undefined;
    for (const [hash, result] of results) this.#entries.set(hash, { seconds: now(), result });
    try {
      mkdirSync(dirname(this.file), { recursive: true });
      appendFileSync(this.file, `\n${this.#format(results.keys())}`);
      return undefined;
    } catch (error) {
      return `cannot write the cache of logins: ${messageOf(error)}. Point XDG_CACHE_HOME at a writable folder.`;
    }
  }

  /** Rewrites the file if it has damaged lines, or mostly lines that later ones have replaced. */
  compact(): void {
    if (!this.damaged && this.#lines <= this.#entries.size * 2 + SPARE_LINES) return;
    writeIfPossible(this.file, this.#format(this.#entries.keys()));
  }

  #format(hashes: Iterable<string>): string {
    return Array.from(hashes, (hash) => {
      const entry = this.#entries.get(hash);
      return `${entry?.seconds} ${formatResult(hash, entry?.result ?? null)} .\n`;
    }).join("");
  }
}

function now(): number {
  return Math.floor(Date.now() / 1000);
}
