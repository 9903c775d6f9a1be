import assert from "node:assert/strict";
import { test } from "node:test";
import { TEMPLATE_FIELDS } from "../../dist/render/template-parse.js";
import { tempDir } from "../support/environment.js";
import { ANN, Repo } from "../support/repo.js";

const nowhere = new Repo(tempDir());

test("all help fits 80 columns, and names the fields wherever there is --format", () => {
  const overview = nowhere.ok("--help").stdout;
  const commands = overview.split("\n\n")[1].match(/(?<=^ {2})\S+/gm);
  assert.ok(commands.length >= 12);
  for (const help of [overview, ...commands.map((name) => nowhere.ok(name, "--help").stdout)]) {
    for (const line of help.split("\n")) assert.ok(line.length <= 80, line);
    for (const field of /--format FORMAT/.test(help) ? Object.keys(TEMPLATE_FIELDS) : [])
      assert.ok(help.includes(`{${field}}`), field);
  }
});

test("a guess is only offered when it is near", () => {
  nowhere.refuses(/Did you mean --dry-run\?/, "init", "--dry");
  nowhere.refuses(/Did you mean --format\?/, "--fromat", "table");
  nowhere.refuses(/no flag --forge\.\n {2}See /, "explain", "--forge", "none", "ann");
});

test("init and uninstall each print one message", () => {
  const repo = Repo.create([ANN, "Two, Bob <bob@example.org>"]);
  repo.write(".git/hooks/pre-commit", "#!/bin/sh\necho mine\n", 0o755);
  const { stderr } = repo.ok("init");
  assert.match(stderr, /^md-authors-hook: set up for git\.\n(?: {2}.*\n)+$/);
  assert.match(stderr, /Found: +no list.*\n.*Done: .*added Ann One, "Two, Bob"\..*Next: +Commit/s);
  assert.match(stderr, /updated \.git\/hooks\/pre-commit/);
  assert.match(repo.ok("uninstall").stderr, /^md-authors-hook: uninstalled\..*\n(?: {2}.*\n)+$/);
});
