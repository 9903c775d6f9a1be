import assert from "node:assert/strict";
import { test } from "node:test";
import { collectAuthors } from "../../dist/index.js";
import remarkGitContributors from "../../dist/remark/git-contributors.js";
import { BIN, tempDir } from "../support/environment.js";
import { ANN, BOB, CAT, Repo } from "../support/repo.js";

const repo = Repo.create([
  {
    author: ANN,
    message: "[PATCH] start the project with a subject that is long enough to be wrapped somewhere",
    files: { a: "1" },
  },
  { author: "bob <b@example.org>", message: "two\nlines\n\nbody", files: { "-dash": "1" } },
]);
repo.git("tag", "-am", "one", "v1");
repo.import([
  {
    author: "Émile Ünï <7+emile@users.noreply.github.com>",
    message: "fix *all* <b> | [x](y)",
    files: { a: "2" },
  },
  { author: BOB, message: "" },
]);
repo.commit(CAT, ["--author", ANN]);
repo.git("update-ref", "refs/bisect/bad", "HEAD");
repo.git("update-ref", "refs/bisect/good-1", "v1^");
repo.write(".mailmap", `${BOB} <b@example.org>\n`);

const ARGUMENTS = [
  ["HEAD"],
  ["-sne", "HEAD"],
  ["-c", "--email", "--numbered", "HEAD"],
  ["-w30,2,4", "--format=* [%h] %s%n%b", "HEAD"],
  ["-nw", "--format=oneline", "v1..HEAD"],
  ["HEAD", "--", "-dash"],
  ["HEAD", "a"],
  ["--author", "Ann", "--since=2001-01-01", "--no-merges", "--all"],
  ["-2", "--skip=1", "HEAD"],
  ["HEAD..HEAD"],
  // git rev-list reads these in its own way, or not at all.
  ["--bisect"],
  ["--count", "--quiet", "--objects", "HEAD"],
  ["--oneline", "--graph", "--stat", "-Snothing", "HEAD"],
  ["--reverse", "--left-right", "--format=%m %ad %h", "--date=short", "--abbrev=9", "v1...HEAD"],
];

test("shortlog prints git's bytes, and so does --people where nobody is merged or left out", () => {
  for (const args of ARGUMENTS) {
    const expected = repo.must("git", ["shortlog", ...args]).stdout;
    assert.equal(repo.ok("shortlog", ...args).stdout, expected, args.join(" "));
    assert.equal(
      repo.ok("shortlog", "--people", ...args).stdout,
      expected,
      `--people ${args.join(" ")}`,
    );
  }
});

test("a log on stdin is read, also outside a repository; an empty stdin means HEAD", () => {
  const input = repo.must("git", ["log", "--pretty=short", "-1"]).stdout;
  assert.equal(new Repo(tempDir()).ok("shortlog", "-s", { input }).stdout, "     1\tAnn One\n");
  assert.equal(repo.ok("shortlog", "--people", { input }).stdout, "Ann One (1):\n      change\n\n");
  assert.equal(
    repo.ok("shortlog", "-s").stdout,
    repo.must("git", ["shortlog", "-s", "HEAD"]).stdout,
  );
  assert.equal(
    repo.ok("shortlog", "-s", "a").stdout,
    repo.must("git", ["shortlog", "-s", "HEAD", "a"]).stdout,
  );
});

test("with a revision, an open stdin is not waited for", async () => {
  assert.equal(
    (await repo.start(process.execPath, [BIN, "shortlog", "-s", "v1"])).stdout,
    "     1\tAnn One\n     1\tBob Two\n",
  );
});

test("a stdin that stays open is named, and read once it ends", async () => {
  const commands = {
    "shortlog -s": /waiting for the output of `git log` on stdin/,
    "--pipe --append": /waiting for the old list on stdin/,
    "mailmap map --stdin b@example.org": /waiting for contacts on stdin/,
  };
  const wait = async ([line, notice]) => {
    const running = repo.start(process.execPath, [BIN, ...line.split(" ")]);
    running.child.stderr.once("data", () => running.child.stdin.end());
    const { status, stdout, stderr } = await running;
    assert.match(stderr, notice);
    assert.deepEqual([status, stdout], [0, repo.ok(...line.split(" ")).stdout]);
  };
  await Promise.all(Object.entries(commands).map(wait));
});

test("git's warnings are passed on, once", () => {
  const twice = Repo.create([ANN]);
  twice.git("tag", "main");
  const { stderr } = twice.must("git", ["shortlog", "main"]);
  assert.match(stderr, /ambiguous/);
  for (const own of [[], ["--people", "--format=%h"], ["--markdown"]])
    assert.equal(twice.ok("shortlog", ...own, "main").stderr, stderr);
});

