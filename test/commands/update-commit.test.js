import assert from "node:assert/strict";
import { test } from "node:test";
import { answer } from "../support/gate.js";
import { ANN, BOB, CAT, DAN, page, Repo } from "../support/repo.js";
import { NO_IDENTITY } from "../support/team.js";

const TWO = page("Ann One", "Bob Two");
const last = (repo, format) => repo.git("log", "-1", `--format=${format}`);
const filesOf = (repo) => repo.git("show", "--name-only", "--format=").split("\n");

test("it commits the list alone, and all other work stays where it was", () => {
  const repo = Repo.hooked().import([BOB]);
  repo.write("work", "staged\n").write("AUTHORS.md", `${page("Ann One")}Staged.\n`);
  repo.write(".mailmap", "Annie <ann@example.org>\n").git("add", "work", "AUTHORS.md");
  repo.edit("AUTHORS.md", (text) => `${text}Draft.\n`);
  const { stderr } = repo.ok("update", "--commit");
  assert.match(stderr, /\.mailmap has changes that are not committed/);
  assert.deepEqual(
    [last(repo, "%an: %B"), filesOf(repo)],
    ["Ann One: Add Bob Two to the authors", ["AUTHORS.md"]],
  );
  repo.assertState({
    committed: TWO,
    staged: `${TWO}Staged.\n`,
    disk: `${TWO}Staged.\nDraft.\n`,
    status: "MM AUTHORS.md\nA  work\n?? .mailmap",
  });

  const head = last(repo, "%H");
  assert.match(repo.ok("update", "--commit").stderr, /nothing to commit/);
  assert.equal(last(repo, "%H"), head);
});

test("it takes along what an earlier update wrote, the lock too", () => {
  const repo = Repo.hooked().import([BOB]);
  repo
    .write(".mdauthors.lock", `md-authors-hook lock 1\n${answer("bob@example.org", "bob")}\n`)
    .ok();
  repo.ok("update", "--commit");
  assert.deepEqual(filesOf(repo), [".mdauthors.lock", "AUTHORS.md"]);
  repo.assertState({ committed: page("Ann One", "Bob Two `bob`") });
});

test("the message names everyone who comes or goes", () => {
  const repo = Repo.hooked().import([BOB, CAT, DAN]);
  repo.write("AUTHORS.md", page("Ann One", "A Stranger")).commit(ANN, ["-a", "--no-verify"]);
  repo.ok("update", "--commit");
  assert.equal(
    last(repo, "%B"),
    "Add Bob Two, Cat Three and 1 other to the authors\n\nAdded\n- Bob Two\n- Cat Three\n- Dan Four\n\nRemoved\n- A Stranger",
  );
});

for (const [who, env, author] of [
  ["nobody", NO_IDENTITY, "md-authors-hook[bot]"],
  [
    "a newcomer",
    { GIT_AUTHOR_NAME: "Cat Three", GIT_AUTHOR_EMAIL: "cat@example.org" },
    "Cat Three",
  ],
]) {
  test(`run by ${who}, its own commit leaves the list right, with counts and bots too`, () => {
    const files = { ".mdauthorsrc": "bots: true\nformat: '- {name} {commits}'\n" };
    const repo = Repo.hooked({ files }).import([BOB]);
    repo.git("switch", "-q", "--detach");
    repo.ok("update", "--commit", { env });
    assert.equal(last(repo, "%an"), author);
    assert.equal(repo.committed().includes(author), author === "Cat Three");
    repo.clone().ok("check");
    assert.match(repo.ok("update", "--commit", { env }).stderr, /nothing to commit/);
  });
}

test("where it cannot commit, it says why and changes nothing", () => {
  const fresh = Repo.create();
  fresh.refuses(/no commit yet/, "update", "--commit");
  fresh.import([ANN]).ok("init");
  fresh.refuses(/AUTHORS\.md has never been committed/, "update", "--commit");

  const repo = Repo.hooked().import([BOB]);
  const head = last(repo, "%H");
  repo.refuses(/contradict/, "update", "--commit", "--pipe");
  repo.git("config", "commit.gpgSign", "true");
  repo.git("config", "gpg.program", "false");
  repo.refuses(/gpg failed/, "update", "--commit");
  repo.git("config", "commit.gpgSign", "false");
  repo.write(".git/index.lock", "").refuses(/index\.lock/, "update", "--commit");
  repo.write(".git/MERGE_HEAD", `${head}\n`).refuses(/under way/, "update", "--commit");
  assert.deepEqual([last(repo, "%H"), repo.status()], [head, ""]);
});
