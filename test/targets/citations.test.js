// CITATION.cff, .zenodo.json, codemeta.json and package.json.
import assert from "node:assert/strict";
import { test } from "node:test";
import PackageJson from "@npmcli/package-json";
import { parse } from "yaml";
import { check, update } from "../../dist/index.js";
import { splitName } from "../../dist/util/text/names.js";
import { adopt } from "../support/adopt.js";
import { json, keeping, mergeSides, onGitHub, settled } from "../support/data.js";
import { SLOW } from "../support/environment.js";
import { ANN, BOB, block, CAT, DAN, numbered, passDays, Repo } from "../support/repo.js";

const CFF = "CITATION.cff";
const ORCID = "0000-0002-1825-0097";
const author = (name) =>
  name.replace(/(\S+) (\S+).*/, "  - given-names: $1\n    family-names: $2\n");
const citation = (...names) =>
  `cff-version: 1.2.0\nauthors:\n${names.map(author).join("")}title: Widget\n`;

// In each text, what stands between « and » is inserted for Bob Two.
const LAYOUTS = {
  "a dash on its own line, quotes, and the marks of a document": [
    CFF,
    `# YAML 1.2\n---\nauthors:\n  -\n    family-names: "One"\n    given-names: 'Ann' # lead\n«  -\n    family-names: "Two"\n    given-names: 'Bob'\n»\n# About it\ntitle: >-\n  Folded\n  text\n...\n`,
  ],
  "no indent, a comment in the last entry, CRLF and no last line break": [
    CFF,
    "authors:\r\n- given-names: Ann\r\n  family-names: One\r\n  # orcid: ask her«\r\n- given-names: Bob\r\n  family-names: Two»",
  ],
  "blank lines between entries, anchors, and the authors of other works": [
    CFF,
    "references:\n  - authors:\n      - name: Bob Two\nauthors: &all\n    -   &ann\n        given-names: Ann\n        family-names: One\n\n    -   name: The Widget Team\n«\n    -   given-names: Bob\n        family-names: Two\n»contact:\n  - *ann\n",
  ],
  "entries in braces": [
    CFF,
    "authors:\n  - { given-names: Ann, family-names: One }\n«  - { given-names: Bob, family-names: Two }\n»",
  ],
  "a list in brackets": [
    CFF,
    "authors: [{given-names: Ann, family-names: One}«, { given-names: Bob, family-names: Two }»]\n",
  ],
  "contributors in version 1.3, with addresses": [
    CFF,
    "cff-version: 1.3.0\nauthors:\n  - name: Ann One\ncontributors:\n  - alias: eve\n    email: eve@example.org\n«  - email: bob@example.org\n    given-names: Bob\n    family-names: Two\n»",
  ],
  "Zenodo's creators, with tabs": [
    ".zenodo.json",
    '{\n\t"creators": [\n\t\t{\n\t\t\t"name": "One, Ann"\n\t\t}«,\n\t\t{\n\t\t\t"name": "Two, Bob"\n\t\t}»\n\t],\n\t"version": 1.10\n}',
  ],
  "Zenodo's contributors, one to a line and without commas": [
    ".zenodo.json",
    '{\n  "creators": [{"name": "One, Ann"}],\n  "contributors": [\n    { "type": "Researcher", "name": "Eve Five" }«,\n    { "type": "Researcher", "name": "Bob Two" }»\n  ]\n}\n',
  ],
  "JSON on one line": [".zenodo.json", '{"creators":[{"name":"One, Ann"}«,{"name":"Two, Bob"}»]}'],
  "a lone object": [
    "codemeta.json",
    '{\n  "author": «[»{\n    "type": "Person",\n    "name": "Ann One"\n  }«, {\n    "type": "Person",\n    "name": "Bob Two"\n  }]»\n}\n',
  ],
  "a role among the people": [
    "codemeta.json",
    '{ "author": [{ "@type": "Person", "givenName": "Ann", "familyName": "One" }, { "@type": "Role", "name": "Bob Two" }«, { "@type": "Person", "givenName": "Bob", "familyName": "Two" }»] }',
  ],
  "a package without contributors": [
    "package.json",
    '{\n  "author": "Ann One",\n«  "contributors": [\n    "Bob Two <bob@example.org>"\n  ],\n»  "files": ["a",   "b"]\n}\n',
  ],
  "a package with objects, and a byte-order mark": [
    "package.json",
    '\ufeff{\n    "contributors": [\n        {\n            "name": "annie",\n            "mail": "ann@example.org"\n        }«,\n        {\n            "name": "Bob Two",\n            "email": "bob@example.org"\n        }»\n    ]\n}\n',
  ],
  "an empty list": [
    "package.json",
    '{\n  "author": "Ann One",\n  "contributors": [«\n    "Bob Two <bob@example.org>"\n  »]\n}\n',
  ],
};

