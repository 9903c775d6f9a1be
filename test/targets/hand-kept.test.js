import assert from "node:assert/strict";
import { test } from "node:test";
import MarkdownIt from "markdown-it";
import * as prettier from "prettier";
import { check, update } from "../../dist/index.js";
import { ANN, BOB, block, CAT, numbered, page, Repo } from "../support/repo.js";

const pair = Repo.create([ANN, BOB]);
const UNDER = { heading: "Contributors" };
const APPEND = { append: true, format: "- {name}" };

/** The file after `update`, which must then find it current. */
async function updated(text, settings, { path = "README.md", base = pair } = {}) {
  const repo = base.clone().write(path, text);
  const options = { cwd: repo.dir, files: [path], ...settings };
  const { warnings } = await update(options);
  assert.equal((await check(options)).ok, true);
  return { text: repo.read(path), warnings: warnings.join("\n") };
}

test("under a heading, only what names people is a list of people", async () => {
  const others = [
    "1. Fork the project\n2. Make a branch\n",
    "1. Clone It\n2. Run Tests\n",
    "1. Documentation\n2. Translations\n",
    "- Ask Ann One for a review\n- Wait\n",
    "| Task | Owner |\n| --- | --- |\n| Release | Ann One |\n",
  ];
  for (const other of others) {
    for (const format of ["modern", "table", "classic"]) {
      const { text } = await updated(`## Contributors\n\n${other}`, { ...UNDER, format });
      assert.ok(text.startsWith(`## Contributors\n\n${other}`), text);
      assert.match(text.slice(other.length), /Bob Two/);
    }
  }
});

test("whole keeps titles, prose and footers", async () => {
  const titles = ["The people who made this.", "Widget is by these people:", "Authors\n=======\n"];
  for (const title of titles) {
    const settings = { whole: true, format: "{name} <{email}>" };
    const around = (list) => `${title}\n${list}\nThank you all for your help.\n`;
    const { text } = await updated(around(`${ANN}\n${CAT}\n`), settings, { path: "AUTHORS" });
    assert.equal(text, around(`${ANN}\n${BOB}\n`));
  }
});

test("a heading is found whatever links, pictures and marks it has", async () => {
  const headings = [
    "## [Contributors](https://example.org)",
    "## Contributors ✨",
    "## [Contributors][all] ![count](https://example.org/n.svg)",
    '## <a name="c"></a>Contributors',
  ];
  for (const heading of headings) {
    const { text } = await updated(`${heading}\n`, { ...UNDER, appendIfMissing: true });
    assert.equal(text, `${heading}\n\n${numbered("Ann One", "Bob Two")}`);
  }
});

test("what is indented below a new list stays what it was", async () => {
  const render = (text) => new MarkdownIt({ html: true }).render(text);
  const div = await updated("<div>\n    <!-- authors -->\n    <!-- endauthors -->\n</div>\n", {});
  assert.match(render(div.text), /<li>Bob Two<\/li>.*<!-- endauthors -->/s);
  assert.doesNotMatch(render(div.text), /<code>/);
  const below = await updated("## Contributors\n\n   ## Licence\n\nMIT\n", UNDER);
  assert.match(render(below.text), /<li>Bob Two<\/li>\n<\/ol>\n.*<h2>Licence/s);
});

test("MDX markers ask for MDX's escapes in any file", async () => {
  const base = Repo.create(["A {b} <a@example.org>"]);
  const { text } = await updated("{/* authors */}\n{/* endauthors */}\n", {}, { base });
  assert.match(text, /^1\. A \\\{b\\\}$/m);
});

test("a formatter's layout never makes a list stale, and a wrong name still does", async () => {
  const long =
    "Wilhelmina Alexandrina_Featherstonehaugh <7+wilhelmina-alexandrina@users.noreply.github.com>";
  const repo = Repo.create([ANN, long]);
  const styles = [{ proseWrap: "never" }, { proseWrap: "always", printWidth: 30 }, { tabWidth: 4 }];
  for (const format of ["table", "modern", "classic", "avatars", "* __{name}__"]) {
    for (const style of styles) {
      const options = { cwd: repo.write("AUTHORS.md", block()).dir, format };
      await update(options);
      const text = await prettier.format(repo.read("AUTHORS.md"), { parser: "markdown", ...style });
      repo.write("AUTHORS.md", text);
      assert.equal((await check(options)).ok, true, text);
      repo.write("AUTHORS.md", text.replace("Ann", "Anne"));
      assert.equal((await check(options)).ok, false, text);
    }
  }
});

