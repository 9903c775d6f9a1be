import assert from "node:assert/strict";
import { test } from "node:test";
import { collectAuthors } from "../../dist/index.js";
import { addressHash } from "../../dist/util/text/hash.js";
import { ALL_TESTS, SLOW } from "../support/environment.js";
import { fakeForge, LOCK, run } from "../support/fake-forge.js";
import { ANN, BOB, CAT, page, Repo } from "../support/repo.js";

const ann = { id: 1, login: "aone77", name: "Ann Private" };
const USERS = {
  "ann@example.org": ann,
  "other@example.org": ann,
  "bob@example.org": { id: 2, login: "bob" },
  "second@example.org": { id: 3, login: "second" },
};
const SHORT = "ann <ann@example.org>";

async function lockedProject(t, authors) {
  const repo = Repo.create(authors).write("AUTHORS.md", page());
  repo.git("remote", "add", "origin", "https://github.com/octo/demo.git");
  await fakeForge(t, repo, { users: USERS });
  await run(repo);
  assert.match(repo.read(LOCK), /aone77/);
  return repo;
}

const linesAbout = (repo, address) =>
  repo.read(LOCK).match(new RegExp(`(?<=^${addressHash(address)} ).*`, "gm")) ?? [];

test("update keeps in the lock only what it takes to leave someone out", SLOW, async (t) => {
  const withheld = ["github github.com 1 user (withheld)"];
  const cases = [
    [[SHORT], "ann@example.org", []],
    [[SHORT], "aone77", ["github github.com 1 user aone77"]],
    // Only the account says that the second address is hers, or that the namesake is not she.
    [[SHORT, "quokka <other@example.org>"], "ann@example.org", withheld],
    [[ANN, "Ann One <second@example.org>"], "ann@example.org", withheld, "Ann One `second`"],
  ];
  for (const [authors, pattern, lines, ...others] of cases) {
    const repo = await lockedProject(t, [BOB, ...authors]);
    const whole = repo.read("AUTHORS.md");
    repo.write(".mdauthorsrc", `ignore: [${pattern}]\n`);
    for (const args of ALL_TESTS ? [[], [], ["--refresh"]] : [[]]) {
      await run(repo, ...args);
      assert.deepEqual(linesAbout(repo, "ann@example.org"), lines, `${authors} ${pattern}`);
      assert.equal(repo.read("AUTHORS.md"), page("Bob Two `bob`", ...others));
    }
    repo.ok("check");
    repo.write(".mdauthorsrc", "");
    assert.doesNotMatch(repo.cli("check").stdout, /withheld/);
    await run(repo, "--refresh");
    assert.equal(repo.read("AUTHORS.md"), whole);
  }
});

test("update --commit forgets too", async (t) => {
  const repo = await lockedProject(t, [BOB, SHORT]);
  repo.write(".mdauthorsrc", "ignore: [ann@example.org]\n").git("add", "-A");
  repo.commit(BOB);
  await run(repo, "--commit");
  assert.doesNotMatch(repo.committed(LOCK), /aone77|Private/);
  assert.equal(repo.status(), "");
});

test("the lock keeps someone whom only a flag or one list leaves out", async (t) => {
  const repo = await lockedProject(t, [BOB, SHORT]);
  const lock = repo.read(LOCK);
  await run(repo, "-x", "ann@example.org");
  const files = "files: [{ path: AUTHORS.md, ignore: [ann@example.org] }, ALL.md]\n";
  repo.write(".mdauthorsrc", files).write("ALL.md", page());
  await run(repo);
  await run(repo, "update", "AUTHORS.md");
  assert.equal(repo.read(LOCK), lock);
});

test("-x adds to the setting, wherever that stands", async () => {
  const repo = Repo.create([ANN, BOB, CAT]).write("AUTHORS.md", page());
  for (const config of ["ignore: [Ann One]", "files: [{ path: AUTHORS.md, ignore: [Ann One] }]"]) {
    repo.write(".mdauthorsrc", config).ok("update", "-x", "Bob Two");
    assert.equal(repo.read("AUTHORS.md"), page("Cat Three"));
    repo.ok("update", "-x", "");
    assert.equal(repo.read("AUTHORS.md"), page("Bob Two", "Cat Three"));
  }
  repo.write(".mdauthorsrc", "ignore: [Ann One]");
  const count = async (ignore) => (await collectAuthors({ cwd: repo.dir, ignore })).length;
  assert.deepEqual([await count(["Bob Two"]), await count([])], [1, 3]);
});
