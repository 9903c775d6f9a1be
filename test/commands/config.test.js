import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DEFAULTS } from "../../dist/config/keys.js";
import { collectAuthors } from "../../dist/index.js";
import { ROOT } from "../support/environment.js";
import { ANN, BOB, block, page, Repo } from "../support/repo.js";

const base = Repo.create([BOB, ANN]);
const names = async (repo) => (await collectAuthors({ cwd: repo.dir })).map(({ name }) => name);

const FORMS = {
  ".mdauthorsrc": "sort: name\n",
  ".mdauthorsrc.json": '{\n  // why\n  "sort": "name", /* too */\n}\n',
  ".config/mdauthorsrc": '// first\n{ "sort": "name" }',
  ".mdauthorsrc.yml": "{ sort: name }",
  "mdauthors.config.mjs": 'export default { sort: "name" };',
  ".mdauthorsrc.cjs": 'module.exports = { sort: "name" };',
  "package.json": '{ "mdauthors": { "sort": "name" } }',
};

for (const [file, text] of Object.entries(FORMS)) {
  test(`${file} is found from a subfolder, and flags beat it`, () => {
    const repo = base.clone().write(file, text).write("sub/x", "");
    assert.equal(repo.ok("-P", { cwd: "sub" }).stdout, "1. Ann One\n2. Bob Two\n");
    assert.equal(repo.ok("-P", "-s", "date").stdout, "1. Bob Two\n2. Ann One\n");
  });
}

test("a mistake names the key and the nearest right one", () => {
  const repo = base.clone();
  const mistakes = [
    ["coauthors: true", /\.mdauthorsrc: unknown key "coauthors"\. Did you mean "coAuthors"\?/],
    ["limit: ten", /"limit" must be a whole number, 0 or more, not "ten"/],
    ["format: {name}", /"format" must be .*put a template in quotes/],
    ["files:\n  - path: a.md\n    headng: X", /"files\[0\]\.headng"\. Did you mean "heading"/],
    ["files: [{format: table}]", /"files\[0\]" needs "path"/],
    ["ignore: ['sha256:abc']", /64 hex digits/],
    ["ignore: [7]", /"ignore\[0\]" must be a name, an address or a login/],
    ["paths: [../x]", /a path inside the repository/],
    ["project: a/../b", /"project" must be owner\/name/],
    ["a: b\n c: [", /\.mdauthorsrc:2: this is not valid YAML/],
    ['{\n"sort" "name"}', /\.mdauthorsrc:2: this is not valid JSON/],
    ["- a", /it must be a set of keys, not a list/],
    ["files: [a.md, ./a.md]", /a\.md more than once/],
  ];
  for (const [text, cause] of mistakes) repo.write(".mdauthorsrc", text).refuses(cause, "check");
  repo.refuses(/configuration .*none\.yml does not exist/, "--config", "none.yml");
});

test("our own words count in any case, and a template keeps its own", () => {
  const repo = base.clone().write("a.md", block());
  repo.write(".mdauthorsrc", "forge: None\nfiles: [{ path: a.md, format: Table, sort: NAME }]\n");
  repo.ok("update");
  assert.match(repo.read("a.md"), /\| \*\*Ann One\*\* \|\n\| \*\*Bob Two/);
  assert.equal(JSON.parse(repo.ok("-Pf", "JSON", "--vcs", "Git").stdout).length, 2);
  assert.equal(repo.ok("-Pf", "Table {name}", "--limit=1").stdout, "Table Bob Two\n");
  const flags = ["--dry-run", "--format", "Avatars", "--manager", "Git", "--since", "Now"];
  assert.match(base.clone().ok("init", ...flags).stdout, /^\+format: avatars$/m);
});