for (const [name, [path, text]] of Object.entries(LAYOUTS)) {
  test(`init adds in the neighbours' form: ${name}`, async () => {
    const repo = Repo.create([ANN, BOB]).write(path, text.replace(/«.*?»/gs, ""));
    await adopt(repo, { file: path });
    await settled(repo);
    assert.equal(repo.read(path), text.replace(/[«»]/g, ""));
  });
}

test("such a file is taken only when it is named, and then beside the lists that there are", async () => {
  const files = { [CFF]: citation("Ann One"), "package.json": '{ "contributors": [] }\n' };
  const repo = Repo.create([{ author: ANN, files }, BOB]);
  await adopt(repo);
  await update({ cwd: repo.dir, files: ["*"] });
  assert.deepEqual(
    Object.keys(files).map((it) => repo.read(it)),
    Object.values(files),
  );

  repo.edit(".mdauthorsrc", (text) => text.replace("AUTHORS.md", "$& # the list"));
  assert.match(repo.ok("init", CFF).stderr, /publishes people as authors/);
  assert.match(
    repo.read(".mdauthorsrc"),
    /AUTHORS.md # the list\n {2}- path: CITATION.cff\n {4}key: authors\n/,
  );
  assert.equal(repo.read(CFF), citation("Ann One", "Bob Two"));
  assert.match(repo.read(".gitattributes"), /AUTHORS.md merge=.*\n\/CITATION.cff merge=/);
  assert.match(repo.ok("init", CFF).stderr, /nothing new to commit/);
  repo.refuses(/has CITATION.cff already/, "init", CFF, "--watch");
  repo.refuses(/codemeta.json does not exist/, "init", "codemeta.json");
  repo.refuses(/order of its own/, "init", "package.json", "--sort", "name");
});

test("a citation is never sorted, and newcomers go where the user says", async () => {
  const repo = Repo.create([DAN, BOB, ANN]).write(CFF, citation("Zed Lead", "Sue Senior"));
  repo.write(".mdauthorsrc", "sort: name\n");
  repo.refuses(/nobody called "Sue"/, "init", CFF, "--before", "Sue");
  repo.refuses(
    /version 1.2.0 of the format has no "contributors"/,
    "init",
    CFF,
    "--key=contributors",
  );
  repo.ok("init", CFF, "--before", "Senior, Sue");
  assert.equal(
    repo.read(CFF),
    citation("Zed Lead", "Dan Four", "Bob Two", "Ann One", "Sue Senior"),
  );

  const lead = { name: "One, Ann" };
  const zenodo = keeping(".zenodo.json", json({ creators: [lead] }), {
    entry: { key: "contributors" },
  });
  await settled(zenodo);
  const contributors = [{ name: "Two, Bob", type: "Other" }];
  assert.equal(zenodo.read(".zenodo.json"), json({ creators: [lead], contributors }));
});

