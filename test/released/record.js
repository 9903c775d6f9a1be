// node test/released/record.js BUILT-CHECKOUT. Records what that release writes, in a folder named
// for its commit. released.test.js holds every later version to each such folder.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { ROOT, tempDir } from "../support/environment.js";
import { fakeForge, USERS } from "../support/fake-forge.js";
import { ANN, BOB, block, CAT, DAN, page, Repo } from "../support/repo.js";

const release = resolve(process.argv[2]);
const bin = join(release, "dist/bin.cjs");
const commit = execFileSync("git", ["log", "-1", "--format=%h"], {
  cwd: release,
  encoding: "utf8",
});
const folder = new Repo(join(ROOT, "test/released", commit.trim()));
const save = (name, value) => folder.write(`${name}.json`, `${JSON.stringify(value, null, 2)}\n`);
const cli = (repo, ...args) => repo.must(process.execPath, [bin, ...args]);

function project(files, { packages = [], packageDir = "." } = {}) {
  const repo = Repo.create([{ author: ANN, files: { "a.txt": "a\n", ...files } }]);
  const modules = new Repo(repo.path(packageDir));
  modules.link(...packages);
  for (const [link, target] of [
    ["node_modules/md-authors-hook", release],
    ["node_modules/.bin/md-authors-hook", bin],
  ]) {
    fs.rmSync(modules.path(link));
    fs.symlinkSync(target, modules.path(link));
  }
  return repo;
}

/** History, what is staged, the clone's settings, and its own files in .git. */
function snapshot(repo) {
  const own = fs
    .readdirSync(repo.path(".git"), { recursive: true })
    .filter((path) => /^(hooks|md-authors-hook)\/.*(?<!\.sample)$/.test(path))
    .filter((path) => !repo.read(`.git/${path}`).includes("hook-impl"))
    .map((path) => {
      const bytes = repo.read(`.git/${path}`, null);
      const isScript = path.startsWith("hooks/");
      return [
        `.git/${path}`,
        isScript ? { script: `${bytes}` } : { base64: bytes.toString("base64") },
      ];
    });
  const settings = repo
    .git("config", "--local", "--list")
    .split("\n")
    .filter((line) => /^(merge|md-authors-hook)\./.test(line))
    .map((line) => line.replace(release, "PACKAGE").split(/=(.*)/, 2));
  return {
    history: repo.must("git", ["fast-export", "main"]).stdout.split("\n"),
    head: repo.git("rev-parse", "HEAD"),
    staged: repo.must("git", ["diff", "--cached"]).stdout,
    settings: Object.fromEntries(settings),
    files: Object.fromEntries(own),
  };
}

const MANIFEST = { "package.json": "{}\n" };
const HOSTS = {
  git: { manager: "git" },
  "git-with-a-hook": { manager: "git", hook: '#!/usr/bin/env node\nconsole.error("theirs");\n' },
  husky: { manager: "husky", packages: ["husky"], files: MANIFEST },
  "husky-below-the-root": {
    manager: "husky",
    packages: ["husky"],
    packageDir: "web",
    files: { "web/package.json": "{}\n" },
  },
  "lint-staged": { manager: "lint-staged", packages: ["lint-staged"], files: MANIFEST },
  "lint-staged-under-husky": {
    manager: "lint-staged",
    packages: ["lint-staged", "husky"],
    files: { "package.json": '{ "devDependencies": { "husky": "9" } }\n' },
  },
  "pre-commit": { manager: "pre-commit" },
};

for (const [name, { files, hook, ...host }] of Object.entries(HOSTS)) {
  const repo = project(files, host);
  if (hook) repo.write(".git/hooks/pre-commit", hook, 0o755);
  repo.env.PRE_COMMIT_HOME = tempDir();
  repo.must(process.execPath, [bin, "init", "--manager", host.manager], { cwd: host.packageDir });
  repo.git("add", "-A");
  repo.commit(ANN);
  fs.rmSync(repo.path(".git/md-authors-hook"), { recursive: true });
  save(`host-${name}`, { ...host, ...snapshot(repo) });
}

// Both hooks have run with nothing to do, and then Cat has abandoned a commit.
const used = project({ ".mdauthorsrc": "append: true\n", "AUTHORS.md": page("Ann One, founder") });
Object.assign(used.env, { HOME: "/home/ann", XDG_CACHE_HOME: "/home/ann/.cache" });
cli(used, "init");
used.git("add", "-A");
for (const author of [ANN, BOB, ANN]) used.commit(author);
cli(used, "hook", "post-merge");
used.as(CAT, ["commit", "--allow-empty", "-m", ""]);
const state = snapshot(used);
// A release need not save every commit that it has read, so record how many it reads again itself.
const [, unsavedCommits] = /history: 4 commits, (\d+) new/.exec(
  cli(used, "check", "--debug").stderr,
);
save("state", { ...state, unsavedCommits: Number(unsavedCommits) });

