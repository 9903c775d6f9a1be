import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { SLOW } from "../support/environment.js";
import { pathWithoutNode } from "../support/paths.js";
import { ANN, BOB, block, CAT, DAN, page, Repo } from "../support/repo.js";

/** Bob, then Cat, each new on a branch of their own. Ends on main, which is Cat's. */
function twoNewcomers(files = {}, [onSide, onMain] = [], bob = BOB) {
  const repo = Repo.hooked({ files });
  repo.git("switch", "-qc", "side");
  onSide?.(repo);
  repo.git("add", "-A");
  repo.change(bob, "b");
  repo.git("switch", "-q", "main");
  onMain?.(repo);
  repo.git("add", "-A");
  repo.change(CAT, "c");
  return repo;
}

function cleanly(repo, author, ...args) {
  const { status, stdout, stderr } = repo.as(author, args);
  assert.equal(status, 0, stdout + stderr);
  assert.doesNotMatch(stderr, /warning/);
}

test("two newcomers merge without a conflict, and whoever merges is counted", () => {
  const repo = twoNewcomers();
  cleanly(repo, DAN, "merge", "side");
  repo.assertState({ committed: page("Ann One", "Bob Two", "Cat Three", "Dan Four") });
});

for (const backend of ["--merge", "--apply"]) {
  test(`two newcomers rebase without a conflict (${backend})`, () => {
    const repo = twoNewcomers({ ".mdauthorsrc": "sort: name\n" });
    repo.git("switch", "-q", "side");
    repo.change("Abe Zero <abe@example.org>", "z");
    cleanly(repo, BOB, "rebase", backend, "main");
    repo.assertState({ committed: page("Abe Zero", "Ann One", "Bob Two", "Cat Three") });
  });
}

test("a rebase puts the rebased newcomer last, and a cherry-pick too", () => {
  for (const args of [
    ["rebase", "main", "side"],
    ["cherry-pick", "side"],
  ]) {
    const repo = twoNewcomers();
    cleanly(repo, ANN, ...args);
    repo.assertState({ committed: page("Ann One", "Cat Three", "Bob Two") });
  }
});

const SETUPS = {
  "a table": { ".mdauthorsrc": "format: table\n" },
  "a table that is appended to": { ".mdauthorsrc": "format: table\nappend: true\n" },
  avatars: { ".mdauthorsrc": "format: avatars\n" },
  "avatars that are appended to": { ".mdauthorsrc": "format: avatars\nappend: true\n" },
  "a heading": {
    ".mdauthorsrc": "heading: Authors\nformat: table\n",
    "AUTHORS.md": "# Authors\n\nThanks:\n",
  },
  "a whole file": { ".mdauthorsrc": "files: [{ path: AUTHORS.md, whole: true }]\n" },
  "UTF-16": { "AUTHORS.md": Buffer.from(`\ufeff${page()}`, "utf16le") },
};

for (const [name, files] of Object.entries(SETUPS)) {
  test(`${name} merges and rebases`, name === "a table" ? {} : SLOW, () => {
    const repo = twoNewcomers(files, [], "Bob Two <2+bob@users.noreply.github.com>");
    for (const args of [
      ["merge", "side"],
      ["rebase", "main", "side"],
    ]) {
      cleanly(repo, ANN, ...args);
      const text = repo
        .read("AUTHORS.md", name === "UTF-16" ? "utf16le" : "utf8")
        .replace(/alt="[^"]*"/g, "");
      assert.deepEqual(text.match(/Ann One|Bob Two|Cat Three/g).sort(), [
        "Ann One",
        "Bob Two",
        "Cat Three",
      ]);
      assert.equal(repo.status(), "");
      repo.clone().ok("check");
      repo.git("reset", "-q", "--hard", "ORIG_HEAD");
    }
  });
}