test("append knows people under the forms that lists give them", async () => {
  const cases = [
    ["7. zed77 `zed77`", "zed77 <z@example.org>"],
    ["- [zed77](https://github.com/zed77)", "zed77 <z@example.org>"],
    ["- Ann One <ann at example.org>", "annie <ann@example.org>"],
    ["- Ann One (ann [at] example [dot] org)", "annie <ann@example.org>"],
    ["- Jiwon Park", "Ji-won Park <j@example.org>"],
    ["- Ji-won Park", "Ji Won Park <j@example.org>"],
    ["- Pat O’Neil", "Pat ONeil <p@example.org>"],
    ["- [Ann One](mailto:a@example.org)", "Ann One <ann@example.org>"],
  ];
  for (const [entry, author] of cases) {
    const before = block(`${entry}\n`);
    const result = await updated(before, APPEND, { base: Repo.create([author]) });
    assert.deepEqual(result, { text: before, warnings: "" });
  }
});

test("someone who may be there is reported, not added, and fails no check", async () => {
  const doubts = [
    ["Christopher Lee", "Chris Lee"],
    ["Sam Example", "samexample"],
    ["Kim Long | klg77", "klg77"],
    ["Lu Featherstone", "featherstone"],
  ];
  const base = Repo.create([...doubts.map(([, name], at) => `${name} <p${at}@example.org>`), BOB]);
  const entries = doubts.map(([entry]) => `- ${entry}\n`).join("");
  const { text, warnings } = await updated(block(entries), APPEND, { base });
  assert.equal(text, block(`${entries}- Bob Two\n`));
  for (const [entry, name] of doubts)
    assert.ok(warnings.includes(`${name}, as "${entry.split(" |")[0]}"`));
});

test("a second identity of someone listed is reported, and either remedy settles it", async () => {
  const cases = [
    ["Ann B. One", "One, Ann <second@example.org>"],
    ["Ann One", "Ann B. One <second@example.org>"],
    ["Ann One", "Ann <git@one.example.org>"],
    ["Ann Marie One", "One <ann.one.ext@example.org>"],
  ];
  for (const [listed, second] of cases) {
    const base = Repo.create([`${listed} <first@example.org>`, second]);
    const [before, address] = [block(`- ${listed}\n`), second.slice(second.indexOf("<"))];
    const { text, warnings } = await updated(before, APPEND, { base });
    assert.equal(text, before);
    assert.match(
      warnings,
      /another form.*their address into it, or give them the entry's name in/s,
    );

    const addressed = block(`- ${listed} ${address}\n`);
    assert.deepEqual(await updated(addressed, APPEND, { base }), { text: addressed, warnings: "" });
    base.import([{ author: second, files: { ".mailmap": `${listed} ${address}\n` } }]);
    assert.deepEqual(await updated(before, APPEND, { base }), { text: before, warnings: "" });
  }
});

test("an entry's address or login can point at someone whom its name does not", async () => {
  const cases = [
    ["- Ann <one@example.org>", ["Ann <one@example.org>", "Ann One <second@example.org>"]],
    ["- Onesimus (@ao1711)", ["A. Onesimus <ao1711@example.org>"]],
  ];
  for (const [entry, authors] of cases) {
    const before = block(`${entry}\n`);
    const { text, warnings } = await updated(before, APPEND, { base: Repo.create(authors) });
    assert.equal(text, before);
    assert.match(warnings, /another form/);
  }
});

test("someone whose name is only like a listed person's is added", async () => {
  const cases = [
    ["Ann B. One", "Ann C. One"],
    ["Ann One", "Ann Marie One"],
    ["Ann One", "Ann"],
    ["Mary Ann Lee", "Ann Lee"],
  ];
  for (const [listed, other] of cases) {
    const base = Repo.create([`${listed} <first@example.org>`, `${other} <second@example.org>`]);
    assert.deepEqual(await updated(block(`- ${listed}\n`), APPEND, { base }), {
      text: block(`- ${listed}\n- ${other}\n`),
      warnings: "",
    });
  }
});

