import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { FORGES } from "../dist/forge/registry.js";
import { formatNames } from "../dist/render/registry.js";
import { ROOT } from "./support/environment.js";

// A folder may import from those before it. docs/architecture.md describes them.
const LAYERS = [
  "util",
  "syntax",
  "config/schema",
  "git",
  "history",
  "forge",
  "people",
  "matching",
  "render",
  "targets",
  "config",
  "project",
  "plan",
  "workspace",
  "integrations",
  "hook",
  "commands",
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
  const layer = (file) => LAYERS.findIndex((folder) => file.startsWith(`${folder}/`));
  assert.deepEqual(
    sources.map(({ file }) => file).filter((file) => layer(file) < 0),
    [],
  );
  const upward = imports.filter(
    ({ file, to }) =>
      to.startsWith(".") && layer(posix.join(posix.dirname(file), to)) > layer(file),
  );
  assert.ok(imports.length > 100);
  assert.deepEqual(upward, []);
});

test("the table of folders in docs/architecture.md has these layers, in this order", () => {
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  assert.deepEqual(page.match(/(?<=^\| `)[\w/]+(?=\/` )/gm), LAYERS);
});

test("git has one door", () => {
  assert.deepEqual(filesWith(/"simple-git"/), ["git/run.ts"]);
  // No other file can start a process, and nobody gives programs.ts git's name or a shell line.
  assert.deepEqual(filesWith(/child_process/), ["git/run.ts", "util/programs.ts"]);
  const startsGit = /\b(?:spawn|exec|runProgram|findProgram|startDetached)\w*\([^)]*["'`]git\b/;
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

test("a target, a hook manager and a forge are each known to their own file and the registry", () => {
  const importers = (pattern) => [
    ...new Set(imports.filter(({ to }) => pattern.test(to)).map(({ file }) => file)),
  ];
  assert.deepEqual(importers(/(?:\bproviders\/|^\.\/git(?:hub|lab|ea)\.ts)/), [
    "forge/registry.ts",
    "integrations/ci/registry.ts",
  ]);
  assert.deepEqual(importers(/\bmanagers\/(?<!hook-managers\/)|^\.\/(?:husky|lint-staged)\.ts/), [
    "integrations/hook-managers/registry.ts",
  ]);
  assert.deepEqual(filesWith(/gitea/i), ["forge/providers/gitea.ts", "forge/registry.ts"]);
  // Outside targets/, only init reads documents, and only release credits and --pipe write lines.
  assert.deepEqual(
    importers(/targets\/document\/(?!markers)|render\/(?:formats|layout)/).filter(
      (file) => !/^(?:targets|commands\/init\/adoption)\//.test(file),
    ),
    ["commands/shortlog/markdown.ts", "commands/update/collect.ts"],
  );
});

test("no code outside render/ tells formats apart by their names", () => {
  const outside = (pattern) => filesWith(pattern).filter((file) => !file.startsWith("render/"));
  const quoted = (names) => `"(?:${names.join("|")})"`;
  // "table" is also a kind of block, and "json" a syntax. These count only beside a format.
  const plainNames = formatNames().filter((name) => !["table", "json"].includes(name));
  assert.deepEqual(outside(new RegExp(quoted(plainNames))), []);
  const [name, format] = [quoted(formatNames()), String.raw`\bformat(?:Of)?\b`];
  const comparison = String.raw`${format}\S* [!=]== ${name}|${name}.*${format}|switch \(.*${format}`;
  assert.deepEqual(outside(new RegExp(comparison)), []);
});

test("derived files are known to few places, and all-contributors to the registry alone", () => {
  const isOutside = (file) => !file.startsWith("targets/all-contributors/");
  const importers = imports.filter(({ to }) => to.includes("all-contributors/"));
  assert.deepEqual(
    importers.map(({ file }) => file),
    ["targets/registry.ts"],
  );
  assert.deepEqual(filesWith(/\b(?:[dD]erivedFiles|derivedFrom|sourceList)\b/).filter(isOutside), [
    "commands/doctor/doctor.ts",
    "commands/init/adoption/list-finder.ts",
    "hook/merge-driver/merge-document.ts",
    "plan/grace/judge.ts",
    "plan/plan.ts",
    "project/derived.ts",
    "project/document.ts",
    "project/project.ts",
    "targets/target.ts",
  ]);
  const calls = sources.flatMap(({ file, text }) =>
    [...text.matchAll(/(?:= |return )derive\(/g)].map(() => file),
  );
  assert.deepEqual(calls, [
    "hook/merge-driver/merge-document.ts",
    "plan/grace/judge.ts",
    "plan/plan.ts",
  ]);
});

test("neither the planner nor a target asks git", () => {
  const askers = imports.filter(
    ({ file, to }) =>
      /^(?:targets\/|plan\/plan\.ts|project\/derived\.ts)/.test(file) && /\/git\//.test(to),
  );
  assert.deepEqual(askers, []);
  assert.deepEqual(filesWith(/\bgitSync\(/), ["git/operations.ts", "git/run.ts"]);
  // Everyone else calls planDocuments, which first reads what the planner needs from git.
  assert.deepEqual(filesWith(/\bplanDocument\(/), ["plan/plan.ts"]);
});

// The files that may name a forge besides the forge's own file and the registry.
const MAY_NAME_FORGES = {
  // The CI services that go by the names of their forges.
  "cli/commands/check.ts": ["github"],
  "integrations/ci/github.ts": ["github"],
  "integrations/ci/gitlab.ts": ["gitlab"],
  "integrations/ci/registry.ts": ["github", "gitlab"],
  // The format of all-contributors knows these two.
  "targets/all-contributors/options.ts": ["github", "gitlab"],
  // The released key "github" of metadata, and the remark plugins' column of that name.
  "remark/git-contributors.ts": ["github"],
  "remark/table.ts": ["github"],
  "config/schema/list.ts": ["github"],
  // Mere words: an example in the help, the name of a remote, a mailbox and a folder.
  "cli/commands/refresh.ts": ["github"],
  "forge/remote/remotes.ts": ["github"],
  "people/names/common-names.ts": ["github", "gitlab"],
  "commands/init/adoption/choose-file.ts": ["github"],
};

test("no code names a forge or its hosts, except its own file and those that are listed", () => {
  const comments = /^\s*(?:\/\/|\/?\*).*$/gm;
  const [named, withHosts] = [{}, []];
  for (const { file, text } of sources.filter((it) => it.file !== "forge/registry.ts")) {
    // Without backslashes, a host is also found in a regular expression.
    const code = text.replace(comments, "").replaceAll("\\", "").toLowerCase();
    const has = (word) => code.includes(word.toLowerCase().replace("*.", ""));
    for (const { kind, label, hosts, nicknames = {} } of FORGES) {
      if (posix.dirname(file) === "forge/providers" && posix.basename(file, ".ts") === kind)
        continue;
      if ([kind, label, ...Object.keys(nicknames)].some(has))
        named[file] = [...(named[file] ?? []), kind];
      if (hosts.some(has)) withHosts.push(file);
    }
  }
  assert.deepEqual(named, MAY_NAME_FORGES);
  assert.deepEqual(withHosts, []);
});

test("no code names a hook manager, except its own files and the registry", () => {
  // "pre-commit" is also the name of a git hook, so that manager is known by its other words.
  const names = {
    husky: /husky/i,
    lefthook: /lefthook/i,
    "lint-staged": /lint[-_]?staged/i,
    "simple-git-hooks": /simple[-_]?git[-_]?hooks/i,
    "pre-commit": /\bprek\b|pre-?commit\.?com\b|PRE_COMMIT|pre-commit-config|hook-(?:impl|type)/i,
  };
  const commentsAndHelp = /^\s*(?:\/\/|\/?\*|help: ).*$/gm;
  const isManager = (file) => file.startsWith("integrations/hook-managers/managers/");
  const ownerOf = (file) =>
    isManager(file) && Object.keys(names).find((name) => posix.basename(file).startsWith(name));
  const leaks = sources.flatMap(({ file, text }) =>
    Object.keys(names)
      .filter((name) => name !== ownerOf(file) && file !== "integrations/hook-managers/registry.ts")
      .filter((name) => names[name].test(text.replace(commentsAndHelp, "")))
      .map((name) => `${file} names ${name}`),
  );
  assert.deepEqual(leaks, []);
  const unchecked = sources.map(({ file }) => file).filter((it) => isManager(it) && !ownerOf(it));
  assert.deepEqual(
    unchecked,
    ["integrations/hook-managers/managers/git.ts"],
    "add a new manager to `names`",
  );
});

test("only one folder uses the libraries for JSON, YAML and TOML", () => {
  const users = filesWith(
    /(?:from |\()"(?:yaml|js-yaml|jsonc-parser|smol-toml)"|\b(?:yaml|jsonc)Library\b/,
  );
  assert.ok(users.length > 0);
  // The trial of a hook loads a library only to see that it is installed.
  const outside = users.filter(
    (file) => !file.startsWith("syntax/") && !file.endsWith("/trial.ts"),
  );
  assert.deepEqual(outside, []);
});
