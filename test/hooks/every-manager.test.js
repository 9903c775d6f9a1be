// Every hook manager, installed from the registry as a user would, through the same story.
import assert from "node:assert/strict";
import fs, { rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, test } from "node:test";
import { ROOT, SLOW, tempDir } from "../support/environment.js";
import { NPM_ENV, packedFile } from "../support/packed.js";
import { ANN, BOB, CAT, page, Repo } from "../support/repo.js";

// The project's own hook, which doctor must not start.
const THEIRS = "echo ran >>.git/theirs";
const HUSKY_HOOK = `#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n\n${THEIRS}\n`;
const LOCAL_HOOK = { id: "theirs", name: "theirs", entry: `sh -c '${THEIRS}'`, language: "system" };
const tables = (hook) =>
  Object.entries(hook).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);

const husky = (version, prepare, hook) => ({
  hookManager: "husky",
  tools: [`husky@${version}`],
  manifest: { scripts: { prepare } },
  files: { ".husky/pre-commit": hook },
  reinstall: prepare,
});
const lefthook = (version, files) => ({
  hookManager: "lefthook",
  tools: [`lefthook@${version}`],
  files,
  reinstall: "lefthook install --force",
  inClone: true,
});
const LEFTHOOK_YAML = `# Ours.\npre-commit:\n    commands: # fast ones\n        theirs:\n            run: ${THEIRS}\n    jobs:\n        - run: ${THEIRS}\n`;

const SETUPS = {
  "plain git": { hookManager: "git", files: { ".git/hooks/pre-commit": `#!/bin/sh\n${THEIRS}\n` } },
  "husky 9.1": husky("9", "husky", `${THEIRS}\n`),
  "husky 9.0": husky("9.0", "husky", `${THEIRS}\n`),
  "husky 8": husky("8", "husky install", HUSKY_HOOK),
  "husky under pnpm": { ...husky("9", "husky", `${THEIRS}\n`), manager: "pnpm" },
  "husky under Yarn's Plug'n'Play": {
    ...husky("9", "husky", `${THEIRS}\n`),
    manifest: { scripts: { postinstall: "husky" } },
    manager: "yarn",
  },
  "plain git under Yarn's Plug'n'Play": {
    hookManager: "git",
    files: { ".git/hooks/pre-commit": `#!/bin/sh\n${THEIRS}\n` },
    manager: "yarn",
  },
  "the newest lint-staged": {
    ...husky("9", "husky", "lint-staged\n"),
    hookManager: "lint-staged",
    args: ["--manager", "lint-staged"],
    tools: ["husky@9", "lint-staged@latest"],
    manifest: { scripts: { prepare: "husky" }, "lint-staged": { "*": `sh -c '${THEIRS}'` } },
  },
  "lefthook 2": lefthook(2, { "lefthook.yml": LEFTHOOK_YAML }),
  "lefthook 1": lefthook(1, { "lefthook.yml": LEFTHOOK_YAML }),
  "lefthook with TOML": lefthook(2, {
    ".lefthook.toml": `# Ours.\n[pre-commit.commands.theirs]\nrun = "${THEIRS}"\n`,
  }),
  "simple-git-hooks": {
    hookManager: "simple-git-hooks",
    tools: ["simple-git-hooks@2"],
    manifest: { "simple-git-hooks": { "pre-commit": THEIRS } },
    reinstall: "simple-git-hooks",
    inClone: true,
  },
  "pre-commit.com": {
    hookManager: "pre-commit",
    files: {
      ".pre-commit-config.yaml": `# Ours.\nrepos:\n  - repo: local\n    hooks:\n      - ${JSON.stringify({ ...LOCAL_HOOK, always_run: true })}\n`,
    },
    reinstall: "pre-commit install",
    inClone: true,
    failsOnce: true,
  },
  "prek with prek.toml": {
    hookManager: "prek",
    tools: ["@j178/prek@latest"],
    files: {
      "prek.toml": `# Ours.\n[[repos]]\nrepo = "local"\n\n[[repos.hooks]]\n${tables({ ...LOCAL_HOOK, always_run: true }).join("")}`,
    },
    reinstall: "prek install",
    inClone: true,
    failsOnce: true,
  },
};

/** The words that add packages, install them all, and run a tool. */
const MANAGERS = {
  npm: { add: "npm install --save-dev", install: "npm ci", run: "npm exec --no --" },
  pnpm: { add: "pnpm add --save-dev", install: "pnpm install", run: "pnpm exec" },
  yarn: { add: "yarn add --dev", install: "yarn install", run: "yarn" },
};

let tools;

function toolEnvironment() {
  if (tools) return tools;
  const folder = new Repo(tempDir()).write("package.json", "{}");
  folder.must("npm", ["install", "@yarnpkg/cli-dist@4"], { env: NPM_ENV });
  symlinkSync(folder.path("node_modules/.bin/yarn"), folder.path("yarn"));
  symlinkSync(join(ROOT, "node_modules/.bin/pnpm"), folder.path("pnpm"));
  const registry = folder.must("npm", ["config", "get", "registry"]).stdout.trim();
  const proxy = NPM_ENV.HTTPS_PROXY ?? NPM_ENV.https_proxy;
  tools = {
    ...NPM_ENV,
    PATH: folder.dir + delimiter + process.env.PATH,
    PRE_COMMIT_HOME: tempDir(),
    PREK_HOME: tempDir(),
    npm_config_store_dir: tempDir(),
    npm_config_update_notifier: "false",
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_GLOBAL_FOLDER: tempDir(),
    YARN_ENABLE_TELEMETRY: "0",
    ...(proxy && { YARN_HTTPS_PROXY: proxy }),
  };
  return tools;
}

