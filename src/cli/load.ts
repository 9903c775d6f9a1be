import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import { readIfPossible } from "../files/read.ts";
import { writeIfPossible } from "../files/write.ts";
import { BIN_FILE, library, PACKAGE_DIR, PACKAGE_NAME } from "../package.ts";

type Main = typeof import("./main.ts");

const SHORT_RUN_FLAGS =
  "--interrupt-budget=5000000 --semi-space-growth-factor=1 --no-parallel-scavenge --no-incremental-marking";

/**
 * Loads the bundle of main.ts, which scripts/build.js has made a function. Compiling it takes as
 * long as starting Node, so if `cached`, V8's code is kept beside the stamp. That is only for
 * runs that git starts: git has then found the folder to be the user's own.
 */
export function loadMain({ cached }: { cached: boolean }): Main["main"] {
  const dist = join(PACKAGE_DIR, "dist");
  const filename = join(dist, "main.js");
  const state = resolve(process.env.GIT_DIR ?? ".git", PACKAGE_NAME);
  const file = join(state, "code");
  const cachedData = cached ? readCode(file) : undefined;
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
  if (script.cachedDataRejected === false) tuneForShortRun(state);
  else if (cached) {
    // By then the functions that a commit needs have been compiled too.
    process.once("exit", () => {
      const code = existsSync(state) && script.createCachedData();
      if (code) writeIfPossible(file, [Buffer.from(headerFor(code)), code]);
    });
  }
  const module = { exports: {} as Main };
  script.runInThisContext()(module, require, BIN_FILE, dist, (id: string) => import(id));
  return module.exports.main;
}

function readCode(file: string): Buffer | undefined {
  const bytes = readIfPossible(file) ?? Buffer.alloc(0);
  const start = bytes.indexOf("\n") + 1;
  const code = bytes.subarray(start);
  return bytes.toString("latin1", 0, start) === headerFor(code) ? code : undefined;
}

/** V8 itself would run damaged code, and that of another build with the same length. */
function headerFor(code: Buffer): string {
  const build = readFileSync(join(PACKAGE_DIR, "dist", "build-id"), "utf8").trim();
  return `${build} ${process.version} ${process.arch} ${crc32(code)}\n`;
}

/**
 * Up to 10,000 people, which the summary's size shows, a commit is over before Node 20 gains from
 * optimising, from a larger heap or from more threads to collect it. After a change of flags V8
 * refuses all cached code, that of Node's own modules too.
 */
function tuneForShortRun(state: string): void {
  const size = statSync(join(state, "summary"), { throwIfNoEntry: false })?.size;
  if (!process.version.startsWith("v20.") || !size || size > 1_000_000) return;
  library("node:fs/promises");
  library<typeof import("node:v8")>("node:v8").setFlagsFromString(SHORT_RUN_FLAGS);
}
