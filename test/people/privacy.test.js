// What someone has hidden, or has asked to have removed, is published nowhere.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { collectAuthors, update } from "../../dist/index.js";
import { MARKDOWN } from "../../dist/render/escape.js";
import { layoutFor } from "../../dist/render/formats.js";
import { json, keeping, onGitHub, settled } from "../support/data.js";
import { LOCK } from "../support/fake-forge.js";
import { peopleOf } from "../support/people.js";
import { ANN, BOB, block, CAT, page, Repo } from "../support/repo.js";

const sha256 = (address) => createHash("sha256").update(address).digest("hex");
const hashed = (address) => `sha256:${sha256(address)}`;

test("an address that metadata gives as a hash is not shown, nor is the login in it", async () => {
  const repo = Repo.create([
    "Ann Former <former@example.org>",
    "Bob Former <Former.Bob@Example.org>",
    onGitHub("Cat Former", 3, "former"),
    "Dan Former <former.dan@example.org>",
    "Dan Four <dan@example.org>",
  ]);
  const contributors = [
    { name: "Ann One", emails: [hashed("former@example.org")] },
    { name: "Bob Two", emails: [`sha256:${sha256("former.bob@example.org").toUpperCase()}`] },
    { name: "Cat Three", emails: [hashed("3+former@users.noreply.github.com")] },
    { name: "Dan Four", emails: [hashed("former.dan@example.org"), "dan@example.org"] },
  ];
  const format = "- {name}{ <{email}>}{ `{login}`}";
  repo.write(".mdauthorsrc", json({ contributors, format })).write("AUTHORS.md", block());
  await settled(repo);
  assert.equal(
    repo.read("AUTHORS.md"),
    block("- Ann One\n- Bob Two\n- Cat Three\n- Dan Four <dan@example.org>\n"),
  );
  for (const args of [
    ["--pipe", "--format", "json"],
    ["mailmap", "suggest"],
  ])
    assert.doesNotMatch(repo.ok(...args).stdout, /former|sha256/i, args.join(" "));
});

test("`ignore` finds a person by any of their addresses, also by its hash in lower case", async () => {
  const repo = Repo.create([ANN, "Ann One <Second@Example.org>", "Bob Two <Bob@Example.org>", CAT]);
  const ignore = ["second@example.org", hashed("bob@example.org")];
  const names = (await collectAuthors({ cwd: repo.dir, ignore })).map(({ name }) => name);
  assert.deepEqual(names, ["Cat Three"]);
});

test("citations and package.json get no address under `disguise`, and never a local one", async () => {
  const ann = { name: "Ann One", email: "ann@example.org" };
  const files = {
    "CITATION.cff": `cff-version: 1.2.0\nauthors:\n  - given-names: Ann\n    family-names: One\n    email: ${ann.email}\n`,
    "codemeta.json": json({ author: [{ givenName: "Ann", familyName: "One", email: ann.email }] }),
    "package.json": json({ contributors: [ann] }),
  };
  const repo = Repo.create([ANN, BOB, "Cat Three <cat@laptop.local>"]);
  for (const disguise of [false, "name at example dot org"]) {
    repo.write(".mdauthorsrc", json({ files: Object.keys(files), disguise }));
    for (const [path, text] of Object.entries(files)) repo.write(path, text);
    await update({ cwd: repo.dir });
    for (const path of Object.keys(files)) {
      assert.match(repo.read(path), /Bob.*Cat/s, path);
      const expected = disguise ? [ann.email] : [ann.email, "bob@example.org"];
      assert.deepEqual(repo.read(path).match(/\w+@[\w.]+/g), expected, path);
    }
  }
});

test("an address is disguised in a table, as a name, and beside disguised addresses", async () => {
  const disguise = "name at example dot org";
  const contributors = [{ name: "bob@example.org", email: "bob@example.org" }];
  const files = [
    { path: "table.md", format: "table", formatters: { email: true }, disguise },
    { path: "names.md", format: "- {name}", disguise, contributors },
    { path: "kept.md", format: "- {name} ({email})", append: true },
  ];
  const repo = Repo.create([ANN, BOB])
    .write("table.md", block())
    .write("names.md", block())
    .write("kept.md", block("- Ann One (ann at example dot org)\n"));
  await settled(repo.write(".mdauthorsrc", json({ files })));
  for (const { path } of files) {
    assert.match(repo.read(path), /bob at example dot org/, path);
    assert.doesNotMatch(repo.read(path), /@/, path);
  }
});

