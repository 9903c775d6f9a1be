import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { ROOT } from "./support/environment.js";

// A folder may import from those before it. docs/architecture.md describes them.
const LAYERS = [
  "",
  "text",
  "files",
  "data",
  "settings",
  "git",
  "history",
  "forge",
  "people",
  "render",
  "targets",
  "config",
  "lists",
  "credits",
  "identities",
  "hook",
  "setup",
  "remark",
  "cli",
];

const sources = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts") && file !== "index.ts")
  .sort()
  .map((file) => ({ file, text: readFileSync(join(ROOT, "src", file), "utf8") }));

const imports = sources.flatMap(({ file, text }) =>
  [...text.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, to]) => ({ file, to })),
);

const filesWith = (pattern) =>
  sources.filter(({ text }) => pattern.test(text)).map(({ file }) => file);

test("imports point one way", () => {
  const layer = (file) => LAYERS.indexOf(file.includes("/") ? file.split("/")[0] : "");
  const upward = imports.filter(
    ({ file, to }) =>
      to.startsWith(".") && layer(posix.join(posix.dirname(file), to)) > layer(file),
  );
  assert.ok(imports.length > 100);
  assert.deepEqual(upward, []);
});

test("git has one door", () => {
  assert.deepEqual(filesWith(/"simple-git"/), ["git/run.ts"]);
  // No other file can start a process, and nobody gives programs.ts git's name or a shell line.
  assert.deepEqual(filesWith(/child_process/), ["git/run.ts", "programs.ts"]);
  const startsGit =
    /\b(?:spawn|exec|runProgram|findProgram|outputOf|startDetached)\w*\([^)]*["'`]git\b/;
  assert.deepEqual(filesWith(startsGit), ["git/run.ts"]);
  assert.deepEqual(filesWith(/\bshell:/), []);
});

test("the network has one door", () => {
  assert.deepEqual(filesWith(/"undici"|"(?:node:)?(?:net|tls)"|"node:http|\bfetch\(/), [
    "forge/http.ts",
  ]);
});

test("nothing is handed over through globalThis", () => {
  assert.deepEqual(filesWith(/globalThis|\bglobal[.[]\S/), []);
});

test("a target, a host and a forge are each known to their own file and the registry", () => {
  const importers = (pattern) => [
    ...new Set(imports.filter(({ to }) => pattern.test(to)).map(({ file }) => file)),
  ];
  assert.deepEqual(importers(/(?:\bforges\/|^\.\/git(?:hub|lab|ea)\.ts)/), [
    "forge/registry.ts",
    "setup/jobs/registry.ts",
  ]);
  assert.deepEqual(importers(/\bhosts\/|^\.\/(?:husky|lint-staged)\.ts/), ["setup/registry.ts"]);
  assert.deepEqual(filesWith(/gitea/i), ["forge/forges/gitea.ts", "forge/registry.ts"]);
  // Only the list that --pipe prints is made of lines outside targets/.
  assert.deepEqual(
    importers(/targets\/text\/|render\/(?:formats|layout)/).filter(
      (file) => !file.startsWith("targets/"),
    ),
    ["lists/collect.ts"],
  );
});
