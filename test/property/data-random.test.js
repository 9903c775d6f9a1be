import assert from "node:assert/strict";
import { test } from "node:test";
import { parse, stringify } from "yaml";
import { DEFAULTS } from "../../dist/config/keys.js";
import { matchEntries } from "../../dist/matching/match.js";
import { targetOf } from "../../dist/targets/registry.js";
import { UTF_8 } from "../../dist/util/text/encoding.js";
import { onlyInserts } from "../support/data.js";
import { github, peopleOf } from "../support/people.js";
import { seeded, seeds } from "../support/random.js";

const WORDS = [
  "no",
  "On",
  "null",
  "~",
  "007",
  "1e3",
  "0x1F",
  "2024-01-01",
  "1:30",
  ".inf",
  "O'Neil",
  '"Q"',
  "a:",
  "#b",
  "*c",
  "&d",
  "!e",
  "-",
  "?",
  "[f",
  "g}",
  "@h",
  "`i",
  "%j",
  "|",
  "k\\n",
  "Zoë",
  "李",
  "🎉",
  "=",
  "van",
  "Jr.",
  "l,",
];
const FILES = {
  "CITATION.cff": [
    "authors",
    (given, family) => ({ "family-names": family, "given-names": given }),
  ],
  ".zenodo.json": ["creators", (given, family) => ({ name: `${family}, ${given}` })],
  "codemeta.json": [
    "author",
    (givenName, familyName) => ({ "@type": "Person", givenName, familyName }),
  ],
  "package.json": ["contributors", (given, family) => `${given} ${family} <${given}@example.org>`],
  ".all-contributorsrc": [
    "contributors",
    (login, name) => ({ login, name, contributions: ["bug"] }),
  ],
};

function randomText({ int, pick }, path, value) {
  const text = path.endsWith(".cff")
    ? stringify(value, {
        indent: pick([2, 3, 4]),
        indentSeq: int(2) > 0,
        collectionStyle: pick(["any", "any", "flow"]),
        defaultStringType: pick(["PLAIN", "QUOTE_DOUBLE", "QUOTE_SINGLE", "BLOCK_FOLDED"]),
        defaultKeyType: "PLAIN",
        directives: int(3) === 0,
      }).replace(
        /^( *)(?=- \S+:|title:)/gm,
        (indent) => pick(["", "", "\n", `${indent}# a - b:\n`]) + indent,
      )
    : `${JSON.stringify(value, null, pick([0, 2, 4, "\t"]))}\n`;
  return (int(4) ? text : text.trimEnd()).replaceAll("\n", pick(["\n", "\r\n"]));
}

function listIn(path, text) {
  const config = { ...DEFAULTS, path, append: true, key: FILES[path][0] };
  return targetOf(config).read({ path, text, encoding: UTF_8 }, config)[0];
}

function printed(text, list) {
  return text.slice(0, list.start) + list.print() + text.slice(list.end);
}

function randomCase(seed) {
  const random = seeded(seed);
  const path = random.pick(Object.keys(FILES));
  const [key, entryOf] = FILES[path];
  const old = Array.from({ length: random.int(4) }, (_it, at) => entryOf(`Old${at}`, `Hand${at}`));
  const pairs = [
    ["title", "Widget"],
    ["keywords", ["a", "b"]],
    ["nested", { [key]: [{ name: "Other" }] }],
  ];
  if (old.length > 0 || random.int(2)) pairs.splice(random.int(4), 0, [key, old]);
  const value = Object.fromEntries(pairs);
  const words = [...WORDS];
  const word = () => words.splice(random.int(words.length), 1)[0];
  const identities = Array.from({ length: 2 + random.int(3) }, (_it, at) => ({
    name: Array.from({ length: 1 + random.int(3) }, word).join(" "),
    email: `new${at}@example.org`,
  }));
  const accounts = Object.fromEntries(
    identities.map(({ email }, at) => [email, github(`${at}e1`, `${at}`)]),
  );
  return {
    path,
    key,
    old,
    value,
    text: randomText(random, path, value),
    people: peopleOf(identities, { accounts }),
  };
}

function stringsIn(value) {
  return typeof value === "object"
    ? Object.values(value ?? [null]).flatMap((it) => (it === null ? [it] : stringsIn(it)))
    : [value];
}

test("the parsed file is the old one plus the new entries, whatever the layout and the names", () => {
  for (const seed of seeds(600)) {
    const { path, key, old, value, text, people } = randomCase(seed);
    const after = printed(text, listIn(path, text).withPeople(people));
    const about = `seed ${seed}\n${after}`;
    assert.ok(onlyInserts(text, after), about);
    const readings = path.endsWith(".cff")
      ? ["1.1", "1.2"].map((version) => parse(after, { version }))
      : [JSON.parse(after)];
    for (const parsed of readings) {
      const fresh = parsed[key].slice(old.length);
      assert.deepEqual(parsed, { ...value, [key]: [...old, ...fresh] }, about);
      assert.equal(fresh.length, people.length, about);
      people.forEach(({ name }, at) => {
        const strings = stringsIn(fresh[at]);
        assert.ok(
          strings.every((it) => typeof it === "string" && it !== ""),
          about,
        );
        const kept = name.replace(/"Q"|,/g, "").split(" ");
        assert.ok(
          kept.every((word) => strings.join(" ").includes(word)),
          about,
        );
      });
    }
    assert.deepEqual(matchEntries(listIn(path, after), people).missing, [], about);
  }
});

test("two versions that have each gained people merge into one with both", () => {
  for (const seed of seeds(300)) {
    const { path, key, old, text, people } = randomCase(seed);
    const base = listIn(path, text);
    const [ours, theirs] = [people.slice(0, 1), people].map((own) =>
      listIn(path, printed(text, base.withPeople(own.toReversed()))),
    );
    const merged = printed(text, base.withSource(ours.merge(base, theirs).source));
    assert.equal(parse(merged)[key].length, old.length + people.length, `seed ${seed}\n${merged}`);
    assert.deepEqual(matchEntries(listIn(path, merged), people).missing, [], `seed ${seed}`);
  }
});
