// Records what a release stores and accepts. released.test.js holds every later version to that.
//
//   git clone . ../release && git -C ../release checkout COMMIT
//   (cd ../release && npm ci && npm run build)
//   node test/released/record.js ../release
//
// The fixtures go into test/released/COMMIT/; commit them. A fixture that exists is never written
// again, so to cover something new, add a case here and run the command once more. The first word
// of a fixture's name picks its test. Recording needs pre-commit.com on the PATH, and the npm
// registry for lefthook and simple-git-hooks.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join, resolve } from "node:path";
import { json, onGitHub } from "../support/data.js";
import { ROOT } from "../support/environment.js";
import { fakeForge, USERS } from "../support/fake-forge.js";
import { fromRegistry, managerHomes } from "../support/released.js";
import { ANN, BOB, block, CAT, DAN, page, Repo } from "../support/repo.js";

const release = resolve(process.argv[2]);
const bin = join(release, "dist/bin.cjs");
const commit = execFileSync("git", ["log", "-1", "--format=%h"], {
  cwd: release,
  encoding: "utf8",
});
const folder = new Repo(join(ROOT, "test/released", commit.trim()));
const isRecorded = (name) => folder.has(`${name}.json`);
const save = (name, value) => isRecorded(name) || folder.write(`${name}.json`, json(value));
const cli = (repo, ...args) => repo.must(process.execPath, [bin, ...args]);

function project(files, { packages = [], registry, packageDir = "." } = {}) {
  const repo = Repo.create([{ author: ANN, files: { "a.txt": "a\n", ...files } }]);
  const modules = new Repo(repo.path(packageDir));
  modules.link(...packages, ...fromRegistry(registry));
  for (const [link, target] of [
    ["node_modules/md-authors-hook", release],
    ["node_modules/.bin/md-authors-hook", bin],
  ]) {
    fs.rmSync(modules.path(link));
    fs.symlinkSync(target, modules.path(link));
  }
  return repo;
}

// Hook managers write these scripts themselves, with paths of the machine in them.
const MANAGERS_SCRIPT = /hook-impl|call_lefthook|SKIP_SIMPLE_GIT_HOOKS/;