function story({ hookManager, tools = [], manifest = {}, files = {}, manager = "npm", ...row }) {
  const { add, install, run } = MANAGERS[manager];
  const sh = (repo, line) => repo.must("sh", ["-c", line]);
  const ours = (repo, words) => repo.run("sh", ["-c", `${run} md-authors-hook ${words}`]);
  const reinstall = (repo) =>
    row.reinstall && sh(repo, tools.length > 0 ? `${run} ${row.reinstall}` : row.reinstall);
  const runsOfTheirs = (repo) => (repo.has(".git/theirs") ? repo.read(".git/theirs").length : 0);
  const commit = (repo, author) => {
    repo.write("work", author).git("add", "work");
    if (row.failsOnce && repo.as(author, ["commit", "-m", "x"]).status === 0) return;
    if (row.failsOnce) repo.git("add", "AUTHORS.md");
    repo.commit(author);
  };
  const assertDoctor = (repo, status, pattern) => {
    const before = [runsOfTheirs(repo), repo.status()];
    const result = ours(repo, "doctor");
    assert.match(result.stdout, pattern);
    assert.equal(result.status, status, result.stdout + result.stderr);
    assert.deepEqual([runsOfTheirs(repo), repo.status()], before);
  };

  const repo = Repo.create([ANN]).write(".gitignore", "node_modules\n.yarn\n.pnp.*\n");
  Object.assign(repo.env, toolEnvironment());
  repo.write("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
  for (const [path, text] of Object.entries(files)) repo.write(path, text, 0o755);
  sh(repo, `${add} md-authors-hook@file:${packedFile()} ${tools.join(" ")}`);
  reinstall(repo);
  repo.git("add", "-A");
  repo.commit(ANN, ["--no-verify"]);
  const untouched = repo.git("rev-parse", "HEAD");

  const first = ours(repo, ["init", ...(row.args ?? [])].join(" "));
  assert.match(
    first.stderr,
    new RegExp(
      `set up for ${hookManager}\\..*(?:hooks, which work|hook runs through).*Next: +Commit`,
      "s",
    ),
  );
  assert.doesNotMatch(first.stderr, /warning/);
  assert.equal(runsOfTheirs(repo), 0);
  repo.git("add", "-A");
  commit(repo, ANN);
  assert.notEqual(runsOfTheirs(repo), 0);
  assert.match(ours(repo, "init").stderr, /set up for .*There is nothing new/);
  reinstall(repo);
  assertDoctor(repo, 0, /pre-commit hook runs through.*\n.*post-merge hook runs through/);

  const mate = repo.clone();
  mate.env = { ...repo.env };
  sh(mate, install);
  if (row.inClone) reinstall(mate);
  if (hookManager === "git") assert.match(ours(mate, "init").stderr, /set up for git/);
  commit(mate, BOB);
  mate.assertState({ committed: page("Ann One", "Bob Two") });
  assertDoctor(mate, 0, /pre-commit hook runs through/);
  // This takes every library that is loaded late.
  mate.import(["山田 <y@example.org>"]).write(".mdauthorsrc", "format: table\nappend: true\n");
  mate
    .write(
      "AUTHORS.md",
      `\`\`\`\n\`\`\`\`\n\n${page("Ann One")}`.replace("1. Ann One", "| Name |\n| - |\n| Zoë |"),
    )
    .git("add", "-A");
  commit(mate, CAT);
  assert.match(mate.committed(), /山田.*Cat Three/s);
  mate.git("reset", "-q", "--hard", "HEAD~2");

  const before = runsOfTheirs(repo);
  repo.git("pull", "-q", mate.import([CAT]).dir, "main");
  assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Bob Two", "Cat Three"));
  assert.equal(runsOfTheirs(repo), before);

  const installed = [
    "node_modules/md-authors-hook",
    ".yarn/unplugged/*/node_modules/md-authors-hook",
  ];
  for (const file of fs.globSync(
    installed.map((it) => `${it}/dist/main.js`),
    { cwd: mate.dir },
  ))
    rmSync(mate.path(file));
  const broken = mate.cli("doctor");
  assert.match(broken.stdout, /^problem +the pre-commit hook does not get to md-authors-hook/);
  assert.equal(broken.status, 1);

  assert.equal(ours(repo, "uninstall").status, 0);
  assert.equal(repo.git("diff", "--name-only", untouched), ".mdauthorsrc\nAUTHORS.md\nwork");
  assert.equal(
    repo.run("grep", ["-rlE", "md-authors(-hook| |$)", ".git/hooks", ".git/config"]).stdout,
    "",
  );
  repo.git("add", "-A");
  commit(repo, "Dan Four <dan@example.org>");
  assert.doesNotMatch(repo.committed(), /Dan Four/);
  assert.notEqual(runsOfTheirs(repo), before);
}

// The newest lint-staged needs Node 22.
const isOldNode = Number.parseInt(process.versions.node, 10) < 22;

describe("each hook manager", {
  skip: SLOW.skip || (isOldNode && "runs on the newer Node"),
}, () => {
  for (const [name, row] of Object.entries(SETUPS)) test(name, () => story(row));
});
