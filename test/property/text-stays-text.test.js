import assert from "node:assert/strict";
import { test } from "node:test";
import { format as prettier } from "prettier";
import { remark } from "remark";
import remarkGfm from "remark-gfm";
import { MARKDOWN } from "../../dist/render/escape.js";
import { layoutFor } from "../../dist/render/formats.js";
import { github, peopleOf } from "../support/people.js";
import { seeded, seeds } from "../support/random.js";
import { block, page, Repo } from "../support/repo.js";

const PIECES = [
  ..."\\`*_{}[]()<>#+-.!|~&$:=\"'/@; ",
  " ",
  "a",
  "B",
  "1",
  "1. ",
  "é",
  "山",
  "😀",
  "&amp;",
  "&#35;",
  "**",
  "__",
  "```",
  "<b>",
  "<!-- endauthors -->",
  "www.example.org",
  "https://example.org",
  "a@example.org",
  "javascript:x",
  "[a](b)",
  "[^1]",
  "[ ]",
  "---",
];

const parser = remark().use(remarkGfm);
const textOf = (node) => node.value ?? node.children?.map(textOf).join("") ?? "";
const all = (node, type) => [
  ...(node.type === type ? [node] : []),
  ...(node.children ?? []).flatMap((child) => all(child, type)),
];
const typesIn = (node) => [node.type, ...(node.children ?? []).flatMap(typesIn)];
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&" };

function randomPeople(seed) {
  const { text } = seeded(seed);
  return [0, 1, 2].map((at) => {
    const email = `p${at}@example.org`;
    const accounts = { [email]: github(text(PIECES, 4).replaceAll(" ", "") || "x", "1") };
    const contributors = [
      { email, url: `https://example.org/${text(PIECES, 4).replaceAll(" ", "")}` },
    ];
    return peopleOf([{ name: text(PIECES, 6), email }], { accounts, contributors })[0];
  });
}

/** The one block between the markers, which must hold nothing but `allowed`. */
function parseList(settings, people, allowed) {
  const text = block(
    layoutFor({ align: "left", formatters: {}, source: "git", ...settings }, MARKDOWN).append(
      "",
      people,
    ),
  );
  const [start, list, end, ...rest] = parser.parse(text).children;
  assert.deepEqual(
    [start.value, end?.value, rest],
    ["<!-- authors -->", "<!-- endauthors -->", []],
    text,
  );
  assert.deepEqual(
    typesIn(list).filter((type) => ![...allowed, "text", "inlineCode"].includes(type)),
    [],
    text,
  );
  return [list, text];
}

test("random names, logins and URLs read as themselves in every format", () => {
  for (const seed of seeds(400)) {
    const people = randomPeople(seed);
    const lists = ["list", "listItem", "paragraph"];
    const [modern, modernText] = parseList({ format: "modern" }, people, lists);
    assert.deepEqual(
      modern.children.map(textOf),
      people.map(({ name, account }) => `${name} ${account.login}`),
      modernText,
    );

    const [classic, classicText] = parseList({ format: "classic" }, people, [...lists, "link"]);
    assert.deepEqual(
      classic.children.map(textOf),
      people.map(({ name, account, email }) => `${name} ${account.login} (${email})`),
      classicText,
    );
    assert.deepEqual(
      all(classic, "link").map(({ url }) => url),
      people.map(({ email }) => `mailto:${email}`),
      classicText,
    );

    const [table, tableText] = parseList({ format: "table", formatters: { url: true } }, people, [
      "table",
      "tableRow",
      "tableCell",
      "strong",
      "link",
    ]);
    const cells = table.children.slice(1).map((row) => row.children.map(textOf));
    assert.deepEqual(
      cells,
      people.map(({ name, account, metadata }) => [name, `@${account.login}`, metadata.url]),
      tableText,
    );
    const hosts = all(table, "link").map(({ url }) => new URL(url).host);
    assert.deepEqual(
      hosts,
      people.flatMap(() => ["github.com", "example.org"]),
      tableText,
    );

    const [{ value: html }] = parseList({ format: "avatars" }, people, ["html"]);
    const shown = [
      ...html.matchAll(
        /<td align="center"><a href="https:[^"<>]*"><img src="https:[^"<>]*" width="64" height="64" alt="([^"<>]*)" \/><\/a><br \/><sub>\1<\/sub><\/td>\n/g,
      ),
    ];
    assert.deepEqual(
      shown.map(([, name]) => name.replace(/&\w+;/g, (entity) => ENTITIES[entity])),
      people.map(({ name }) => name),
      html,
    );
  }
});

test("Prettier leaves random names as they are", async () => {
  for (const seed of seeds(150)) {
    const people = randomPeople(seed).map((person) => ({ ...person, account: undefined }));
    for (const format of ["modern", "table"]) {
      const text = block(
        layoutFor({ format, align: "left", formatters: {}, source: "git" }, MARKDOWN).append(
          "",
          people,
        ),
      );
      assert.equal(await prettier(text, { parser: "markdown" }), text);
    }
  }
});

test("no escape sequence from a name reaches the terminal", () => {
  const repo = Repo.create([
    { author: "Evil\x1b]0;x\x07\x9b31m One <e\x1b[2J@example.org>", message: "\x1b[1m" },
  ]).write("AUTHORS.md", page("\x1b[5mOld"));
  for (const args of [
    ["check"],
    ["-Pf", "classic"],
    ["-Pf", "json"],
    ["explain", "evil"],
    ["shortlog", "--markdown"],
    ["--debug"],
  ]) {
    const { stdout, stderr } = repo.cli(...args);
    assert.match(stdout + stderr, /Evil/);
    assert.doesNotMatch(stdout + stderr, /[^\P{Cc}\n]/u, args.join(" "));
  }
});
