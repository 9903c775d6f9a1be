import assert from "node:assert/strict";
import { chmodSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { BIN, tempDir } from "../support/environment.js";
import { pathWithoutNode } from "../support/paths.js";
import { ANN, BOB, block, CAT, page, Repo } from "../support/repo.js";

const TWO = page("Ann One", "Bob Two");

const EXISTING = {
  sh: '#!/bin/sh\necho "ran $(basename "$0")" >&2\nexit $(cat verdict)\n',
  node: '#!/usr/bin/env node\nconsole.error("ran pre-commit");\nprocess.exit(+require("fs").readFileSync("verdict"));\n',
};

for (const [language, script] of Object.entries(EXISTING)) {
  test(`a hook in ${language} is kept, still decides, and comes back`, () => {
    const repo = Repo.create([ANN])
      .write(".git/hooks/pre-commit", script, 0o755)
      .write("verdict", "0");
    const before = readdirSync(repo.path(".git/hooks"));
    repo.ok("init");
    repo.ok("init");
    repo.git("add", "-A");
    assert.match(repo.commit(BOB).stderr, /added Bob Two\.\nran pre-commit\n$/);
    repo.assertState({ committed: TWO });
    assert.equal(repo.write("verdict", "1").as(BOB, ["commit", "-am", "x"]).status, 1);
    repo.ok("uninstall");
    assert.equal(repo.read(".git/hooks/pre-commit"), script);
    assert.deepEqual(readdirSync(repo.path(".git/hooks")), before);
  });
}

test("core.hooksPath is honoured, and a shared folder leaves other repositories alone", () => {
  const shared = tempDir();
  const [repo, other] = [Repo.create([ANN]), Repo.create([ANN])];
  for (const each of [repo, other]) each.git("config", "core.hooksPath", shared);
  repo.ok("init");
  repo.git("add", "-A");
  repo.commit(BOB);
  repo.assertState({ committed: TWO });
  assert.equal(repo.has(".git/hooks/pre-commit"), false);
  assert.equal(other.commit(BOB).stderr, "");
});

test("a global install is found; without it or Node, one line warns", () => {
  const repo = Repo.hooked();
  rmSync(repo.path("node_modules"), { recursive: true });
  repo.git("config", "md-authors-hook.package", "/no/such/folder");
  assert.equal(
    repo.commit(ANN).stderr,
    "md-authors-hook: skipped, because the package is not installed.\n",
  );
  assert.equal(
    repo.commit(ANN, [], { env: { PATH: pathWithoutNode() } }).stderr,
    "md-authors-hook: skipped, because Node is not on PATH.\n",
  );
  const global = tempDir();
  symlinkSync(BIN, join(global, "md-authors-hook"));
  repo.commit(BOB, [], { env: { PATH: global + delimiter + process.env.PATH } });
  repo.assertState({ committed: TWO });
});

test("init adopts a file with markers and keeps its look, or adds a block to AUTHORS.md", () => {
  const classic = block("- Ann One (<ann@example.org>)\n");
  const adopted = Repo.create([ANN]).write("README.md", classic);
  adopted.ok("init");
  assert.deepEqual([adopted.read("README.md"), adopted.has("AUTHORS.md")], [classic, false]);
  const prose = Repo.create([ANN]).write("AUTHORS.md", "Thanks!");
  prose.ok("init");
  assert.equal(prose.read("AUTHORS.md"), `Thanks!\n\n${block("1. Ann One\n")}`);
  prose.refuses(/\.mdauthorsrc does not list OTHER\.md/, "init", "OTHER.md");
  prose.refuses(/--manager "hooky" is unknown/, "init", "--manager", "hooky");
});

test("doctor passes a sound set-up, and names the fix for each fault", () => {
  const problems = (repo) => {
    const { status, stdout } = repo.cli("doctor");
    assert.equal(status, 1, stdout);
    return stdout.match(/^problem.*\n.*/gm).join("\n");
  };
  const repo = Repo.hooked();
  assert.doesNotMatch(repo.ok("doctor").stdout, /problem/);

  const clone = problems(repo.clone("--depth=1"));
  assert.match(clone, /pre-commit hook is not installed\n.*init/);
  assert.match(clone, /merge driver is not registered.*\n.*init/);
  assert.match(clone, /add-only, because this clone is shallow\n.*--unshallow/);

  chmodSync(repo.path(".git/hooks/pre-commit"), 0o644);
  repo.git("remote", "add", "origin", "https://github.com/octo/demo.git");
  repo.write(".gitattributes", "").commit(CAT, ["--no-verify"]);
  const found = problems(repo);
  for (const fault of [
    /not executable\n.*chmod \+x/,
    /stale\n.*update/,
    /does not give AUTHORS\.md/,
    /forge has not answered/,
  ])
    assert.match(found, fault);
  assert.match(problems(repo.write("AUTHORS.md", "")), /has no authors block\n.*<!-- authors -->/);
  assert.match(problems(repo.write(".mdauthorsrc", "sorts: name")), /unknown key "sorts"/);
});