test("a mailmap that the other side brings already counts", () => {
  const repo = twoNewcomers({}, [(side) => side.write(".mailmap", "Cathy <cat@example.org>\n")]);
  cleanly(repo, ANN, "merge", "side");
  repo.assertState({ committed: page("Ann One", "Bob Two", "Cathy") });
});

test("in append mode, each side's edits survive", () => {
  const annotate = (side) =>
    side.edit("AUTHORS.md", (text) => text.replace("Ann One", "Ann One, founder"));
  const repo = twoNewcomers({ ".mdauthorsrc": "append: true\n" }, [annotate]);
  cleanly(repo, ANN, "merge", "side");
  repo.assertState({ committed: page("Ann One, founder", "Cat Three", "Bob Two") });
});

test("a conflict in the prose stays one, and the list stays out of it", () => {
  const sign = (word) => (repo) => repo.edit("AUTHORS.md", (text) => `${text}${word}\n`);
  const repo = twoNewcomers({}, [sign("left"), sign("right")]);
  assert.equal(repo.as(ANN, ["merge", "side"]).status, 1);
  const list = page("Ann One", "Bob Two", "Cat Three");
  assert.equal(
    repo.read("AUTHORS.md"),
    `${list}<<<<<<< ours\nright\n=======\nleft\n>>>>>>> theirs\n`,
  );
  repo.change(ANN, "AUTHORS.md", `${list}both\n`);
  repo.assertState({ committed: `${list}both\n` });
});

test("without Node or the package, the merge is git's plain one, and update repairs it", () => {
  const repo = twoNewcomers();
  const conflicted = `# Authors\n\n${block("1. Ann One\n<<<<<<< ours\n2. Cat Three\n=======\n2. Bob Two\n>>>>>>> theirs\n")}`;
  assert.equal(repo.as(ANN, ["merge", "side"], { env: { PATH: pathWithoutNode() } }).status, 1);
  assert.equal(repo.read("AUTHORS.md"), conflicted);
  repo.git("merge", "--abort");
  // After the clone has moved, the package is still found in node_modules.
  repo.git("config", "md-authors-hook.package", "/no/such/folder");
  assert.equal(repo.as(ANN, ["merge", "--no-commit", "side"]).status, 0);
  repo.git("merge", "--abort");
  rmSync(repo.path("node_modules"), { recursive: true });
  assert.equal(repo.as(ANN, ["merge", "side"]).status, 1);
  assert.equal(repo.read("AUTHORS.md"), conflicted);

  repo.ok("--append");
  assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Cat Three", "Bob Two"));
  repo.write("AUTHORS.md", conflicted).ok();
  assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Bob Two", "Cat Three"));
  repo.commit(ANN, ["-a"]);
  repo.assertState({ committed: page("Ann One", "Bob Two", "Cat Three") });
});

test("update counts the commit at whose conflict a rebase has stopped", () => {
  const repo = twoNewcomers();
  repo.git("config", "--remove-section", "merge.md-authors");
  assert.equal(repo.as(ANN, ["rebase", "main", "side"]).status, 1);
  repo.ok();
  repo.git("add", "-A");
  repo.git("rebase", "--continue");
  repo.assertState({ committed: page("Ann One", "Cat Three", "Bob Two") });
});

test("update repairs a conflict under a heading, and refuses one that reaches the prose", () => {
  const repo = Repo.create([ANN, BOB]).write(".mdauthorsrc", "heading: People\nappend: true\n");
  repo
    .write(
      "README.md",
      "# People\n\n1. Ann One\n<<<<<<< a\n2. Bob Two\n||||||| b\n2. Old\n=======\n2. A Friend\n>>>>>>> c\n\nBye.\n",
    )
    .ok();
  assert.equal(repo.read("README.md"), "# People\n\n1. Ann One\n2. Bob Two\n3. A Friend\n\nBye.\n");
  repo.write(
    "README.md",
    "# People\n\n<<<<<<< a\n1. Bob Two\n\nmine\n=======\ntheirs\n>>>>>>> c\n",
  );
  repo.refuses(/README\.md:\d: a merge conflict reaches beyond the list/);
});

