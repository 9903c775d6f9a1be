import assert from "node:assert/strict";
import { test } from "node:test";
import { loadGraph, saveGraph } from "../../dist/history/graph-file.js";
import { trackedPathMatcher } from "../../dist/history/pathspec.js";
import { collectAuthors } from "../../dist/index.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, BOB, CAT, DAN, page, Repo } from "../support/repo.js";

const commit = (author, ...files) => ({
  author,
  files: Object.fromEntries(files.map((file) => [file, author])),
});
const history = [
  commit(ANN, "README.md"),
  commit(BOB, "docs/a.md"),
  commit(CAT, "docs/deep/er/B.md"),
  commit(DAN, "app/[id]/page.js"),
];

test("paths take globs, braces and git's magic", async () => {
  const repo = Repo.create(history);
  for (const [paths, expected] of [
    [["**/*.md"], "Ann Bob Cat"],
    [["*.md"], "Ann"],
    [["docs/**/?.md"], "Bob Cat"],
    [["docs/**/[[:upper:]].md"], "Cat"],
    [["docs/*"], "Bob Cat"],
    [["{app,docs/deep}/**"], "Cat Dan"],
    [["app/[id]"], "Dan"],
    [["docs\\deep"], "Cat"],
    [["docs", ":!docs/deep"], "Bob"],
    [[":(exclude)**/*.md"], "Dan"],
    [[":(glob,icase)**/b.MD", ":/app"], "Cat Dan"],
    [[":(literal)*.md"], ""],
  ]) {
    const people = await collectAuthors({ cwd: repo.dir, paths });
    assert.equal(people.map(({ name }) => name.slice(0, 3)).join(" "), expected, String(paths));
  }
});

test("a glob matches the files that git's does, and all that is in a folder", () => {
  const files = ["a", "ab", "b.c", "]", "d/a", "d/b-", "d/d/a", "d/e/d/ab", "e/d/b.c"];
  const repo = Repo.create([commit(ANN, ...files)]);
  const pieces = [
    "a",
    "b",
    "d",
    "?",
    "*",
    "*",
    ".c",
    "[a-d]",
    "[!a]",
    "[]a]",
    "[b-]",
    "[[:alpha:]]",
  ];
  let matched = 0;
  for (const seed of seeds(150)) {
    const { int, text } = seeded(seed);
    const name = () => (int(3) ? text(pieces, 2).replace(/\*+/g, "*") : "**");
    const glob = Array.from({ length: 1 + int(3) }, name).join("/");
    // Where a whole folder matches, git finds its files by this second pattern only.
    const pathspecs = [glob, `${glob}/**/*`].map((it) => `:(glob)${it}`);
    if (/\*\*$/.test(glob)) pathspecs.pop();
    const expected = repo
      .git("ls-files", "--", ...pathspecs)
      .split("\n")
      .filter(Boolean);
    const match = trackedPathMatcher([glob]);
    assert.deepEqual(files.filter((file) => match(file).length > 0).sort(), expected, glob);
    if (expected.length > 0) matched++;
  }
  assert.ok(matched > 50, String(matched));
});

test("a commit counts at once, and a path that nothing touches is named", () => {
  const repo = Repo.hooked({ files: { ".mdauthorsrc": 'paths: ["**/*.md", "*.rst"]\n' } });
  repo.change(CAT, "a/b/c.js");
  repo.change(BOB, "a/b/c.md");
  repo.assertState({ committed: page("Ann One", "Bob Two") });
  for (const command of ["check", "--pipe"])
    assert.match(repo.ok(command).stderr, /^[^\n]*warning: no commit touches "\*\.rst" of "paths"/);
});

test("an index from when ** was one folder deep is not trusted", () => {
  const repo = Repo.create(history).write(".mdauthorsrc", 'paths: ["**/*.md"]\n');
  const { stdout } = repo.ok("--pipe");
  const file = repo.path(".git/md-authors-hook/history");
  const graph = loadGraph(file, { tips: [repo.git("rev-parse", "HEAD")], shallow: [] });
  Object.assign(graph.facts, { gitGlobs: undefined, scopes: [[], []] });
  saveGraph(file, graph);
  assert.equal(repo.ok("--pipe").stdout, stdout);
});
