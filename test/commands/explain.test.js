import assert from "node:assert/strict";
import { test } from "node:test";
import { ANN, BOB, Repo } from "../support/repo.js";

const repo = Repo.create([
  ANN,
  "Ann One <1+ann@users.noreply.github.com>",
  "a <old@example.org>",
  BOB,
  "ci[bot] <ci@example.org>",
]);
repo
  .write(".mailmap", "# x\n<ann@example.org> <old@example.org>\n")
  .write(".mdauthorsrc", "ignore: ['bob@*']\n");

test("explain shows identities, what joined them, and where name and login came from", () => {
  const first = repo.git("rev-list", "--max-parents=0", "HEAD").slice(0, 12);
  assert.equal(
    repo.ok("explain", "@ann").stdout,
    `${ANN}
  listed: number 1, 3 commits
  first commit: ${first}, authored 2020-01-02
  name: from their commits
  login: ann on GitHub, from a noreply address
  identities:
    ${ANN}, 1 commit
    Ann One <1+ann@users.noreply.github.com>, 1 commit
      joined by the same name as ${ANN}
    a <old@example.org>, 1 commit
      mapped to a <ann@example.org> by .mailmap:2
      joined by the same address as ${ANN}
  If Ann One <1+ann@users.noreply.github.com> is someone else, put this in the configuration: keepApart: [1+ann@users.noreply.github.com]
`,
  );
});

test("explain says why someone is left out and how to change that", () => {
  assert.match(repo.ok("explain", "bob").stdout, /left out: "ignore" has "bob@\*"\. Remove/);
  assert.match(
    repo.ok("explain", "ci@example.org").stdout,
    /left out: the name has "\[bot\]".*bots: true/,
  );
  const { status, stderr } = repo.cli("explain", "Nobody Here");
  assert.deepEqual([status, /goes by "Nobody Here"/.test(stderr)], [1, true]);
});
