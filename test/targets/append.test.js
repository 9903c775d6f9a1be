import assert from "node:assert/strict";
import { test } from "node:test";
import { update } from "../../dist/index.js";
import { matchEntries } from "../../dist/matching/match.js";
import { MARKDOWN } from "../../dist/render/escape.js";
import { layoutFor } from "../../dist/render/formats.js";
import { looseEntries } from "../../dist/targets/document/entries.js";
import { peopleOf } from "../support/people.js";
import { ANN, BOB, block, Repo } from "../support/repo.js";

const missing = (body, contacts, format = "modern") =>
  matchEntries(looseEntries(body, layoutFor({ format }, MARKDOWN)), peopleOf(contacts)).missing.map(
    ({ name }) => name,
  );

test("one strong clue, or two weak ones, is a hit", () => {
  const ann = [
    "Ánn Marie Öne <ann@example.org>",
    "Ánn Marie Öne <1+ann-1@users.noreply.github.com>",
    "ann <ann@example.org>",
  ];
  const hits = [
    "- ANN ONE, docs",
    "One, Ann M.",
    "- x (<ann@example.org>)",
    "- [x](https://github.com/ann-1)",
    "3. `ann-1`",
    "thanks @ann-1!",
    "- ann-1",
    "- Ann (ann-1) wrote it",
    "- Ann Marie",
  ];
  for (const line of hits) assert.deepEqual(missing(`${line}\n`, ann), [], line);
  const misses = [
    "- Joann Oneil",
    "- Ann Other\n- Some One",
    "- <joann@example.org>",
    "- `ann-12`",
    "- Ann Smith",
  ];
  for (const line of misses) assert.deepEqual(missing(`${line}\n`, ann), ["Ánn Marie Öne"], line);
});

test("other scripts match their romanised form, but not each other's", () => {
  assert.deepEqual(missing("- Ivan Petrov (docs)\n", ["Иван Петров <i@example.org>"]), []);
  assert.deepEqual(missing("- Иван Петров (docs)\n", ["Ivan Petrov <i@example.org>"]), []);
  assert.deepEqual(missing("- 王伟\n", ["王玮 <w@example.org>"]), ["王玮"]);
});

test("someone else's own entry is no mention", () => {
  assert.deepEqual(
    missing("1. Mary Ann Lee\n", ["Mary Ann Lee <m@example.org>", "Ann Lee <a@example.org>"]),
    ["Ann Lee"],
  );
  assert.deepEqual(missing("7. User 2\n", ["User 1 <a@example.org>", "User 2 <b@example.org>"]), [
    "User 1",
  ]);
});

test("a second run adds nobody, in any format", async () => {
  const repo = Repo.create([
    ANN,
    "cher <c@example.org>",
    "root <r1@example.org>",
    "root <r2@example.org>",
    "_*_ <x@example.org>",
    "42 <n@example.org>",
  ]);
  for (const format of [
    "modern",
    "classic",
    "table",
    "avatars",
    "{name}: {commits} ({index})",
    "{name}\\n  {date}\\n\\n",
  ]) {
    repo.write("AUTHORS.md", block());
    const options = { cwd: repo.dir, format, append: true };
    assert.equal((await update(options)).files[0].added.length, 6, format);
    repo.import(["cher <c@example.org>"]);
    assert.equal((await update(options)).files[0].changed, false, format);
  }
});

test("edits stay, and numbers go on", () => {
  const repo = Repo.create([ANN, BOB]).write(
    "AUTHORS.md",
    block("1. Dr. Ann One, founder\n2. A Friend\n"),
  );
  repo.ok("--append");
  assert.equal(
    repo.read("AUTHORS.md"),
    block("1. Dr. Ann One, founder\n2. A Friend\n3. Bob Two\n"),
  );
});

test("a table keeps its own columns and gains the one that a newcomer needs", () => {
  const repo = Repo.create([ANN, "Bob Two <2+bob@users.noreply.github.com>"]);
  repo
    .write("AUTHORS.md", block("| Role | Name |\n| - | - |\n| a \\| b | Ann One |\n"))
    .ok("-a", "-f", "table");
  const rows = [
    "| Role   | Name        | GitHub                             |",
    "| ------ | ----------- | ---------------------------------- |",
    "| a \\| b | Ann One     |                                    |",
    "|        | **Bob Two** | [**@bob**](https://github.com/bob) |",
  ];
  assert.equal(repo.read("AUTHORS.md"), block(`${rows.join("\n")}\n`));
});
