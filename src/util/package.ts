import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const PACKAGE_NAME = "md-authors-hook";

// The library has this module in dist/util/. In a bundle, import.meta.url is a path in dist/.
export const PACKAGE_DIR: string = import.meta.url.startsWith("file:")
  ? join(fileURLToPath(import.meta.url), "../../..")
  : join(import.meta.url, "../..");

export const BIN_FILE: string = join(PACKAGE_DIR, "dist", "bin.cjs");

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(PACKAGE_DIR, "package.json"), "utf8")).version;
}

/** Loads a library only when it is needed, as each costs 5 to 50 ms that most runs can save. */
export function loadLibrary<Module>(name: string): Module {
  return createRequire(BIN_FILE)(name);
}
