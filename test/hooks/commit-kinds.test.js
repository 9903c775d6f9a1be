import assert from "node:assert/strict";
import { chmodSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BIN, tempDir } from "../support/environment.js";
import { ANN, BOB, block, CAT, page, Repo } from "../support/repo.js";

const ONE = page("Ann One");
const TWO = page("Ann One", "Bob Two");

/** Starts a commit that ends, after the hook, for want of a message. */
function abandon(repo, author, args = []) {
  const { status, stderr } = repo.as(author, ["commit", "--allow-empty", "-m", "", ...args]);
  assert.match(stderr, /updated and staged.*empty commit message/s);
  assert.equal(status, 1);
}

test("a newcomer's commit lists them, and a known author's is silent", () => {
  const repo = Repo.hooked();
  assert.equal(
    repo.change(BOB, "a").stderr,
    "md-authors-hook: updated and staged AUTHORS.md: added Bob Two.\n",
  );
  repo.assertState({ committed: TWO });
  assert.equal(repo.change(BOB, "a").stderr, "");
});

test("commit -a", () => {
  const repo = Repo.hooked({ files: { a: "1" } });
  repo.write("a", "2").commit(BOB, ["-a"]);
  repo.assertState({ committed: TWO });
});

test("commit PATH leaves other staged changes staged, also in the list's file", () => {
  const repo = Repo.hooked({ files: { a: "1" } });
  repo.write("AUTHORS.md", `${ONE}staged\n`).git("add", "AUTHORS.md");
  repo.write("a", "2").commit(BOB, ["a"]);
  repo.assertState({ committed: TWO, staged: `${TWO}staged\n`, status: "M  AUTHORS.md" });
});

test("commit --author", () => {
  const repo = Repo.hooked();
  repo.commit(ANN, ["--author", BOB]);
  repo.assertState({ committed: TWO });
});

test("an amend is counted once, and two commits in one second twice", () => {
  const repo = Repo.hooked({ files: { ".mdauthorsrc": "format: '{index}. {name} {commits}'\n" } });
  repo.commit(BOB);
  repo.commit(ANN, ["--amend"]);
  repo.assertState({ committed: page("Ann One 2", "Bob Two 1") });
  if (process.platform !== "linux") return;
  const env = { GIT_AUTHOR_DATE: "1700000000 +0000" };
  repo.commit(BOB, [], { env });
  repo.commit(BOB, ["-m", "--amend"], { env });
  repo.assertState({ committed: page("Ann One 2", "Bob Two 3") });
});

test("an amend that changes the author replaces them", {
  skip: process.platform !== "linux",
}, () => {
  const repo = Repo.hooked();
  repo.commit(CAT);
  assert.match(
    repo.commit(BOB, ["--amend", "--reset-author"]).stderr,
    /added Bob Two; removed Cat Three/,
  );
  repo.assertState({ committed: TWO });
});

test("an amend keeps the commit's co-authors", () => {
  const repo = Repo.hooked({ files: { ".mdauthorsrc": "coAuthors: true\n" } });
  repo.commit(ANN, ["-m", `Co-authored-by: ${BOB}`]);
  assert.equal(repo.committed(), ONE);
  repo.as(ANN, ["commit", "--amend", "--allow-empty", "--no-edit"]);
  repo.assertState({ committed: TWO });
});

test("the first commit", () => {
  const repo = Repo.create();
  repo.ok("init");
  repo.git("add", "-A");
  repo.commit(BOB);
  repo.assertState({ committed: page("Bob Two") });
});

test("the commit that ends a conflicted merge counts both sides", () => {
  const repo = Repo.hooked({ files: { a: "0\n" } });
  repo.git("switch", "-qc", "side");
  repo.write("a", "side\n").commit(BOB, ["-a", "--no-verify"]);
  repo.git("switch", "-q", "main");
  repo.change(ANN, "a", "main\n");
  assert.equal(repo.as(CAT, ["merge", "side"]).status, 1);
  repo.change(CAT, "a", "both\n");
  repo.assertState({ committed: page("Ann One", "Bob Two", "Cat Three") });
});

test("a squash merge lists only those who reach the branch", () => {
  const origin = Repo.hooked();
  const repo = origin.clone();
  repo.ok("init");
  origin.change(CAT, "a");
  repo.git("fetch", "-q");
  assert.doesNotMatch(repo.must("git", ["merge", "--squash", "origin/main"]).stderr, /md-authors/);
  assert.match(repo.commit(BOB).stderr, /added Bob Two; removed Cat Three/);
  repo.assertState({ committed: TWO });
});

for (const [name, config, args] of [
  ["a commit", "", []],
  ["commit -a", "", ["-a"]],
  ["a commit in append mode", "append: true\n", []],
]) {
  test(`after ${name} was abandoned, the next one is right`, () => {
    const repo = Repo.hooked({ files: { ".mdauthorsrc": config } });
    abandon(repo, CAT, args);
    assert.doesNotMatch(repo.commit(BOB).stderr, /warning/);
    repo.assertState({ committed: TWO });
    abandon(repo, CAT, args);
    repo.commit(ANN);
    repo.assertState({ committed: TWO });
  });
}