test("the parts of a name come from metadata, and each guess is reported", async () => {
  const contributors = [
    {
      email: "bob@example.org",
      familyName: "Sol Mar",
      orcid: `https://orcid.org/${ORCID}`,
      affiliation: "Lab: North",
    },
    { email: "dan@example.org", name: "Four Ways, Dan" },
    { email: "cat@example.org", orcid: "1234" },
  ];
  const authors = [
    "Bob Sol Mar <bob@example.org>",
    DAN,
    "Cat van Three Jr. <cat@example.org>",
    "007 <j@example.org>",
  ];
  const expected = {
    [CFF]: [
      {
        "given-names": "Bob",
        "family-names": "Sol Mar",
        affiliation: "Lab: North",
        orcid: `https://orcid.org/${ORCID}`,
      },
      { "given-names": "Dan", "family-names": "Four Ways" },
      { "given-names": "Cat", "family-names": "van Three", "name-suffix": "Jr." },
      { alias: "007" },
    ],
    ".zenodo.json": [
      { name: "Sol Mar, Bob", affiliation: "Lab: North", orcid: ORCID },
      { name: "Four Ways, Dan" },
      { name: "van Three Jr., Cat" },
      { name: "007" },
    ],
    "codemeta.json": [
      {
        "@id": `https://orcid.org/${ORCID}`,
        givenName: "Bob",
        familyName: "Sol Mar",
        affiliation: { "@type": "Organization", name: "Lab: North" },
      },
      { givenName: "Dan", familyName: "Four Ways" },
      { givenName: "Cat", familyName: "van Three Jr." },
      { name: "007" },
    ].map((fields) => ({ "@type": "Person", ...fields })),
  };
  for (const [path, entries] of Object.entries(expected)) {
    const repo = keeping(path, path === CFF ? "authors: # none\n" : "{}\n", {
      authors,
      contributors,
    });
    const warnings = await settled(repo);
    assert.deepEqual(Object.values(parse(repo.read(path))), [entries]);
    assert.match(
      warnings,
      /2 names are a guess:\n +Cat van Three Jr.: given name "Cat", family name "van Three"\n +007: one word/,
    );
    assert.match(warnings, /the orcid value "1234" is left out/);
  }
});

test("names are split as most are meant", () => {
  for (const [name, expected] of Object.entries({
    "Ann B. One": "Ann B.||One|",
    "Ann de la Cruz Ruiz": "Ann|de la|Cruz Ruiz|",
    "Bob Van Der Two": "Bob||Van Der Two|",
    "Van Two": "Van||Two|",
    "van Two, Bob": "Bob|van|Two|",
    "Cat Three, Jr.": "Cat||Three|Jr.",
    'Dan "Dee" Four (Lab)': "Dan||Four|",
  }))
    assert.equal(Object.values(splitName(name)).join("|"), expected);
  assert.equal(splitName("dan (Lab)"), undefined);
});

test("an entry is someone's by ORCID, alias, address or name, and a namesake's ORCID is not", async () => {
  const authors = [
    { name: "A. N. Other", orcid: `https://orcid.org/${ORCID}` },
    { alias: "btwo", "family-names": "Zwei" },
    { "family-names": "Cat", "given-names": "Three" },
    { name: "Dan Four", orcid: "https://orcid.org/0000-0001-0000-000X" },
    { "given-names": "Eve M.", "family-names": "Five" },
    { "given-names": "Mary Fay", "family-names": "Six" },
  ];
  const repo = keeping(CFF, json({ authors }), {
    authors: [
      ANN,
      onGitHub("Bob Two", 2, "BTwo"),
      CAT,
      DAN,
      "Eve M. Five <e@example.org>",
      "Eve Five <eve@example.org>",
      "Mary Fay Six <m@example.org>",
      "Fay Six <f@example.org>",
    ],
    contributors: [
      { name: "Ann One", orcid: ORCID },
      { name: "Dan Four", orcid: "0000-0001-0000-0001" },
    ],
  });
  const { files, warnings } = await update({ cwd: repo.dir });
  assert.deepEqual(files[0].added, ["Dan Four", "Fay Six"]);
  assert.match(warnings.join(), /Eve Five, as "Eve M. Five"/);
  await settled(repo);
});

test("two namesakes do not become equal entries, which the schema forbids", async () => {
  const authors = [onGitHub("Wei Wang", 1, "wei1"), onGitHub("Wei Wang", 2, "wei2")];
  const repo = keeping(CFF, "authors:\n", { authors });
  await settled(repo);
  const name = { "given-names": "Wei", "family-names": "Wang" };
  assert.deepEqual(parse(repo.read(CFF)).authors, [name, { ...name, alias: "wei2" }]);
});

