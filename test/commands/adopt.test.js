import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { check, update } from "../../dist/index.js";
import { adopt } from "../support/adopt.js";
import { SLOW } from "../support/environment.js";
import { ANN, BOB, block, CAT, DAN, numbered, page, Repo } from "../support/repo.js";

const EVE = "Eve Five <5+eve5@users.noreply.github.com>";
const team = Repo.create([CAT, ANN, DAN, BOB, EVE]);

/** In `marked`, the lines that begin with "+" are those that `init` must add. */
async function assertAdds(file, marked, base = team) {
  const repo = base.clone().write(file, marked.replace(/^\+.*\n/gm, ""));
  await adopt(repo);
  assert.equal(repo.read(file), marked.replace(/^\+/gm, ""));
  assert.equal(repo.has("AUTHORS.md"), file === "AUTHORS.md");
  assert.equal((await check({ cwd: repo.dir })).ok, true);
  return repo;
}

const SHAPES = {
  "bare lines, in order of arrival": [
    "AUTHORS",
    `${CAT}\nOld Timer <old@example.org>\n${ANN}\n+${DAN}\n+${BOB}\n+Eve Five\n`,
  ],
  "noreply addresses, where the list has them": [
    "AUTHORS.txt",
    `${CAT}\nOld Timer <1+old@users.noreply.github.com>\n${ANN}\n+${DAN}\n+${BOB}\n+${EVE}\n`,
  ],
  "comments, and companies last": [
    "AUTHORS",
    `# Keep this sorted.\n\n# Individuals\n\n${ANN}\n+${BOB}\n${CAT}\n${DAN}\n+Eve Five\n\n# Companies\n\nExample Inc.\nSample Ltd.\n`,
  ],
  "a sentence, a label and bullets": [
    "CONTRIBUTORS.txt",
    "Widget was written by Cat Three.\n\nWith thanks to:\n* Dan Four\n* Ann One\n+* Bob Two\n+* Eve Five\n\nAnd to all who reported bugs.\n",
  ],
  "indented names with notes": [
    "docs/THANKS",
    "Patches:\n    Dan Four\n        (the parser)\n    Ann One\n        (the manual)\n+    Cat Three\n+    Bob Two\n+    Eve Five\n",
  ],
  "a column of addresses": [
    ".github/AUTHORS",
    "Ann One       <ann@example.org>\n+Bob Two       <bob@example.org>\nCat Three     <cat@example.org>\nDan Four      <dan@example.org>\n+Eve Five\n",
  ],
  "disguised addresses": [
    "AUTHORS",
    "Cat Three <cat at example dot org>\nannie <ann at example dot org>\n+Dan Four <dan at example dot org>\n+Bob Two <bob at example dot org>\n+Eve Five\n",
  ],
  "a masked domain, logins and flags": [
    "AUTHORS.md",
    "- Cat Three <cat@MASKED> (gh: @cat3) **R**\n- Ann One <ann@MASKED> (gh: @ann1) **D**\n+- Dan Four <dan@MASKED>\n+- Bob Two <bob@MASKED>\n+- Eve Five (gh: @eve5)\n",
  ],
  "Markdown links, by surname, with a stray": [
    "CONTRIBUTORS.md",
    "# Contributors\n\n- [Zoe Abel](https://github.com/zoe) - Example Lab\n+- [Eve Five](https://github.com/eve5)\n- [Dan Four](https://github.com/dan4)\n- [Ann One](https://example.org/ann)\n- [Cat Three](https://github.com/cat3)\n+- Bob Two\n- [Late Comer](https://github.com/late)\n",
  ],
  "links to addresses": [
    "AUTHORS.markdown",
    "* [Cat Three](mailto:cat@example.org)\n* [Ann One](mailto:ann@example.org)\n+* [Dan Four](mailto:dan@example.org)\n+* [Bob Two](mailto:bob@example.org)\n+* Eve Five\n",
  ],
  "links that are defined below": [
    "AUTHORS.md",
    "- Cat Three ([@cat3])\n- Ann One ([@ann1][ann])\n+- Dan Four\n+- Bob Two\n+- Eve Five ([@eve5](https://github.com/eve5))\n\n[@cat3]: https://github.com/cat3\n[ann]: https://github.com/ann1\n",
  ],
  "an address after a comma": [
    "AUTHORS",
    "Cat Three, cat@example.org\nAnn One, ann@example.org\n+Dan Four, dan@example.org\n+Bob Two, bob@example.org\n+Eve Five\n",
  ],
  "the address first": [
    "AUTHORS",
    "<cat@example.org> Cat Three\n<ann@example.org> Ann One\n+<dan@example.org> Dan Four\n+<bob@example.org> Bob Two\n+Eve Five\n",
  ],
  "the address below": [
    "AUTHORS",
    " Cat Three\n   cat@example.org\n Ann One\n   ann@example.org\n+ Dan Four\n+   dan@example.org\n+ Bob Two\n+   bob@example.org\n+ Eve Five\n",
  ],
  "the login first": [
    "AUTHORS.md",
    "- @cat3 - Cat Three\n- @ann1 - Ann One\n+- Dan Four\n+- Bob Two\n+- @eve5 - Eve Five\n",
  ],
  "names of one word": [
    "AUTHORS",
    "山田太郎\nzed77\n+Cat Three\n+Ann One\n+Dan Four\n+Bob Two\n+Eve Five\n",
  ],
  "AsciiDoc links": [
    "AUTHORS.adoc",
    "= Authors\n\n* https://github.com/cat3[Cat Three]\n* https://github.com/ann1[Ann One]\n+* Dan Four\n+* Bob Two\n+* https://github.com/eve5[Eve Five]\n",
  ],
  "a subsection of the README's credits": [
    "README.md",
    "# Widget\n\n## Credits\n\n### Maintainers\n\n- Cat Three\n\n### Everyone else\n\n- Dan Four\n- Ann One\n+- Bob Two\n+- Eve Five\n\n## Licence\n",
  ],
  "a label in a plain README": [
    "README",
    "It does things.\n\nContributors:\n  Cat Three\n  Ann One\n+  Dan Four\n+  Bob Two\n+  Eve Five\n\nIt is free for all to use.\n",
  ],
  "a loose list": [
    "AUTHORS.md",
    "- **Cat Three**, who began it\n\n- **Ann One**, the manual\n+\n+- **Dan Four**\n+\n+- **Bob Two**\n+\n+- **Eve Five**\n\nThank you!\n",
  ],
  numbers: ["AUTHORS.md", "1. Ann One\n2. Cat Three\n3. Dan Four\n+4. Bob Two\n+5. Eve Five\n"],
  "surnames first": ["AUTHORS", "+Five, Eve\nFour, Dan\nOne, Ann\nThree, Cat\n+Two, Bob\n"],
  "a table with columns of its own": [
    "AUTHORS.md",
    "| Name      | Team | GitHub                           |\n| --------- | ---- | -------------------------------- |\n| Cat Three | core | [@cat3](https://github.com/cat3) |\n| Ann One   | docs | [@ann1](https://github.com/ann1) |\n+| Dan Four  |      |                                  |\n+| Bob Two   |      |                                  |\n+| Eve Five  |      | [@eve5](https://github.com/eve5) |\n",
  ],
  "a column of logins on another site": [
    "AUTHORS.md",
    "| Name | Twitter |\n|---|---|\n| Cat Three | @cat3 |\n| Ann One | @ann1 |\n| Dan Four | |\n| Bob Two | |\n+| Eve Five | |\n",
  ],
  "a section of the README": [
    "README.md",
    "# Widget\n\n## Contributing\n\n1. Fork the project\n2. Make a branch\n\n## Credits\n\n- Cat Three\n- Ann One\n+- Dan Four\n+- Bob Two\n+- Eve Five\n\n## Licence\n\nMIT\n",
  ],
  "reStructuredText with sections": [
    "AUTHORS.rst",
    "=======\nAuthors\n=======\n\nLead\n----\n\n* Cat Three `@cat3 <https://github.com/cat3>`_\n\nContributors\n------------\n\n* Dan Four `@dan4 <https://github.com/dan4>`_\n* Ann One `@ann1 <https://github.com/ann1>`_\n+* Bob Two\n+* Eve Five `@eve5 <https://github.com/eve5>`_\n",
  ],
  "a line block": ["docs/authors.rst", `| ${ANN}\n+| ${BOB}\n| ${CAT}\n| ${DAN}\n+| Eve Five\n`],
  "a section that waits for its first contributor": [
    "AUTHORS.rst",
    `Credits\n=======\n\nDevelopment Lead\n----------------\n\n* ${CAT}\n\nContributors\n------------\n\nNone yet.\n+\n+* ${ANN}\n+* ${DAN}\n+* ${BOB}\n+* Eve Five\n`,
  ],
  "a title alone": [
    "AUTHORS",
    `# The people of Widget\n+${[CAT, ANN, DAN, BOB, EVE].join("\n+")}\n`,
  ],
  "an empty section of the README": [
    "README.md",
    `# Widget\n\n## Contributors\n+\n+1. Cat Three\n+2. Ann One\n+3. Dan Four\n+4. Bob Two\n+5. Eve Five \`eve5\`\n\n## Licence\n`,
  ],
};