test("the hook tells a newcomer of the doubt about them, and nobody else", () => {
  const repo = Repo.hooked({ files: { AUTHORS: "Ann One\nChristopher Lee\n" } });
  assert.match(repo.commit("Chris Lee <c@example.org>").stderr, /Chris Lee, as "Christopher Lee"/);
  assert.doesNotMatch(repo.commit(BOB).stderr, /Chris/);
  assert.match(repo.ok("doctor").stdout, /Chris Lee, as/);
  assert.match(repo.ok("explain", "Chris Lee").stdout, /not added to AUTHORS: .*Christopher Lee/);
  repo.assertState({ file: "AUTHORS", committed: "Ann One\nChristopher Lee\nBob Two\n" });
});

test("append ends the contributors' list, whatever else is there", async () => {
  const texts = [
    "- Ann One\n+- Bob Two\n\nThanks to all of them.\n",
    "Original author:\n\n- Old Timer\n\nContributors:\n\n- Ann One\n+- Bob Two\n",
    "**Contributors**\n\n- Ann One\n+- Bob Two\n\n**Sponsors**\n\n- Rich Uncle\n- Rich Aunt\n",
  ];
  for (const marked of texts) {
    const [before, after] = [marked.replace(/^\+.*\n/m, ""), marked.replace(/^\+/m, "")];
    const places = [
      [(text) => block(text), {}],
      [(text) => `## Credits\n\n${text}`, { heading: "Credits" }],
      [(text) => text, { whole: true }],
    ];
    for (const [placed, settings] of places)
      assert.equal((await updated(placed(before), { ...APPEND, ...settings })).text, placed(after));
  }
});

test("append leaves a grid alone that shows everyone", async () => {
  const cell = (name) => `<td><img src="a.png" alt=""><br><b>${name}</b></td>`;
  const grid = `## Contributors\n\n<table>\n<tr>${cell("Ann One")}${cell("Bob Two")}</tr>\n</table>\n`;
  for (const format of ["avatars", "modern"])
    assert.equal((await updated(grid, { ...UNDER, append: true, format })).text, grid);
});

test("append says that the entry of someone ignored or renamed is still there", async () => {
  const text = block("- Ann One\n- Bob Two, the manual\n- Old Timer\n");
  const base = pair
    .clone()
    .import([{ author: ANN, files: { ".mailmap": "Ann New <ann@example.org>\n" } }]);
  const cases = [
    [{ ignore: ["Ann One"] }, /entry for Ann One is still there/],
    [{ ignore: ["bob@example.org"] }, /entry "Bob Two" is still there/],
    [{ ignore: ["Old Timer"] }, /entry "Old Timer" is still there/],
    [
      { contributors: [{ name: "Rob Two", email: "bob@example.org" }] },
      /"Bob Two" is still.*Rob Two/,
    ],
    [{}, /"Ann One" is still there.*now called Ann New/, base],
  ];
  for (const [settings, warning, repo] of cases) {
    const result = await updated(text, { ...APPEND, ...settings }, { base: repo });
    assert.equal(result.text, text);
    assert.match(result.warnings, warning);
  }
  assert.equal((await updated(text, APPEND)).warnings, "");
});

test("an uncommitted entry by hand outlives update --append and the commits after it", () => {
  const repo = Repo.hooked();
  const mine = page("Ann One", "Old Timer");
  repo.write("AUTHORS.md", mine).ok("update", "--append");
  assert.match(repo.change(ANN, "a.txt").stderr, /uncommitted edits inside the list/);
  assert.equal(repo.read("AUTHORS.md"), mine);

  repo.import([BOB]).ok("update", "--append");
  repo.change(ANN, "a.txt");
  assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Old Timer", "Bob Two"));
});