test("bad input is refused with file and line, and nothing is changed", async () => {
  for (const [path, text, message] of [
    [
      CFF,
      "title: x\nauthors:\n  - name: a\n   b: [\n",
      /^CITATION.cff:[34]: this is not valid YAML/,
    ],
    [CFF, "authors: []\n---\ntitle: x\n", /^CITATION.cff:2: .*second document/],
    [CFF, "authors: []\nauthors: []\n", /^CITATION.cff:2: .*unique/],
    [CFF, "title: x\nauthors: [*nobody]\n", /^CITATION.cff:2: .*nothing above is marked &nobody/],
    [CFF, "title: x\nauthors: Ann One\n", /^CITATION.cff:2: "authors" is text, not a list/],
    [CFF, "title: x\n\nauthors:\n  name: Ann\n", /^CITATION.cff:3: "authors" is a set of keys/],
    [CFF, "contact: &all []\nauthors: *all\n", /^CITATION.cff:2: "authors" is an alias/],
    [CFF, "- name: Ann\n", /^CITATION.cff:1: this is a list, not a set of keys/],
    [CFF, "authors:\n<<<<<<< ours\n", /^CITATION.cff:2: this is a merge conflict/],
    [
      ".zenodo.json",
      '{\n"creators": [\n{"name": "a"},\n]}',
      /^.zenodo.json:4: this is not valid JSON/,
    ],
    [".zenodo.json", '{\n// note\n"creators": []}', /^.zenodo.json:2: this is not valid JSON/],
    [".zenodo.json", "", /^.zenodo.json:1: this is not valid JSON/],
    [".zenodo.json", "[".repeat(200_000), /nested too deeply/],
    ["codemeta.json", '{\n"author": 7}', /^codemeta.json:2: "author" is a number/],
    ["package.json", '{\n\n"contributors": "Ann"}', /^package.json:3: "contributors" is text/],
    [".all-contributorsrc", '{\n"contributors": {}}', /^.all-contributorsrc:2: .* not a list/],
  ]) {
    const repo = Repo.create([{ author: ANN, files: { [path]: text } }]);
    await assert.rejects(adopt(repo, { file: path }), { name: "UserError", message });
    assert.equal(repo.status(), "");
  }
  keeping(CFF, "authors: 1\n").refuses(/CITATION.cff:1: "authors" is a number/, "check");
});

test("a file that breaks its schema is accepted", async () => {
  const text = "extra: 1\nauthors:\n  - Ann One\n  - 7\n  -\n  - family-names: [a]\n";
  const repo = keeping(CFF, text);
  await settled(repo);
  assert.equal(repo.read(CFF), `${text}  - family-names: Two\n    given-names: Bob\n`);
});

test("npm reads our entries as the same people", async () => {
  const authors = [
    ANN,
    "Bob (Bobby) Two <bob@example.org>",
    onGitHub('Cat "C" Thrée', 3, "cat"),
    DAN,
  ];
  const contributors = [{ email: "dan@example.org", url: "https://example.org/dan_(4)" }];
  for (const first of [
    "Eve Five <eve@example.org>",
    { name: "Eve Five", email: "eve@example.org" },
  ]) {
    const text = json({ name: "widget", version: "1.0.0", contributors: [first] });
    const repo = keeping("package.json", text, { authors, contributors });
    await settled(repo);
    const { content } = await PackageJson.prepare(repo.dir);
    assert.deepEqual(JSON.parse(JSON.stringify(content.contributors)).slice(1), [
      { name: "Ann One", email: "ann@example.org" },
      { name: "Bob [Bobby] Two", email: "bob@example.org" },
      { name: 'Cat "C" Thrée' },
      { name: "Dan Four", email: "dan@example.org", url: "https://example.org/dan_%284%29" },
    ]);
  }
});

test("someone who may be in package.json under another form is reported", async () => {
  const text = json({ contributors: ["Robert Two"] });
  const repo = keeping("package.json", text, { authors: [BOB] });
  assert.match(await settled(repo), /Bob Two, as "Robert Two"/);
  assert.equal(repo.read("package.json"), text);
});

test("being listed in package.json changes no other list, then or later", async () => {
  const byHand = "Cat C. Three <cat@example.org>";
  const repo = keeping("package.json", json({ contributors: [byHand] }), {
    authors: ["annie <ann@example.org>", "Bob (Bobby) Two <bob@example.org>", CAT, DAN],
    files: ["package.json", "AUTHORS.md"],
  }).write("AUTHORS.md", block());
  await settled(repo);
  assert.equal(
    repo.read("AUTHORS.md"),
    block(numbered("annie", "Bob (Bobby) Two", "Cat C. Three", "Dan Four")),
  );
  const listed = repo.read("package.json");

  repo.import([ANN]).write(".mailmap", "Dana Four <dan@example.org>\n");
  await update({ cwd: repo.dir, files: ["AUTHORS.md"] });
  assert.equal(
    repo.read("AUTHORS.md"),
    block(numbered("Ann One", "Bob (Bobby) Two", "Cat C. Three", "Dana Four")),
  );
  assert.match(await settled(repo), /the entry "Dan Four" is still there/);
  assert.equal(repo.read("package.json"), listed);
  await assert.rejects(
    check({ cwd: repo.dir, source: "contributors" }),
    /also has people added to that file/,
  );
});