test("a file's own settings beat the general ones, and --config replaces the search", () => {
  const repo = base.clone().write("a.md", page()).write("docs/b.md", block());
  repo.write(
    "other.yml",
    "format: '- {name}'\nfiles:\n  - docs/b.md\n  - { path: a.md, format: modern, limit: 1 }\n",
  );
  repo
    .write(".mdauthorsrc", "broken: [")
    .ok("--config", "../other.yml", "../a.md", { cwd: "docs" });
  assert.deepEqual([repo.read("a.md"), repo.read("docs/b.md")], [page("Bob Two"), block()]);
  repo.ok("--config", "other.yml");
  assert.equal(repo.read("docs/b.md"), block("- Bob Two\n- Ann One\n"));
});

test("metadata comes from strings, modules, data files and package.json", async () => {
  const renamed = { name: "Robert Two", email: "bob@example.org" };
  const sources = [
    { ".mdauthorsrc": "contributors: ['Robert Two <bob@example.org> (https://example.org)']" },
    {
      ".mdauthorsrc": "contributors: people.mjs",
      "people.mjs": `export const contributors = [${JSON.stringify(renamed)}];`,
    },
    {
      ".mdauthorsrc": "contributors: ./p.cjs",
      "p.cjs": `module.exports = [${JSON.stringify(renamed)}];`,
    },
    {
      ".mdauthorsrc": "contributors: p.yml",
      "p.yml": "- { name: Robert Two, emails: [BOB@example.org] }",
    },
    { "package.json": JSON.stringify({ author: renamed, contributors: [null, 3] }) },
  ];
  for (const files of sources) {
    const repo = base.clone();
    for (const [path, text] of Object.entries(files)) repo.write(path, text);
    assert.deepEqual(await names(repo), ["Robert Two", "Ann One"]);
  }
});

test("source: contributors lists metadata alone, and a filter function decides", async () => {
  const listing = base
    .clone()
    .write(".mdauthorsrc", "source: contributors\ncontributors: [Zed Z, 山田, { name: Amy A }]");
  assert.deepEqual(await names(listing), ["Zed Z", "山田", "Amy A"]);
  const filtered = base
    .clone()
    .write(
      ".mdauthorsrc.mjs",
      'export default { filter: ({ email }) => email !== "bob@example.org" };',
    );
  assert.deepEqual(await names(filtered), ["Ann One"]);
});

test("a missing or throwing module is an error that names it", () => {
  const repo = base.clone().write(".mdauthorsrc", "contributors: people.mjs");
  repo.refuses(/cannot find the contributors module people\.mjs/, "-P");
  repo.write("people.mjs", 'throw new Error("boom");').refuses(/people\.mjs failed: boom/, "-P");
  repo.write("people.mjs", "export default 3;").refuses(/people\.mjs holds no list/, "-P");
  base
    .clone()
    .write("mdauthors.config.mjs", "throw new Error('bang')")
    .refuses(/mdauthors\.config\.mjs: bang/, "-P");
});

test("a malformed handle warns and names the person, and javascript: is never a link", () => {
  const entry = {
    email: "ann@example.org",
    github: "a b",
    twitter: "@",
    mastodon: "ann",
    url: "javascript:alert(1)",
  };
  const repo = base
    .clone()
    .write(".mdauthorsrc", JSON.stringify({ contributors: [entry], formatters: { url: true } }));
  for (const format of ["table", "avatars", "[{name}]({url})"]) {
    const { stdout, stderr } = repo.ok("-P", "-f", format);
    assert.equal(stderr.match(/warning: Ann One: the \w+ value/g).length, 4);
    assert.doesNotMatch(stdout, /javascript|http/);
  }
});

test("the schema and the manual have every key", () => {
  const { properties } = JSON.parse(readFileSync(join(ROOT, "dist/schema.json")));
  const manual = readFileSync(join(ROOT, "docs/configuration.md"), "utf8");
  assert.deepEqual(Object.keys(properties).sort(), ["$schema", ...Object.keys(DEFAULTS)].sort());
  for (const key of Object.keys(DEFAULTS)) assert.ok(manual.includes(`| \`${key}\``), key);
});