const CONFIG = `files:
  - AUTHORS.md
  - { path: docs/classic.md, format: classic, sort: name }
  - { path: docs/avatars.mdx, format: avatars, limit: 2 }
  - { path: docs/kept.md, append: true }
  - { path: README.md, heading: Contributors, appendIfMissing: true, format: table, align: center }
  - { path: AUTHORS, whole: true, format: "{name} <{email}> {date} {commits}", sort: commits }
  - { path: ui/README.md, paths: [ui], coAuthors: true, merges: false }
ignore: ["*@ci.example.org"]
keepApart: [other@example.org]
contributors: [{ name: Eve Five, url: "https://example.org/eve", include: true }]
project: octo/demo
`;
for (const kind of ["github", "gitlab", "gitea"]) {
  const repo = project({
    ".mdauthorsrc": `${CONFIG}forge: ${kind}\n`,
    ".mailmap": `${BOB} <bob@old.example.org>\n`,
    "package.json": '{ "author": { "name": "Ann One", "twitter": "ann" } }\n',
    "AUTHORS.md": page(),
    "README.md": "# Demo\n\n```\ncode\n```\n",
    "docs/classic.md": block(),
    "docs/avatars.mdx": "{/* authors */}\n{/* endauthors */}\n",
    "docs/kept.md": block("1. Dr. Ann One, founder\n2. A Friend\n"),
    "ui/README.md": block(),
  }).import([
    BOB,
    "bob <bob@old.example.org>",
    { author: CAT, message: `ui\n\nCo-authored-by: ${DAN}`, files: { "ui/a": "a\n" } },
    "Zoë *Nine* <9+zoe@users.noreply.github.com>",
    "Robot <r@ci.example.org>",
  ]);
  const closing = [];
  await fakeForge({ after: (close) => closing.push(close) }, repo, { kind, users: USERS });
  await repo.start(process.execPath, [bin, "update"]);
  for (const close of closing) await close();
  repo.git("add", "-A");
  repo.commit("Robot <r@ci.example.org>");
  cli(repo, "check");
  const cacheDir = join(repo.env.XDG_CACHE_HOME, "md-authors-hook");
  const cache = fs.readdirSync(cacheDir).map((name) => [name, new Repo(cacheDir).read(name)]);
  save(`lists-${kind}`, { ...snapshot(repo), cache: Object.fromEntries(cache) });
}

const CALLS = [
  "check",
  "check --format classic",
  "check missing.md",
  "--pipe --forge none",
  "update -P -f json -s name --limit 1 -x bob@example.org --co-authors --bots -N --vcs git",
  "-P -a -p octo/demo --config .mdauthorsrc",
  "update --no-such-flag",
  "no-such-command",
  "explain nobody",
  "refresh --forge none",
  "shortlog -sne HEAD",
  "shortlog --people -sn HEAD",
  "shortlog --markdown HEAD",
  "mailmap map <bob@example.org>",
  "mailmap verify <bob@example.org>",
  "mailmap remove bob@example.org",
  "mailmap suggest",
  "hook pre-commit --stage some-file",
  "hook post-merge 0",
  "hook check",
  "hook no-such-hook",
  "merge-driver",
  "init --manager no-such-manager",
];
const plain = project({ ".mdauthorsrc": "", "AUTHORS.md": page("Ann One", "Bob Two") });
plain.import([BOB, "bob <bob@example.org>"]);
const calls = CALLS.map((line) => {
  const { status, stdout } = plain.run(process.execPath, [bin, ...line.split(" ")]);
  return { line, status, stdout };
});
const flags = cli(plain, "--help")
  .stdout.match(/(?<=^ {2})[a-z-]+(?= {2})/gm)
  .map((name) => [name, cli(plain, name, "--help").stdout.match(/(?<=^ +)(-\w, )?--[\w-]+/gm)]);
const manifest = JSON.parse(fs.readFileSync(join(release, "package.json")));
const modules = Object.entries(manifest.exports).map(async ([name, { default: file, types }]) => {
  if (!file) return [name, {}];
  const values = Object.keys(await import(join(release, file)));
  const declared = fs.readFileSync(join(release, types), "utf8").replace(/^import .*/gm, "");
  const named = declared.match(/(?<=(?:\btype|interface) )[A-Z]\w+|(?<=export type \{[\w, ]*)\w+/g);
  return [name, { values, types: [...new Set(named)] }];
});
const { Mailmap } = await import(join(release, "dist/index.js"));
save("interface", {
  ...snapshot(plain),
  calls,
  flags: Object.fromEntries(flags),
  schema: JSON.parse(fs.readFileSync(join(release, "dist/schema.json"))),
  modules: Object.fromEntries(await Promise.all(modules)),
  mailmapMembers: [Mailmap, Mailmap.prototype].flatMap(Object.getOwnPropertyNames),
  hookManifest: fs.readFileSync(join(release, ".pre-commit-hooks.yaml"), "utf8"),
});

execFileSync(join(ROOT, "node_modules/.bin/biome"), ["format", "--write", folder.dir], {
  cwd: ROOT,
});
