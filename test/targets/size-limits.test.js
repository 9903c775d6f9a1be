import assert from "node:assert/strict";
import { test } from "node:test";
import { ANN, page, Repo } from "../support/repo.js";

const base = Repo.create([{ author: ANN, files: { "AUTHORS.md": page("Ann One") } }]);
const times = (count, make) => Array.from({ length: count }, (_item, at) => make(at));

const addresses = times(5000, (at) => `p${at}@example.org`);
const REPEATED = `  - &one { name: Eve, emails: [${addresses}] }\n${"  - *one\n".repeat(5000)}`;
const nested = (use) =>
  `k0: &k0 { a: 1 }\n${times(12, (at) => `k${at + 1}: &k${at + 1} ${use(`*k${at}`)}\n`).join("")}`;
const NESTED = nested((alias) => `[${times(9, () => alias)}]`);
const MERGED = nested((alias) => `{ <<: [${times(9, () => alias)}] }`);
const LONG = `a: &a ${"x".repeat(100_000)}\nb: [${times(50, () => "*a")}]\n`;
const ENDLESS = "a: &a [*a]\n";
const deep = (count) => `{"a": ${"[".repeat(count)}${"]".repeat(count)}}`;

const TOO_LARGE = "is over the limit of 200,000 values or 4 MiB";
const TOO_DEEP = "is nested too deeply: the limit is 100 levels";

function refuses(files, cause, ...args) {
  const repo = base.clone();
  for (const [path, text] of Object.entries(files)) repo.write(path, text);
  const before = repo.status();
  repo.refuses(new RegExp(`error: ${Object.keys(files)[0]} ${cause}`), ...args);
  assert.equal(repo.status(), before);
}

test("a configuration or metadata that stands for too much is refused", () => {
  for (const [text, cause] of [
    [`contributors:\n${REPEATED}`, TOO_LARGE],
    [NESTED, TOO_LARGE],
    [LONG, TOO_LARGE],
    [ENDLESS, TOO_DEEP],
    [`a: ${deep(150)}`, TOO_DEEP],
    [deep(100_000), TOO_DEEP],
  ]) {
    refuses({ ".mdauthorsrc": text }, cause, "check");
  }
  const config = { ".mdauthorsrc": "contributors: people.yml\n" };
  refuses({ "people.yml": REPEATED, ...config }, TOO_LARGE, "check");
  refuses({ "package.json": deep(100_000) }, TOO_DEEP, "check");
});

test("so is a citation", () => {
  const config = { ".mdauthorsrc": "files: [CITATION.cff]\n" };
  for (const [text, cause] of [
    [`authors:\n${REPEATED}`, TOO_LARGE],
    [MERGED, TOO_LARGE],
    [ENDLESS, TOO_DEEP],
    [deep(20_000), TOO_DEEP],
  ]) {
    refuses({ "CITATION.cff": text, ...config }, cause, "check");
  }
});

test("the file of another tool is named", () => {
  for (const [path, ...args] of [
    [".pre-commit-config.yaml"],
    ["lefthook.yml"],
    [".lintstagedrc.yml", "--manager", "lint-staged"],
    [".gitlab-ci.yml", "--ci", "gitlab", "--repo", "https://git.example.org/x", "--rev", "v1"],
  ]) {
    refuses({ [path]: NESTED, "package.json": "{}" }, TOO_LARGE, "init", ...args);
  }
  refuses({ ".pre-commit-config.yaml": deep(20_000) }, TOO_DEEP, "init");
  const repo = base.clone().write(".pre-commit-config.yaml", "repos: *none\n");
  const before = repo.status();
  repo.refuses(/error: \.pre-commit-config\.yaml:1: this is not valid YAML \(.*&none\)/, "init");
  assert.equal(repo.status(), before);
});

test("aliases in the usual amounts are fine", () => {
  const hooks = times(300, (at) => `      - { id: h${at}, args: *args }\n`).join("");
  const people = times(300, (at) => `  - { name: P N${at}, affiliation: *lab }\n`).join("");
  const repo = base
    .clone()
    .write(
      ".pre-commit-config.yaml",
      `x: &args [-q]\nrepos:\n  - repo: local\n    hooks:\n${hooks}`,
    )
    .write(".mdauthorsrc", `contributors:\n  - { name: Eve, affiliation: &lab Lab }\n${people}`);
  const source = ["--repo", "https://git.example.org/x", "--rev", "v1"];
  assert.match(repo.ok("init", "--dry-run", ...source).stdout, /^\+.*id: md-authors/m);
});