test("a hook lists the newcomer, and stages nothing else of the file", () => {
  const repo = Repo.hooked({ files: { [CFF]: citation("Ann One") }, args: [CFF] });
  repo.edit(CFF, (text) => `${text}# a draft\n`);
  assert.match(repo.commit(BOB).stderr, /Bob Two: given name "Bob", family name "Two"/);
  const committed = citation("Ann One", "Bob Two");
  repo.assertState({ file: CFF, committed, disk: `${committed}# a draft\n`, status: ` M ${CFF}` });
  assert.match(repo.ok("explain", "Bob").stdout, /listed in CITATION.cff: 1 commit/);
  assert.match(
    repo.ok("doctor").stdout,
    /CITATION.cff holds a list under "authors", which is current/,
  );
});

test("branches that add to package.json merge, and so does the list that reads it", SLOW, () => {
  const files = {
    "package.json": json({ version: "1", a: 1, b: 2, author: ANN }),
    "AUTHORS.md": block(),
  };
  const repo = Repo.hooked({ files, args: ["package.json"] });
  const bump = () =>
    repo.change(CAT, "package.json", repo.read("package.json").replace('"1"', '"2"'));
  const merge = mergeSides(repo, () => repo.commit(BOB), bump);
  assert.deepEqual([merge.status, merge.stderr], [0, ""]);
  const committed = json({ version: "2", a: 1, b: 2, author: ANN, contributors: [BOB, CAT] });
  repo.assertState({ file: "package.json", committed });
  assert.equal(repo.committed(), block(numbered("Ann One", "Cat Three", "Bob Two")));
});

test("a merge keeps each side's edits and order, and real contradictions conflict", SLOW, () => {
  const start = citation("Ann One", "Zed Lead", "Sue Senior");
  const edit = (repo, who, from, to) => () =>
    repo.change(who, CFF, repo.read(CFF).replace(from, to));
  const repo = Repo.hooked({ files: { [CFF]: start }, args: [CFF] });
  const [zed, sue] = [author("Zed Lead"), author("Sue Senior")];
  const merge = mergeSides(
    repo,
    edit(repo, BOB, "One\n", "One\n    alias: ann\n"),
    edit(repo, CAT, `One\n${zed}${sue}`, `One\n    affiliation: Lab\n${sue}  # second\n${zed}`),
  );
  assert.equal(merge.status, 0, merge.stdout + merge.stderr);
  const { authors } = parse(repo.committed(CFF));
  assert.deepEqual(
    authors.map((it) => it["given-names"]),
    ["Ann", "Sue", "Zed", "Cat", "Bob"],
  );
  assert.deepEqual(authors[0], {
    "given-names": "Ann",
    "family-names": "One",
    alias: "ann",
    affiliation: "Lab",
  });
  assert.match(repo.committed(CFF), /# second\n {2}- given-names: Zed/);

  repo.git("branch", "-qD", "side");
  const clash = mergeSides(repo, edit(repo, ANN, "Lab", "North"), edit(repo, ANN, "Lab", "South"));
  assert.equal(clash.status, 1);
  assert.match(repo.read(CFF), /North\n=======\n.*South/);
});

test("on another branch hooks write nothing, and the grace forgives who waits", () => {
  const repo = Repo.hooked({
    files: { [CFF]: citation("Ann One") },
    args: [CFF, "--branch", "main"],
  });
  repo.git("checkout", "-qb", "topic");
  assert.match(repo.commit(BOB).stderr, /Bob Two will be listed in CITATION.cff/);
  assert.equal(repo.committed(CFF), citation("Ann One"));
  repo.git("checkout", "-q", "main");
  repo.import([BOB]);
  assert.match(repo.ok("check", "--grace", "30").stderr, /Waiting for the next update: Bob Two/);
  passDays(40);
  repo.import([ANN]);
  assert.match(repo.cli("check", "--grace", "30").stderr, /Bob Two should have been listed/);
  repo.ok("update", "--commit");
  repo.assertState({ file: CFF, committed: citation("Ann One", "Bob Two") });
  repo.edit(CFF, () => citation("Ann One"));
  assert.match(repo.cli("check", "--grace", "30").stderr, /Bob Two was taken out/);
});
