import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "js-yaml";
import { parse } from "yaml";
import { readConfig } from "../../dist/config/load.js";
import { withAppended } from "../../dist/syntax/sequence.js";
import { withYamlKey, yamlLines } from "../../dist/syntax/yaml-edit.js";
import { loadYamlValue } from "../../dist/syntax/yaml-load.js";
import { readYamlTree } from "../../dist/syntax/yaml-read.js";
import { UTF_8 } from "../../dist/util/text/encoding.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, block, Repo } from "../support/repo.js";

const base = Repo.create([{ author: ANN, files: { "AUTHORS.md": block() } }]);

const DATES = ["2024-05-31", "2024-02-30", "2024-05-31T12:00:00+02:00", "2024-5-3 1:00:00.50 -5"];
const WORDS = [
  ...DATES,
  ..."1.0 1. .5 -.5 0o7 +0o7 0b1 -0x1F 007 1_000 1e3 1e999 12:30 .inf -.Inf .NaN".split(" "),
  ..."yes No on OFF y true False null ~ << = v1.2.3 main".split(" "),
];
const PARTS = [..."0179.+-_:eEbox", "0b", "0o", "0x", "inf", "2024-05-31"];
const SIGNS = [..." \n\r\t#:'\"\\,[{*&!|>%@`?a\x7f\x85\xa0\u2028", ": ", "- ", "---"];

function randomTexts(seed, parts) {
  const { text } = seeded(seed);
  return Array.from({ length: 200 }, () => text(parts, 4));
}

/** Only js-yaml drops the sign of "-0". */
const unsigned = (value) => (value === 0 ? 0 : value);

for (const seed of seeds(1)) {
  test(`both parsers give unquoted text the same meaning, seed ${seed}`, async () => {
    const words = [...WORDS, ...randomTexts(seed, PARTS)].filter((it) => !/^-$|:$/.test(it));
    for (const word of words) {
      const file = { path: "a.yml", text: `key: ${word}\n` };
      const { key } = await loadYamlValue(file);
      assert.equal(unsigned(readYamlTree(file).value.key), unsigned(key), word);
    }
  });

  test(`text that we write reads back as that text, seed ${seed}`, async () => {
    for (const word of [
      ...WORDS,
      "a:\nb",
      "a\n\n",
      ...randomTexts(seed, [...PARTS, ...SIGNS, ...SIGNS]),
    ]) {
      const source = (text) => ({ path: "a.yml", text, syntax: "yaml", encoding: UTF_8 });
      const appended = (text) => withAppended(source(text), { keys: ["key"] }, [word]);
      const texts = [
        `${yamlLines({ key: [word] }).join("\n")}\n`,
        withYamlKey(source("key: 1\n\nother: 2\n"), "key", [word]),
        withYamlKey(source("{ other: 2 }\n"), "key", [word]),
        appended("key:\n  - 'a'\n"),
        appended("key:\n  - a\n"),
        appended("key: [a]\n"),
      ];
      for (const text of texts) {
        const values = [await loadYamlValue(source(text)), load(text)];
        // The library's YAML 1.1 takes "." and "e1" for numbers, which that version does not.
        if (!/^[-+]?(?:\._*)?(?:e[-+]?\d+)?$|^[-+]?\._/i.test(word))
          values.push(parse(text, { version: "1.1" }));
        for (const { key } of values) assert.equal(key.at(-1), word, text);
      }
    }
  });
}

test("both parsers read merges, anchors and tags alike", async () => {
  const text = `%YAML 1.1
---
a: &a { x: no, y: 2 }
b: { y: 3, <<: [*a, { x: 4, z: 5 }] }
c: [!!str 1, !!int "0b11", !!float "1", !!null "~", !!bool "true", !!timestamp 2024-05-31]
2024-05-31: *a
`;
  const a = { x: "no", y: 2 };
  const c = ["1", 3, 1, null, true, "2024-05-31"];
  const wanted = { a, b: { x: "no", y: 3, z: 5 }, c, "2024-05-31": a };
  const file = { path: "a.yml", text };
  assert.deepEqual(await loadYamlValue(file), wanted);
  assert.deepEqual(readYamlTree(file).value, wanted);
});

test("an unquoted date in the configuration means what it does in quotes", async () => {
  const repo = base.clone();
  const configOf = async (text) =>
    (await readConfig(repo.write("a.yml", text).path("a.yml"))).config;
  const config = (date) =>
    `ignore: [${date}]\nheading: ${date}\npaths: [${date}]\nbefore: ${date}\n` +
    `files: [{ path: ${date} }]\ncontributors: [{ name: ${date}, since: ${date} }]\n`;
  for (const date of DATES)
    assert.deepEqual(await configOf(config(date)), await configOf(config(`"${date}"`)));
  assert.deepEqual(await configOf("branch: 2024-05-31"), { branch: "2024-05-31" });

  for (const [written, since] of [
    ["2024-05-31", "2024-05-31"],
    ["2024-05-31T00:00:00Z", "2024-05-31"],
    ['"2024-05-31T00:00:00Z"', "2024-05-31T00:00:00Z"],
    ["2024-05-31 12:00:00 +2", "2024-05-31T10:00:00.000Z"],
  ]) {
    const text = `since: &day ${written}\nfiles: [{ path: a.md, since: *day }]`;
    assert.deepEqual(await configOf(text), { since, files: [{ path: "a.md", since }] });
  }
});

test("a date in metadata has its column", () => {
  const table = "format: table\nsource: contributors\n";
  const people = "[{ name: Eve, joined: 2024-05-31, seen: 2024-06-01T12:00:00.000Z }]\n";
  const dates = 'joined: new Date("2024-05-31"), seen: new Date("2024-06-01T12:00Z")';
  const repo = base
    .clone()
    .write("people.yml", people)
    .write("people.mjs", `export default [{ name: "Eve", ${dates} }];`);
  for (const contributors of [people, "people.yml", "people.mjs"]) {
    repo.write(".mdauthorsrc", `${table}contributors: ${contributors}`);
    assert.match(repo.ok("-P").stdout, /\*\*Eve\*\* \| 2024-05-31 \| 2024-06-01T12:00:00.000Z \|/);
  }
});

test("init sets up branches whose names look like other values", () => {
  const names = ["2024-05-31", "0b1", "1_000", "yes", "main"];
  const repo = base.clone();
  const flags = names.flatMap((name) => ["--branch", name]);
  repo.ok("init", "--manager", "git", "--since", "2020-01-02", ...flags);
  const text = repo.read(".mdauthorsrc");
  assert.deepEqual(parse(text, { version: "1.1" }).branch, names);
  assert.match(text, /^since: 2020-01-02$/m);
  assert.match(text, /^ {2}- main$/m);
});