test("another clone registers the driver when a hook first runs", () => {
  const origin = Repo.hooked({
    manager: "husky",
    packages: ["husky"],
    files: { "package.json": "{}" },
  });
  const clone = origin.clone();
  clone.link("husky");
  clone.must("npm", ["run", "prepare"]);
  clone.change(BOB, "b");
  origin.change(CAT, "c");
  cleanly(clone, BOB, "pull", "--no-rebase");
  clone.assertState({ committed: page("Ann One", "Bob Two", "Cat Three") });
});

function pullOfUnlisted(config, prepare) {
  const origin = Repo.hooked({ files: { ".mdauthorsrc": config } });
  const clone = origin.clone();
  clone.ok("init");
  origin.commit(BOB, ["--no-verify"]);
  prepare?.(clone);
  return [clone, clone.must("git", ["pull", "-q"]).stderr];
}

test("post-merge updates the work tree only, and the next commit takes it along", () => {
  const [clone, said] = pullOfUnlisted("");
  assert.match(said, /updated AUTHORS\.md: added Bob Two/);
  assert.deepEqual(
    [clone.staged(), clone.read("AUTHORS.md")],
    [page("Ann One"), page("Ann One", "Bob Two")],
  );
  rmSync(clone.path(".git/md-authors-hook"), { recursive: true });
  assert.doesNotMatch(clone.commit(ANN).stderr, /warning/);
  clone.assertState({ committed: page("Ann One", "Bob Two") });
});

test(
  "postMerge: warn and off change nothing, and neither does it touch edits by hand",
  SLOW,
  () => {
    const [warned, warning] = pullOfUnlisted("postMerge: warn\n");
    const [quiet, silence] = pullOfUnlisted("postMerge: off\n");
    assert.match(warning, /AUTHORS\.md is stale/);
    assert.deepEqual([silence, warned.status(), quiet.status()], ["", "", ""]);
    const [edited, said] = pullOfUnlisted("", (clone) => clone.write("AUTHORS.md", page("Mine")));
    assert.match(said, /uncommitted edits/);
    assert.equal(edited.read("AUTHORS.md"), page("Mine"));
  },
);

test("post-merge names the way out of a refused pull, and never one that loses edits", SLOW, () => {
  const [clone, said] = pullOfUnlisted("");
  const [, wayOut] = /refuses a pull.*`git (.*)`/.exec(said);
  const other = clone.clone();
  other.change(ANN, "AUTHORS.md", page("Ann One", "Bob Two", "Cat Three"));
  assert.equal(clone.run("git", ["pull", other.dir, "main"]).status, 1);
  clone.git(...wayOut.split(" "));
  clone.git("pull", other.dir, "main");

  const [, careful] = pullOfUnlisted("", (own) =>
    own.edit("AUTHORS.md", (text) => `${text}Draft.\n`),
  );
  assert.match(careful, /refuses a pull.*commit or stash/);
});

function squashedByAnn(config) {
  const repo = Repo.hooked({ files: { ".mdauthorsrc": config } });
  repo.git("switch", "-qc", "side");
  repo.change(BOB, "b");
  repo.git("switch", "-q", "main");
  repo.git("merge", "--squash", "side");
  return [repo, repo.commit(ANN).stderr];
}

test("a squash that drops its author names them, and an add-only list keeps them", SLOW, () => {
  const [repo, said] = squashedByAnn("");
  assert.match(said, /removed Bob Two/);
  repo.assertState({ committed: page("Ann One") });
  squashedByAnn("append: true\n")[0].assertState({ committed: page("Ann One", "Bob Two") });
});

test("whoever goes with an abandoned commit is named too", () => {
  const repo = Repo.hooked();
  repo.write("b", "").git("add", "b");
  assert.equal(repo.as(BOB, ["commit", "-m", ""]).status, 1);
  assert.match(repo.commit(CAT).stderr, /added Cat Three; removed Bob Two\./);
});