test("a partly staged list file keeps its draft unstaged", () => {
  const repo = Repo.hooked();
  repo.write("AUTHORS.md", `${ONE}staged\n`).git("add", "AUTHORS.md");
  repo.write("AUTHORS.md", `draft\n${ONE}staged\n`).commit(BOB);
  repo.assertState({
    committed: `${TWO}staged\n`,
    disk: `draft\n${TWO}staged\n`,
    status: " M AUTHORS.md",
  });
});

test("edits by hand inside the list are left alone, with a warning", () => {
  const repo = Repo.hooked();
  const edited = page("Ann One", "My Cat");
  assert.match(
    repo.write("AUTHORS.md", edited).commit(BOB).stderr,
    /warning: AUTHORS\.md has uncommitted edits/,
  );
  repo.assertState({ committed: TWO, disk: edited, status: " M AUTHORS.md" });
  assert.match(repo.commit(CAT, ["-a"]).stderr, /warning: AUTHORS\.md has uncommitted edits/);
  assert.equal(repo.committed(), edited);
});

test("an unstaged mailmap, configuration or package.json plays no part", () => {
  const repo = Repo.hooked({ files: { ".mailmap": "", "package.json": "{}" } });
  repo.write(".mailmap", "Wrong <ann@example.org>\n").write(".mdauthorsrc", "format: classic\n");
  repo.write("package.json", '{"author": "Wrong <bob@example.org>"}').commit(BOB);
  repo.assertState({ committed: TWO, status: " M .mailmap\n M .mdauthorsrc\n M package.json" });
});

test("what `update` made from an unstaged mailmap stays in the work tree", () => {
  const repo = Repo.hooked({ files: { ".mailmap": "" } });
  repo.write(".mailmap", "Annie <ann@example.org>\n").ok();
  assert.equal(repo.commit(ANN).stderr, "");
  repo.assertState({ committed: ONE, disk: page("Annie"), status: " M .mailmap\n M AUTHORS.md" });
  repo.commit(ANN, [".mailmap"]);
  repo.assertState({ committed: page("Annie") });
});

test("a JavaScript configuration with unstaged changes is not run for the commit", () => {
  const repo = Repo.hooked({ files: { ".mdauthorsrc.mjs": "export default {};" } });
  repo.write(".mdauthorsrc.mjs", 'export default { format: "classic" };');
  assert.match(repo.commit(ANN).stderr, /\.mdauthorsrc\.mjs has unstaged changes/);
  assert.equal(repo.committed(), ONE);
});

test("a list that is not tracked is updated, but never staged", () => {
  const repo = Repo.create([ANN]);
  repo.ok("init");
  repo.commit(BOB);
  assert.equal(repo.git("ls-files"), "");
  assert.equal(repo.read("AUTHORS.md"), TWO);
});

test("from a subfolder, and with spaces in paths", () => {
  const file = "my docs/the people.md";
  const repo = Repo.hooked({ name: "my repo", args: [file], files: { "sub dir/a": "1" } });
  repo.write("sub dir/a", "2").commit(BOB, ["a"], { cwd: "sub dir" });
  repo.assertState({ file, committed: TWO });
  assert.equal(repo.git("check-attr", "merge", file), `${file}: merge: md-authors`);
});

test("a linked worktree, also when the hook changes into a subfolder", () => {
  const repo = Repo.hooked({ files: { "sub/a": "1" } });
  const linked = new Repo(join(tempDir(), "linked"));
  repo.git("worktree", "add", "-q", "-b", "side", linked.dir);
  linked.change(BOB, "a");
  linked.assertState({ committed: TWO });
  repo.edit(".git/hooks/pre-commit", (text) => text.replace("\n", "\ncd sub\n"));
  linked.change(CAT, "a");
  linked.assertState({ committed: page("Ann One", "Bob Two", "Cat Three") });
  repo.assertState({ committed: ONE });
});

test("a submodule", () => {
  const parent = Repo.create([CAT]);
  parent.git("submodule", "-q", "add", Repo.hooked().dir, "lib");
  const inner = new Repo(parent.path("lib"));
  inner.ok("init");
  inner.change(BOB, "a");
  inner.assertState({ committed: TWO });
});

test("a sparse checkout that leaves the list and the mailmap out", () => {
  const file = "docs/AUTHORS.md";
  const repo = Repo.hooked({
    args: [file],
    files: { "src/a": "1", ".mailmap": `${BOB} <b@example.org>\n` },
  });
  repo.git("sparse-checkout", "set", "--no-cone", "/src", "/.mdauthorsrc");
  repo.change("b <b@example.org>", "src/a");
  assert.deepEqual(
    [repo.committed(file), repo.staged(file), repo.has(file), repo.status()],
    [TWO, TWO, false, ""],
  );
  repo.ok("check");
  repo.clone().ok("check");
});