test("--people keeps the commits of twins in the order of their dates", () => {
  const authors = [ANN, "Ann One <a2@example.org>", ANN];
  const twins = Repo.create(authors.map((author, at) => ({ author, message: `n${at}` })));
  assert.match(twins.ok("shortlog", "--people").stdout, /^Ann One \(3\):\s+n0\s+n1\s+n2\s+$/);
  twins.refuses(/--output does not go with --people/, "shortlog", "--people", "--output=x");
});

test("whatever prints the people of a shallow clone warns", async () => {
  const shallow = repo.clone("--depth=1");
  const lines = ["--pipe", "-Pf json", "shortlog --people", "shortlog --markdown", "explain ann"];
  for (const line of [...lines, "mailmap suggest"]) {
    const warning = /warning: this clone is shallow.*--unshallow/;
    assert.match(shallow.cli(...line.split(" ")).stderr, warning, line);
    assert.doesNotMatch(repo.cli(...line.split(" ")).stderr, warning, line);
  }
  const warnings = [];
  const reporter = { warn: (it) => warnings.push(it), info() {}, debug() {}, progress() {} };
  await collectAuthors({ cwd: shallow.dir, reporter });
  assert.match(warnings.join(), /shallow/);
  const tree = { type: "root", children: [] };
  await remarkGitContributors({ appendIfMissing: true })(tree, {
    cwd: shallow.dir,
    info: (_reason, { ruleId }) => warnings.push(ruleId),
  });
  assert.equal(warnings[1], "shallow-clone");
});

test("a bad revision gives git's own message", () => {
  for (const own of [[], ["--people"], ["--markdown"]]) {
    const { status, stderr } = repo.cli("shortlog", ...own, "nope..HEAD");
    assert.deepEqual([status, stderr], [2, repo.run("git", ["shortlog", "nope..HEAD"]).stderr]);
  }
});

test("--people merges twins, drops bots and the ignored, and counts co-authors", () => {
  const twins = Repo.create([
    ANN,
    "ann <ann@example.org>",
    "x[bot] <x@example.org>",
    CAT,
    { author: "ANN ONE <a2@example.org>", message: `x\n\nCo-authored-by: ${BOB}` },
  ]);
  twins.write(".mdauthorsrc", "ignore: [Cat Three]\ncoAuthors: true\n");
  assert.equal(twins.ok("shortlog", "--people", "-sne").stdout, `     3\t${ANN}\n     1\t${BOB}\n`);
});

test("--markdown gives credits, with a section for first-timers", () => {
  const emile = "- Émile Ünï ([@emile](https://github.com/emile))";
  assert.equal(
    repo.ok("shortlog", "--markdown", "v1..HEAD").stdout,
    `## Contributors\n\n- Ann One: 1 commit\n  - change\n- Bob Two: 1 commit\n  - (no subject)\n${emile}: 1 commit\n  - fix \\*all\\* \\<b> | \\[x](y)\n\n## First-time contributors\n\n${emile}\n`,
  );
  assert.equal(
    repo.ok("shortlog", "--markdown", "-s", "-2").stdout,
    "## Contributors\n\n- Ann One: 1 commit\n- Bob Two: 1 commit\n",
  );
});

test("the settings that shorten a list leave nobody out of the credits", () => {
  const team = Repo.create([ANN, ANN, ANN]);
  team.git("tag", "v1");
  team.import([BOB, "x[bot] <x@example.org>", CAT, ANN]);
  const config = (settings) => `export default { ignore: ["Cat Three"], ${settings} };\n`;
  const shortening = [
    'minCommits: 3, limit: 1, since: "2100-01-01", paths: ["docs"], merges: false',
    'filter: () => false, source: "contributors", disguise: "name at example dot org"',
  ];
  for (const settings of shortening) {
    team.write("mdauthors.config.mjs", config(settings));
    assert.equal(
      team.ok("shortlog", "--markdown", "-s", "v1..HEAD").stdout,
      "## Contributors\n\n- Ann One: 1 commit\n- Bob Two: 1 commit\n\n## First-time contributors\n\n- Bob Two\n",
    );
    assert.equal(
      team.ok("shortlog", "--people", "-sne").stdout,
      `     4\t${ANN}\n     1\t${BOB}\n`,
    );
  }
});

test("credits follow the settings for bots and for who is one person", () => {
  const bot = "x[bot] <x@example.org>";
  const twin = "Bob Two <b2@example.org>";
  const team = Repo.create([ANN, "Nan <nan@example.org>", BOB, twin, bot]).write(
    ".mdauthorsrc",
    "bots: true\nkeepApart: [b2@example.org]\ncontributors: [{ name: Ann One, email: ann@example.org, emails: [nan@example.org] }]\n",
  );
  assert.equal(
    team.ok("shortlog", "--people", "-sne").stdout,
    `     2\t${ANN}\n     1\t${twin}\n     1\t${BOB}\n     1\t${bot}\n`,
  );
});