test("what update --append has added to a committed list is no edit by hand", () => {
  const repo = Repo.hooked().import([BOB]);
  repo.ok("update", "--append", "--format", "{index}. {name}!");
  repo.commit(ANN);
  repo.assertState({ committed: page("Ann One", "Bob Two") });
});

test("an uncommitted entry by hand outlives a trip through the stash", () => {
  const repo = Repo.hooked().write("AUTHORS.md", page("Ann One", "Old Timer"));
  repo.as(ANN, ["stash"]);
  repo.commit(BOB);
  assert.equal(repo.as(ANN, ["stash", "pop"]).status, 0);
  repo.change(ANN, "a.txt");
  assert.match(repo.read("AUTHORS.md"), /Old Timer/);
});

test("a list that was updated from any unstaged input stays in the work tree", () => {
  const named = (name) => JSON.stringify([{ name, email: "ann@example.org" }]);
  const inputs = [
    ["people.json", named, "files: [AUTHORS.md]\ncontributors: people.json\n", "AUTHORS.md"],
    [
      "web/package.json",
      (name) => `{"contributors":${named(name)}}`,
      "files: [web/AUTHORS.md]\n",
      "web/AUTHORS.md",
    ],
  ];
  for (const [input, content, config, file] of inputs) {
    const repo = Repo.hooked({ files: { [input]: content("Ann One"), ".mdauthorsrc": config } });
    repo.write(input, content("Ann New")).ok("update");
    repo.change(ANN, "a.txt");
    assert.deepEqual([repo.committed(file), repo.read(file)], [page("Ann One"), page("Ann New")]);
  }
});

test("a list in a submodule or a nested repository is refused", () => {
  const inner = Repo.create([{ author: CAT, files: { "AUTHORS.md": page("Cat Three") } }]);
  const repo = pair.clone();
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", inner.dir, "sub");
  repo.git("clone", "-q", inner.dir, "vendor/lib");
  for (const folder of ["sub", "vendor/lib"]) {
    for (const command of ["update", "check", "init"])
      repo.refuses(new RegExp(`the repository in ${folder}`), command, `${folder}/AUTHORS.md`);
    assert.match(repo.ok("check", { cwd: folder }).stderr, /up to date/);
  }
  repo.git("submodule", "deinit", "-f", "sub");
  repo.refuses(/the repository in sub/, "init", "sub/AUTHORS.md");
});

test("names in another legacy encoding are refused, and Windows-1252 is read", async () => {
  const names = {
    "Windows-1251": "\xc8\xe2\xe0\xed \xcf\xe5\xf2\xf0\xee\xe2",
    "Shift JIS": "\x8eR\x93c \x91\xbe\x98Y",
  };
  const places = (name) => [
    { ".mdauthorsrc": `contributors:\n  - name: ${name}\n    email: ann@example.org\n` },
    { ".mdauthorsrc": "contributors: a.json\n", "a.json": `["${name} <ann@example.org>"]` },
    { "package.json": `{\n"author": "${name} <ann@example.org>"\n}` },
    { ".mailmap": `${name} <ann@example.org>\n` },
    { ".mdauthorsrc": "append: true\n", "AUTHORS.md": block(`1. ${name}\n`) },
  ];
  const prepared = (files) => {
    const repo = pair.clone().write("AUTHORS.md", block());
    for (const [path, text] of Object.entries(files)) repo.write(path, Buffer.from(text, "latin1"));
    return repo;
  };
  for (const [encoding, name] of Object.entries(names)) {
    for (const files of places(name))
      await assert.rejects(
        update({ cwd: prepared(files).dir }),
        new RegExp(`encoding.*${encoding}`),
      );
  }
  for (const files of places("Zo\xeb \xc5ngstr\xf6m")) {
    const repo = prepared(files);
    await update({ cwd: repo.dir });
    assert.match(repo.read("AUTHORS.md", files["AUTHORS.md"] ? "latin1" : "utf8"), /Zoë Ångström/);
  }
  const aside = {
    ".mailmap": `Ann New <ann@example.org> ${names["Windows-1251"]} <x@example.org>\n`,
  };
  await update({
    cwd: prepared({ ...aside, "package.json": `{\n"description": "${names["Windows-1251"]}"\n}` })
      .dir,
  });
});