test("core.autocrlf", () => {
  const repo = Repo.hooked().clone("-c", "core.autocrlf=true");
  repo.ok("init");
  repo.commit(BOB);
  repo.assertState({ committed: TWO, disk: TWO.replaceAll("\n", "\r\n") });
});

test("a shallow clone only adds, and the full history agrees", () => {
  const origin = Repo.hooked();
  origin.commit(BOB);
  const shallow = origin.clone("--depth=1");
  shallow.ok("init");
  shallow.commit(CAT);
  shallow.assertState({ committed: page("Ann One", "Bob Two", "Cat Three") });
  origin.git("pull", "-q", shallow.dir, "main");
  origin.ok("check");
});

test("the hook stands down in a rebase, and with MD_AUTHORS_SKIP=1", () => {
  const repo = Repo.hooked();
  repo.commit(BOB, [], { env: { MD_AUTHORS_SKIP: "1" } });
  assert.equal(repo.committed(), ONE);
  repo.must("git", ["rebase", "-i", "HEAD~"], { env: { GIT_SEQUENCE_EDITOR: "echo break >" } });
  repo.commit(CAT);
  assert.equal(repo.committed(), ONE);
});

test("a problem of ours is one line of warning, and the commit goes through", () => {
  const repo = Repo.hooked();
  const problems = [
    [".mdauthorsrc", "nope: 1\nlimit: x"],
    [".mdauthorsrc", "format: '{x'"],
    ["AUTHORS.md", "<!-- authors -->\n"],
    ["AUTHORS.md", "none\n"],
  ];
  for (const [file, text] of problems) {
    assert.match(repo.change(BOB, file, text).stderr, /^md-authors-hook: warning: [^\n]+\n$/);
    assert.equal(repo.committed(file), text);
    repo.git("reset", "-q", "--hard", "HEAD~");
  }
  assert.match(
    new Repo(tempDir()).ok("hook", "pre-commit").stderr,
    /^[^\n]*not in a git repository[^\n]*\n$/,
  );
});

test("a draft with an unclosed block does not keep the commit from being right", () => {
  const repo = Repo.hooked();
  const draft = `${block()}<!-- authors -->\n`;
  assert.match(repo.write("AUTHORS.md", draft).commit(BOB).stderr, /never closed/);
  repo.assertState({ committed: TWO, disk: draft, status: " M AUTHORS.md" });
});

test("a locked index or a read-only file changes nothing, and the next run succeeds", () => {
  const repo = Repo.hooked();
  repo.commit(BOB, ["--no-verify"]);
  repo.write(".git/index.lock", "");
  assert.match(repo.ok("hook", "pre-commit").stderr, /^[^\n]*index\.lock[^\n]*\n$/);
  rmSync(repo.path(".git/index.lock"));
  chmodSync(repo.path("AUTHORS.md"), 0o444);
  assert.match(repo.commit(BOB).stderr, /AUTHORS\.md is read-only/);
  assert.deepEqual([repo.staged(), repo.read("AUTHORS.md"), repo.status()], [ONE, ONE, ""]);
  chmodSync(repo.path("AUTHORS.md"), 0o644);
  repo.commit(BOB);
  repo.assertState({ committed: TWO });
});

test("a commit with nothing staged fails each time, as without us, and stages nothing", () => {
  const repo = Repo.hooked({ files: { a: "1\n" } }).write("a", "2\n");
  const assertFailsTwice = (author, ...args) => {
    for (const _try of [1, 2])
      assert.equal(repo.as(author, ["commit", "-m", "x", ...args]).status, 1);
    assert.equal(repo.status(), " M a");
  };
  assertFailsTwice(BOB);
  assertFailsTwice(BOB, "AUTHORS.md");
  assertFailsTwice(BOB, "-m", "--allow-empty");
  repo.import([CAT]);
  assertFailsTwice(ANN);
});

test("a caller whose title ends in /git is not taken for git", () => {
  const repo = Repo.hooked();
  const caller = `process.title = "npm run x ../git";
    child_process.execFileSync(process.execPath, [process.argv[1], "hook", "pre-commit"]);`;
  const env = { GIT_AUTHOR_NAME: "Bob Two", GIT_AUTHOR_EMAIL: "bob@example.org" };
  repo.must(process.execPath, ["-e", caller, BIN], { env });
  assert.equal(repo.staged(), TWO);
});

test("a commit on a branch that is older than init is silent, even where a list was", () => {
  for (const files of [{}, { "README.md": page("Someone Else") }]) {
    const repo = Repo.create([{ author: ANN, files: { a: "1\n", ...files } }]);
    repo.git("branch", "old");
    repo.ok("init");
    repo.git("add", "-A");
    repo.commit(ANN);
    repo.git("switch", "-q", "old");
    assert.equal(repo.change(BOB, "b").stderr, "");
    assert.equal(
      repo.must("git", ["pull", "-q", repo.clone().import([CAT]).dir, "old"]).stderr,
      "",
    );
    assert.deepEqual([repo.git("diff", "--name-only", "main...old"), repo.status()], ["b", ""]);
  }
});