test("`disguise` holds in every column, field and picture, but not for handles and URLs", async () => {
  const name = "bob@example.org";
  const bob = { name, email: name, url: `mailto:${name}`, affiliation: `a@example.org,${name}` };
  const eve = { name: "Eve", mastodon: "@eve@example.org", url: "https://example.org/@eve" };
  const contributors = [bob, { ...eve, include: true }, { ...bob, github: "bob" }];
  const card = `(_value, _key, { email }) => [
    { type: "link", url: "mailto:" + email, children: [{ type: "inlineCode", value: email }] },
    { type: "image", url: "a.png", alt: email },
    { type: "html", value: "<i>" + email + "</i>" },
  ]`;
  const columns = `{ url: true, affiliation: true, card: { format: ${card} } }`;
  const files = {
    "table.md": `format: "table", formatters: ${columns}`,
    "kept.md": `format: "table", formatters: ${columns}, append: true`,
    "fields.md": 'format: "- {reversed} {affiliation?} {url?}"',
    "pictures.md": 'format: "avatars"',
    "links.md": `format: "avatars", contributors: [${json(bob)}]`,
  };
  const entries = Object.entries(files).map(([path, keys]) => `{ path: "${path}", ${keys} }`);
  const shared = `disguise: "name at example dot org", contributors: ${json(contributors)}`;
  const repo = Repo.create([BOB]).write(
    ".mdauthorsrc.mjs",
    `export default { ${shared}, files: [${entries}] };`,
  );
  for (const path of Object.keys(files)) repo.write(path, block());
  await settled(repo);
  for (const path of Object.keys(files)) {
    assert.match(repo.read(path), /bob at example dot org/, path);
    assert.doesNotMatch(repo.read(path), /\b(?:a|bob)@|\(mailto:|"mailto:/, path);
  }
  assert.match(repo.read("table.md"), /\| \*\*bob at example dot org\*\* /);
  assert.match(repo.read("table.md"), /\*\*@eve@example\.org\*\*.*<https:\/\/example\.org\/@eve>/);
  assert.match(repo.read("fields.md"), /^- Eve https:\/\/example\.org\/@eve$/m);
  assert.match(repo.read("pictures.md"), /alt="bob at example dot org"/);
});

test("`disguise` holds for a name or an address that looks like a handle or a URL", () => {
  const shown = (format, fields, disguise = "name at example dot org") => {
    const settings = { format, disguise, align: null, formatters: { email: true }, source: "git" };
    const [person] = peopleOf(["Ann One <ann@example.org>"]);
    return layoutFor(settings, MARKDOWN).append("", [{ ...person, ...fields }]);
  };
  const cases = {
    "@ann@example.org": "@ann at example dot org",
    "ssh://ann@example.org": "ssh://ann at example dot org",
    "ann,@example.org": "ann, at example dot org",
    "ann@;example.org": "ann at ;example dot org",
    "ann@example.org,bob@example.org": "ann at example dot org,bob at example dot org",
  };
  for (const [text, right] of Object.entries(cases)) {
    for (const format of ["{name}", "{reversed}", "table", "avatars"])
      assert.ok(shown(format, { name: text }).includes(right), `${format}: ${text}`);
    assert.equal(shown("{email}", { email: text }), `${right}\n`);
  }
  assert.equal(shown("{email}", { email: "ann@a,example.org" }, "name@HIDDEN"), "ann@HIDDEN\n");
  const url = "https://example.org/a,b@c";
  assert.equal(shown("<{url}>", { metadata: { url } }), `<${url}>\n`);
  for (const email of ["@ann@example.org", "ann @example.org", "ann@ example.org"])
    assert.match(shown("table", { email }), /ann +at +example dot org/, email);
});

test("a table of the metadata has no column of addresses unless one is asked for", async () => {
  const contributors = [{ name: "Ann One", email: "ann@example.org", team: "Docs" }];
  const entry = { format: "table", source: "contributors" };
  const repo = keeping("AUTHORS.md", block(), { entry, contributors });
  await settled(repo);
  assert.match(repo.read("AUTHORS.md"), /Ann One.*Docs/);
  assert.doesNotMatch(repo.read("AUTHORS.md"), /example/);
});

test("the lock forgets the name of someone who is ignored, and a withheld login is not shown", async () => {
  const line = (address, account) => `${sha256(address)} github github.com ${account}\n`;
  const lock = (...lines) => `md-authors-hook lock 1\n${lines.sort().join("")}`;
  const addresses = ["ann@example.org", "other@example.org"];
  const repo = Repo.create(["ann <ann@example.org>", "quokka <other@example.org>", BOB]).write(
    "AUTHORS.md",
    page(),
  );
  const ann = (account) => addresses.map((address) => line(address, account));
  const bob = (account) => line("bob@example.org", account);
  repo.write(LOCK, lock(...ann('1 user aone77 "Ann Private"'), bob('2 user btwo88 "Bob Private"')));

  // Ann's account id ties her two addresses together, and `ignore` knows Bob by his login.
  await settled(repo.write(".mdauthorsrc", "ignore: [ann@example.org, btwo88]\n"));
  assert.equal(repo.read(LOCK), lock(...ann("1 user (withheld)"), bob("2 user btwo88")));

  await settled(repo.write(".mdauthorsrc", ""));
  assert.equal(repo.read("AUTHORS.md"), page("ann", "Bob Two `btwo88`"));
});