/** History, what is staged, the clone's settings, and its own files in .git. */
function snapshot(repo) {
  const own = fs
    .readdirSync(repo.path(".git"), { recursive: true })
    .filter((path) => /^(hooks|md-authors-hook)\/.*(?<!\.sample)$/.test(path))
    .filter((path) => !MANAGERS_SCRIPT.test(repo.read(`.git/${path}`)))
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

/** Commits what `init` wrote, and removes the state, which has a fixture of its own. */
function commitSetUp(repo) {
  repo.git("add", "-A");
  repo.commit(ANN);
  fs.rmSync(repo.path(".git/md-authors-hook"), { recursive: true, force: true });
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
  lefthook: { manager: "lefthook", registry: ["lefthook@2"], files: MANIFEST },
  "lefthook-with-toml": {
    manager: "lefthook",
    registry: ["lefthook@1"],
    files: { ...MANIFEST, "lefthook.toml": '[pre-commit.commands.theirs]\nrun = "true"\n' },
  },
  "simple-git-hooks": {
    manager: "simple-git-hooks",
    registry: ["simple-git-hooks@2"],
    files: { "package.json": json({ "simple-git-hooks": { "pre-commit": "true" } }) },
  },
  prek: { manager: "prek", packages: ["@j178/prek"], files: MANIFEST },
};

for (const [name, { files, hook, ...host }] of Object.entries(HOSTS)) {
  if (isRecorded(`host-${name}`)) continue;
  const repo = project(files, host);
  if (hook) repo.write(".git/hooks/pre-commit", hook, 0o755);
  Object.assign(repo.env, managerHomes());
  repo.must(process.execPath, [bin, "init", "--manager", host.manager], { cwd: host.packageDir });
  commitSetUp(repo);
  save(`host-${name}`, { ...host, ...snapshot(repo) });
}

// `init --ci` also sets `branch`.
for (const service of ["github", "gitlab"]) {
  for (const [name, flags] of [
    [service, []],
    [`${service}-protected`, ["--protected", "--branch", "main", "--branch", "next"]],
  ]) {
    const repo = project({ "package.json": json({ devDependencies: { "md-authors-hook": "*" } }) });
    const init = ["init", "--manager", "git", "--ci", service, ...flags];
    cli(repo, ...init);
    commitSetUp(repo);
    save(`job-${name}`, { init, ...snapshot(repo) });
  }
}

const marked = (kind) =>
  `<!-- ALL-CONTRIBUTORS-${kind}:START -->\n<!-- ALL-CONTRIBUTORS-${kind}:END -->\n`;
const ANN_IN_ALL_CONTRIBUTORS = {
  login: "ann",
  name: "Ann One",
  avatar_url: "https://avatars.githubusercontent.com/u/1?v=4",
  profile: "https://example.org/ann",
  contributions: ["code"],
};
// Files that people have kept by hand. `init` adopts them all, or only the `named` ones.
const KEPT = {
  "plain-text": {
    files: {
      AUTHORS:
        "# By name.\n\nAnn One <ann at example dot org>\nZed Last <zed at example dot org>\n",
    },
  },
  rst: {
    files: {
      "docs/thanks.rst": "Contributors\n============\n\n* Zed Last\n* Ann One\n\nThank you.\n",
    },
  },
  table: {
    files: {
      "README.md":
        "# Demo\n\n## Contributors\n\n| Name | GitHub |\n| - | - |\n| Ann One | [@ann](https://github.com/ann) |\n",
    },
  },
  citations: {
    files: {
      "CITATION.cff":
        "cff-version: 1.2.0\ntitle: Demo\nauthors:\n  # The founder.\n  - given-names: Ann\n    family-names: One\n    email: ann@example.org\n",
      ".zenodo.json": json({ creators: [{ name: "One, Ann" }] }, 4),
      "codemeta.json": json({
        author: [{ "@type": "Person", givenName: "Ann", familyName: "One" }],
      }),
      "package.json": json({ name: "demo", contributors: [ANN] }),
    },
  },
  "all-contributors": {
    named: [".all-contributorsrc"],
    credit: ["add", "Bob Two", "design"],
    files: {
      ".all-contributorsrc": json({
        projectName: "demo",
        projectOwner: "octo",
        contributors: [ANN_IN_ALL_CONTRIBUTORS],
      }),
      "README.md": `# Demo\n\n${marked("BADGE")}\n## Contributors\n\n${marked("LIST")}`,
    },
  },
};
for (const [name, { files, named = Object.keys(files), credit }] of Object.entries(KEPT)) {
  const repo = project(files);
  for (const path of named) cli(repo, "init", "--manager", "git", path);
  commitSetUp(repo);
  repo.import([
    { author: onGitHub("Bob Two", 2, "bob"), files: { "docs/b.md": "b\n" } },
    { author: "Cat van Three <cat@example.org>", files: { "c.js": "c\n" } },
  ]);
  const before = snapshot(repo);
  const commands = [["update"], ...(credit ? [credit] : [])];
  for (const args of commands) cli(repo, ...args);
  const updated = Object.keys(files).map((path) => [path, repo.read(path)]);
  save(`kept-${name}`, { ...before, commands, updated: Object.fromEntries(updated) });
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
// The lock has format 2 only if a server is under a path.
for (const [name, kind, base] of [
  ["github", "github"],
  ["gitlab", "gitlab"],
  ["gitea", "gitea"],
  ["gitlab-under-a-path", "gitlab", "/tools/git"],
  ["gitea-under-a-path", "gitea", "/tools/git"],
]) {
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
  // The variable names the server in the lock. Requests still go to the fake alone.
  const env = base && { [`${kind.toUpperCase()}_HOST`]: `git.example.org${base}` };
  Object.assign(repo.env, env);
  const closing = [];
  await fakeForge({ after: (close) => closing.push(close) }, repo, { kind, users: USERS });
  await repo.start(process.execPath, [bin, "update"]);
  for (const close of closing) await close();
  repo.git("add", "-A");
  repo.commit("Robot <r@ci.example.org>");
  cli(repo, "check");
  const cacheDir = join(repo.env.XDG_CACHE_HOME, "md-authors-hook");
  const cache = fs.readdirSync(cacheDir).map((file) => [file, new Repo(cacheDir).read(file)]);
  save(`lists-${name}`, { ...snapshot(repo), env, cache: Object.fromEntries(cache) });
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
