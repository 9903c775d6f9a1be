import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import { readIfPossible } from "../util/files/read.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { BIN_FILE, loadLibrary, PACKAGE_DIR, PACKAGE_NAME } from "../util/package.ts";

type Main = typeof import("./main.ts");

const SHORT_RUN_FLAGS =
  "--interrupt-budget=5000000 --semi-space-growth-factor=1 --no-parallel-scavenge --no-incremental-marking";

/**
 * Loads the bundle of main.ts, which scripts/build.js wraps in a function. Compiling it takes as
 * long as starting Node, so with `cached`, V8's compiled code is kept in .git/md-authors-hook. Set
 * `cached` only when git has started us, as git has then checked that the user owns that folder.
 */
export function loadMain({ cached }: { cached: boolean }): Main["main"] {
  const dist = join(PACKAGE_DIR, "dist");
  const filename = join(dist, "main.js");
  const stateDir = resolve(process.env.GIT_DIR ?? ".git", PACKAGE_NAME);
  const file = join(stateDir, "code");
  const cachedData = cached ? readCachedCode(file) : undefined;
  const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
  if (script.cachedDataRejected === false) tuneForShortRun(stateDir);
  else if (cached) {
    // Save the code at exit, when the functions that a commit needs have been compiled too.
    process.once("exit", () => {
      const code = existsSync(stateDir) && script.createCachedData();
      if (code) writeIfPossible(file, [Buffer.from(headerFor(code)), code]);
    });
  }
  const module = { exports: {} as Main };
  script.runInThisContext()(module, require, BIN_FILE, dist, (id: string) => import(id));
  return module.exports.main;
}

function readCachedCode(file: string): Buffer | undefined {
  const bytes = readIfPossible(file) ?? Buffer.alloc(0);
  const start = bytes.indexOf("\n") + 1;
  const code = bytes.subarray(start);
  return bytes.toString("latin1", 0, start) === headerFor(code) ? code : undefined;
}

/** Guards the cache: V8 would run damaged code, or the code of another build of the same length. */
function headerFor(code: Buffer): string {
  const build = readFileSync(join(PACKAGE_DIR, "dist", "build-id"), "utf8").trim();
  return `${build} ${process.version} ${process.arch} ${crc32(code)}\n`;
}

/**
 * With up to 10,000 people, judged by the size of the history summary, a commit ends before Node 20
 * gains from optimising, a larger heap or parallel garbage collection. V8 refuses all cached code
 * after a change of flags, even for Node's own modules, so node:fs/promises is loaded first.
 */
function tuneForShortRun(stateDir: string): void {
  const size = statSync(join(stateDir, "summary"), { throwIfNoEntry: false })?.size;
  if (!process.version.startsWith("v20.") || !size || size > 1_000_000) return;
  loadLibrary("node:fs/promises");
  loadLibrary<typeof import("node:v8")>("node:v8").setFlagsFromString(SHORT_RUN_FLAGS);
}
