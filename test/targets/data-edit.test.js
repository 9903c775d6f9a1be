import assert from "node:assert/strict";
import { test } from "node:test";
import { withJsonValue } from "../../dist/syntax/json-edit.js";
import { withTrue } from "../../dist/syntax/sequence.js";
import { withYamlKey, withYamlLines } from "../../dist/syntax/yaml-edit.js";
import { UTF_8 } from "../../dist/util/text/encoding.js";
import { ANN, Repo } from "../support/repo.js";

test("an entry is not added if that would change the value of another entry", () => {
  // The blank line is part of the address, and the new entry would go above it.
  const text = "authors:\n  - name: The Lab\n    address: |+\n      1 Main St\n\ntitle: Tool\n";
  const repo = Repo.create([ANN])
    .write("CITATION.cff", text)
    .write(".mdauthorsrc", "files: [CITATION.cff]\n");
  repo.refuses(
    /CITATION.cff:1: this list is laid out in a way that a new entry would spoil/,
    "update",
  );
  assert.equal(repo.read("CITATION.cff"), text);
});

test("a key is not set or removed if the result would not read as intended", () => {
  const file = (text) => ({ path: "a", text, syntax: "yaml", encoding: UTF_8 });
  const edits = [
    () => withYamlKey(file("branch: &name main\nheading: *name\n"), "branch", "next"),
    () => withYamlKey(file("<<: { branch: main }\n"), "branch", undefined),
    () => withJsonValue(file('{ "branch": "a", "branch": "b" }'), { keys: ["branch"], value: "c" }),
    () => withTrue(file("include: &no false\nbots: *no\n"), ["include"]),
  ];
  for (const edit of edits) assert.throws(edit, { message: "a cannot be edited safely." });
});

test("no lines are inserted that would hide the keys of a merge", () => {
  const text = "base: &base\n  commands: { lint: 1 }\npre-commit:\n  <<: *base\n";
  const insert = (old, lines, { at, indent }) =>
    old
      .split("\n")
      .toSpliced(at, 0, ...lines.map((line) => indent + line))
      .join("\n");
  const add = (hook) =>
    withYamlLines({ path: "a", text }, { keys: [hook, "commands", "ours"], value: 2 }, insert);
  assert.equal(add("pre-commit"), undefined);
  assert.match(add("post-merge"), /\npost-merge:\n {2}commands:\n {4}ours: 2$/);
});
