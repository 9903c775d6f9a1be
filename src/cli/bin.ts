#!/usr/bin/env node
import { hasNothingToDo } from "../hook/gate/run-gate.ts";
import { loadLibrary, PACKAGE_DIR } from "../util/package.ts";
import { loadMain } from "./load-bundle.ts";

// With Plug'n'Play, hooks start our unpacked copy without Yarn, so load Yarn's resolver here.
const pnpRoot = /^(.*)[/\\]\.yarn[/\\]unplugged[/\\]/.exec(PACKAGE_DIR)?.[1];
if (pnpRoot && !process.versions.pnp) loadLibrary<{ setup(): void }>(`${pnpRoot}/.pnp.cjs`).setup();

const args = process.argv.slice(2);
const inCommit = args[0] === "hook" && args[1] === "pre-commit" && "GIT_INDEX_FILE" in process.env;

hasNothingToDo(args).then(async (idle) => {
  if (idle) return;
  process.exitCode = await loadMain({ cached: inCommit })(args);
  // Exit at once, or the commit would wait for Node to collect garbage and free its heap.
  if (inCommit && process.stderr.writableLength === 0) process.exit();
});