for (const [shape, [file, marked]] of Object.entries(SHAPES))
  test(`init adopts ${shape}`, () => assertAdds(file, marked));

test("the configuration says what init has worked out, and the hook goes on from it", () => {
  const list =
    "Maintainers:\n- Mo Keeper\n\nContributors:\n- Ann One <ann at example.org>\n- Cat Three <cat at example.org>\n- Dan Four <dan at example.org>\n";
  const repo = Repo.create([ANN]).write("AUTHORS", list);
  repo.link();
  const { stderr } = repo.ok("init");
  assert.match(
    stderr,
    /Found: +a list of 3 entries in AUTHORS, under "Contributors", sorted by given/,
  );
  const config = repo.read(".mdauthorsrc");
  assert.equal(
    config.replace(/^#.*\n/, ""),
    'files:\n  - path: AUTHORS\n    heading: Contributors\n    append: true\n    format: "- {name}{ <{email}>}"\n    disguise: name at example.org\n    sort: name\n',
  );
  assert.match(repo.read(".gitattributes"), /^\/AUTHORS merge=/m);
  repo.git("add", "-A");
  repo.commit(BOB);
  const committed = list.replace("- Cat", "- Bob Two <bob at example.org>\n- Cat");
  repo.assertState({ file: "AUTHORS", committed });
  assert.match(repo.ok("init").stderr, /nothing new to commit/);
  assert.equal(repo.read(".mdauthorsrc"), config);
});

test("of several files, init takes the one that holds the contributors", SLOW, async () => {
  const many = "Cat Three\nAnn One\nDan Four\n";
  const cases = [
    [{ AUTHORS: "Cat Three\n", CONTRIBUTORS: many }, "CONTRIBUTORS"],
    [{ AUTHORS: many, CONTRIBUTORS: "Cat Three\n" }, "AUTHORS"],
    [{ "AUTHORS.md": "See [the list](lib/AUTHORS).\n", "lib/AUTHORS": many }, "lib/AUTHORS"],
    [{ AUTHORS: `# Authors for copyright purposes.\n${many}`, CONTRIBUTORS: many }, "CONTRIBUTORS"],
    [{ AUTHORS: "Cat Three wrote this.\n", THANKS: many }, "THANKS"],
    [
      {
        AUTHORS: many,
        THANKS: "Bob Two\nHal Helper\nIda Helper\nJo Helper\nKim Helper\nLu Helper\n",
      },
      "AUTHORS",
    ],
    [
      { "AUTHORS.rst": "* Cat Three\n", "docs/authors.rst": ".. include:: ../AUTHORS.rst\n" },
      "AUTHORS.rst",
    ],
    [{ AUTHORS: many, "README.md": "## Authors\n\n- Cat Three\n- Ann One\n" }, "AUTHORS"],
    [
      { "README.md": "## Thanks\n\n- Some Library\n\n## Maintainers\n\n- Cat Three\n" },
      "AUTHORS.md",
    ],
    [
      { "docs/contributors.md": "# For contributors\n\nAsk Cat Three for a review.\n" },
      "AUTHORS.md",
    ],
  ];
  for (const [files, chosen] of cases) {
    const repo = team.clone();
    for (const [path, text] of Object.entries(files)) repo.write(path, text);
    const result = await adopt(repo);
    assert.deepEqual(
      result.files.map(({ path }) => path),
      [chosen],
    );
    for (const path of Object.keys(files).filter((it) => it !== chosen))
      assert.equal(repo.read(path), files[path]);
  }
  const linked = team.clone().write("docs/AUTHORS.md", "- Cat Three\n");
  symlinkSync("docs/AUTHORS.md", linked.path("AUTHORS.md"));
  assert.equal((await adopt(linked)).files[0].path, "docs/AUTHORS.md");
});

test("what init cannot choose or understand, it leaves as it is", async () => {
  const grid = '<table><tr><td><a href="https://example.org/a">Ann One</a></td></tr></table>\n';
  const rstTable =
    "========= =====\nName      Since\n========= =====\nAnn One   2020\n========= =====\n";
  const cases = [
    [
      { AUTHORS: "Ann One\n", CONTRIBUTORS: "Bob Two\n" },
      /cannot tell.*AUTHORS \(1 name\), CONTRIBUTORS/,
    ],
    [{ AUTHORS: "Ann One wrote this.\n" }, /AUTHORS credits people in sentences/],
    [{ "AUTHORS.md": "Written by Old Timer.\n" }, /AUTHORS\.md credits people in sentences/],
    [
      { AUTHORS: "Ann One, Bob Two, Cat Three,\nDan Four, Old Timer\n" },
      /several people on a line|in sentences/,
    ],
    [
      { CREDITS: "N: Ann One\nD: docs\nN: Bob Two\nD: tests\nN: Cat Three\nD: all\n" },
      /do not begin with a name/,
    ],
    [
      { "AUTHORS.rst": "``widget`` is kept by `Ann One <https://example.org>`_.\n" },
      /in sentences/,
    ],
    [{ "AUTHORS.md": "[Widget](https://example.org) was made by Ann One.\n" }, /in sentences/],
    [{ "AUTHORS.md": "```\nAnn One\n```\n" }, /credits people in code/],
    [{ "AUTHORS.md": "# Authors\n\n## Ann One\n\n## Bob Two\n" }, /credits people in headings/],
    [{ "AUTHORS.md": "## A\n- Ann One\n## B\n- Bob Two\n## C\n- Cat Three\n" }, /has 3 lists/],
    [{ THANKS: "Thanks to Ann One for this.\nThanks to Bob Two for that.\n" }, /in sentences/],
    [{ "AUTHORS.rst": rstTable }, /a reStructuredText table/],
    [{ "README.md": `## Contributors\n\n${grid}` }, /README\.md credits people in HTML/],
    [{ "contributors.json": '["Ann One"]' }, /contributors\.json is not Markdown/],
    [
      {
        CONTRIBUTORS:
          "By signing below, you accept the Contributor Agreement.\n\n- Ann One, 2020-01-01\n",
      },
      /have signed/,
    ],
    [
      { AUTHORS: "# This file has the names of all the copyright holders.\nAnn One\n" },
      /names copyright holders/,
    ],
    [
      { AUTHORS: "Currently maintained by the Widget dev team:\n Ann One\n Bob Two\n" },
      /stands under "Currently/,
    ],
    [{ "composer.json": '{ "author": "Ann One" }\n' }, /is not Markdown/, "composer.json"],
    [{ "people.yml": "- Ann One\n- Bob Two\n" }, /is not Markdown/, "people.yml"],
    [{ AUTHORS: '["Ann One"]\n' }, /is not Markdown/, "AUTHORS"],
    [{ Makefile: "all:\n\tcc main.c\n" }, /Makefile holds no list of people/, "Makefile"],
    [{ LICENSE: "Permission is granted to all who ask for it.\n" }, /holds no list/, "LICENSE"],
    [{}, /new\.json is not Markdown/, "new.json"],
  ];
  const repo = team.clone();
  for (const [files, message, file] of cases) {
    for (const [path, text] of Object.entries(files)) repo.write(path, text);
    const before = repo.status();
    await assert.rejects(adopt(repo, { file }), { message });
    assert.equal(repo.status(), before);
    for (const [path, text] of Object.entries(files)) assert.equal(repo.read(path), text);
    repo.git("clean", "-fdq");
  }
  assert.equal(repo.has(".git/hooks/pre-commit"), false);
  repo.write("AUTHORS", "Ann One wrote this.\n").refuses(/in sentences/, "init");
});

test("a list that makes a claim is taken when it is named", async () => {
  const text =
    "These people have signed the CLA:\n\n- Cat Three, 2019-05-01\n- Ann One, 2019-06-01\n";
  const repo = Repo.create([CAT, ANN, BOB]).write("CONTRIBUTORS", text);
  await adopt(repo, { file: "CONTRIBUTORS" });
  assert.match(repo.read("CONTRIBUTORS").slice(text.length), /^- Bob Two, 2020-\d\d-\d\d\n$/);
});

test("--dry-run prints all that init then does, and changes nothing", () => {
  const crowd = Array.from({ length: 500 }, (_, at) => `Person N${at} <p${at}@example.org>`);
  const repo = Repo.create([{ author: ANN, files: { AUTHORS: `${ANN}\n` } }, ...crowd]);
  const settings = repo.read(".git/config");
  const { stdout, stderr } = repo.ok("init", "--dry-run");
  assert.match(
    stderr,
    /would update AUTHORS: added Person N0.*would create .*\.git\/hooks\/pre-commit/s,
  );
  assert.match(stderr, /If that was on purpose.*--since now/);
  assert.deepEqual([repo.status(), repo.read(".git/config")], ["", settings]);
  assert.equal(repo.has(".git/hooks/pre-commit"), false);

  const patched = repo.clone();
  patched.must("git", ["apply"], { input: stdout });
  repo.ok("init");
  assert.equal(patched.status(), repo.status());
  for (const file of ["AUTHORS", ".mdauthorsrc", ".gitattributes"])
    assert.equal(patched.read(file), repo.read(file));
});

test("--format and --sort shape a new list, and a bad one changes nothing", async () => {
  const repo = Repo.create([CAT, BOB, DAN]);
  repo.refuses(/unknown field "\{nme\}"/, "init", "--format", "- {nme}");
  repo.refuses(/sort/, "init", "--sort", "age");
  repo.refuses(/since/, "init", "--since", "yesterday");
  assert.equal(repo.status(), "");
  const plain = repo.clone();
  repo.ok("init", "--format", "- {name}", "--sort", "surname");
  assert.equal(
    repo.read("AUTHORS.md"),
    `# Authors\n\n${block("- Dan Four\n- Cat Three\n- Bob Two\n")}`,
  );
  await adopt(plain, { file: "AUTHORS", flags: { sort: "name" } });
  assert.equal(plain.read("AUTHORS"), `${BOB}\n${CAT}\n${DAN}\n`);
});

test("since leaves out those whose first commit is older, even when they come back", async () => {
  const at = (day) => Date.parse(day) / 1000;
  const history = [
    { author: ANN, time: at("2018-01-01"), files: { AUTHORS: "Ann One\n" } },
    { author: BOB, time: at("2019-05-31") },
    { author: CAT, time: at("2019-06-01") },
    BOB,
  ];
  const repo = Repo.create(history);
  const now = repo.clone();
  repo.ok("init", "--since", "2019-06-01");
  assert.equal(repo.read("AUTHORS"), "Ann One\nCat Three\n");
  assert.match(repo.ok("explain", "Bob Two").stdout, /since/);

  const today = Math.floor(Date.now() / 1000);
  await adopt(now.import([{ author: EVE, time: today }]), { flags: { since: "now" } });
  assert.equal(now.read("AUTHORS"), "Ann One\n");
  now.import([BOB, DAN].map((author) => ({ author, time: today + 60 })));
  await update({ cwd: now.dir });
  assert.equal(now.read("AUTHORS"), "Ann One\nDan Four\n");

  repo.git("add", "-A");
  repo.commit(BOB, ["--no-verify"]);
  const shallow = repo.clone("--depth=1");
  assert.match(shallow.ok("check").stderr, /cannot tell whose first commit is older/);
});

test("a configuration that is there keeps its text and gains the list", SLOW, async () => {
  const configs = {
    ".mdauthorsrc": "# Ours.\nignore: [Eve Five]\n",
    ".mdauthorsrc.json": '{\n  "ignore": ["Eve Five"]\n}\n',
    "package.json": '{\n  "mdauthors": {\n    "ignore": ["Eve Five"]\n  }\n}\n',
  };
  for (const [file, text] of Object.entries(configs)) {
    const repo = team.clone().write(file, text).write("AUTHORS", "Cat Three\nAnn One\n");
    await adopt(repo);
    assert.equal(repo.read("AUTHORS"), "Cat Three\nAnn One\nDan Four\nBob Two\n");
    assert.ok(repo.read(file).startsWith(text.slice(0, text.indexOf("["))));
  }
  for (const empty of ["", "null\n", "# Later.\n---\n~\n...\n"]) {
    const repo = Repo.create([ANN]).write(".mdauthorsrc", empty);
    await adopt(repo);
    assert.equal(repo.read("AUTHORS.md"), page("Ann One"));
  }
  const repo = team.clone().write("AUTHORS.md", "- Cat Three\n");
  repo
    .write(".mdauthorsrc", "files: [AUTHORS.md]\n")
    .refuses(/has no markers.*"whole":true/s, "init");
  repo.git("clean", "-fq", ".mdauthorsrc");
  repo
    .write(".mdauthorsrc.cjs", "module.exports = {};\n")
    .refuses(/is code.*"append":true/s, "init");
  assert.equal(repo.read("AUTHORS.md"), "- Cat Three\n");
});

test("a named document without a list gets markers in its own markup", async () => {
  const repo = Repo.create([ANN]).write("README.rst", "Widget\n======\n\nIt works.\n");
  await adopt(repo, { file: "README.rst" });
  assert.equal(
    repo.read("README.rst"),
    `Widget\n======\n\nIt works.\n\nAuthors\n-------\n\n.. authors\n\n${numbered("Ann One")}\n.. endauthors\n`,
  );
});

test("a named document of any name keeps the list that it has", async () => {
  const lists = {
    "docs/team.md": "# Who we are\n\n- Cat Three\n- Ann One\n",
    "humans.txt": "- Cat Three\n- Ann One\n",
  };
  for (const [file, text] of Object.entries(lists)) {
    const repo = team.clone().write(file, text);
    await adopt(repo, { file });
    assert.equal(repo.read(file), `${text}- Dan Four\n- Bob Two\n- Eve Five\n`);
  }
});

test("an adopted file keeps its line endings, encoding and open end", async () => {
  const repo = Repo.create([ANN, "Zoë Å <zoe@example.org>", BOB]);
  repo.write("AUTHORS", Buffer.from("Zoë Å\r\nAnn One", "latin1"));
  await adopt(repo);
  assert.equal(repo.read("AUTHORS", "latin1"), "Zoë Å\r\nAnn One\r\nBob Two");
});
