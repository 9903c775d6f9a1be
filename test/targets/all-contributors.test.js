import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { check } from "../../dist/index.js";
import { KINDS } from "../../dist/people/kinds.js";
import { adopt } from "../support/adopt.js";
import { json, keeping, mergeSides, onGitHub, onlyInserts, settled } from "../support/data.js";
import { ALL_TESTS, ROOT, SLOW } from "../support/environment.js";
import { ANN, block, Repo } from "../support/repo.js";

const RC = ".all-contributorsrc";
const [BOB, CAT] = [onGitHub("Bob Two", 2, "bob"), onGitHub("Cat Three", 3, "cat")];
const marked = (kind, text = "\n") =>
  `<!-- ALL-CONTRIBUTORS-${kind}:START - Keep this -->${text}<!-- ALL-CONTRIBUTORS-${kind}:END -->\n`;
const README = `# Widget\n\n${marked("BADGE")}\nProse.\n\n## Contributors\n\n${marked("LIST")}`;

const entry = (name, id, login, contributions = ["code"]) => ({
  login,
  name,
  avatar_url: `https://avatars.githubusercontent.com/u/${id}?v=4`,
  profile: `https://github.com/${login}`,
  contributions,
});
const ann = entry("Ann One", 1, "ann");
const data = (contributors, more) =>
  json({ projectName: "widget", projectOwner: "acme", ...more, contributors });
const peopleIn = (text) => JSON.parse(text).contributors;

/** The real all-contributors-cli. `generate` uses no network. */
function generate(repo) {
  repo.must("node", [join(ROOT, "node_modules/all-contributors-cli/dist/cli.js"), "generate"]);
  return repo.read("README.md");
}

function assertAsGenerated(repo) {
  const [ours, rc] = [repo.read("README.md"), repo.read(RC)];
  assert.equal(ours, generate(repo));
  assert.equal(repo.read(RC), rc);
}

function generated(contributors, more) {
  const repo = Repo.create().write(RC, data(contributors, more)).write("README.md", README);
  return { [RC]: repo.read(RC), "README.md": generate(repo) };
}

const usual = generated([ann]);

for (const [name, more] of Object.entries({
  "the defaults": {},
  "short sorted rows with a footer": {
    contributorsPerLine: 2,
    contributorsSortAlphabetically: true,
    linkToUsage: true,
    imageSize: 64,
  },
  "kinds and a badge of its own": {
    contributorsPerLine: 3,
    types: { doc: { symbol: "📚", description: "Manuals" } },
    badgeTemplate: "![Helpers](https://example.org/<%= contributors.length %>.svg)",
  },
})) {
  test(`the original regenerates our additions byte for byte: ${name}`, async () => {
    const files = generated([entry("Zed Last", 9, "zed", ["ideas"]), ann], more);
    const repo = Repo.create([
      { author: ANN, files },
      { author: BOB, files: { "docs/a.txt": "", "CHANGELOG.md": "" } },
      { author: onGitHub('cat | "3" & Ö', 3, "cat"), files: { "a_test.go": "", "a.go": "" } },
      { author: "Dan Four <dan@users.noreply.github.com>", files: { "test/a.js": "" } },
      { author: BOB, files: { "b.go": "" } },
    ]);
    await adopt(repo);
    await settled(repo);
    assert.deepEqual(peopleIn(repo.read(RC)).slice(2), [
      entry("Bob Two", 2, "bob", ["doc"]),
      entry('cat | "3" & Ö', 3, "cat", ["code", "test"]),
      { ...entry("Dan Four", 0, "dan", ["test"]), avatar_url: "https://github.com/dan.png" },
    ]);
    assert.ok(onlyInserts(files[RC], repo.read(RC)));
    assert.equal(repo.has("AUTHORS.md"), false);
    assert.match(repo.read(".gitattributes"), /all-contributorsrc merge=.*\n\/README.md merge=/);
    assertAsGenerated(repo);
  });
}

test("every kind, on either forge, in a table that was empty, is as the original writes it", async () => {
  const all = [...KINDS.keys(), { type: "talk", url: "https://example.org/talk" }];
  for (const more of [{}, { repoType: "gitlab", repoHost: "https://git.example.org" }]) {
    const people = [
      { ...ann, contributions: all },
      { login: "eve", contributions: ["bug"] },
    ];
    const repo = keeping(RC, data(people, more), { authors: [ANN] }).write("README.md", README);
    await settled(repo);
    assertAsGenerated(repo);
  }
});

test("older and newer layouts keep their cells, and give the new one their form", async () => {
  const picture = (id) => `https://avatars.githubusercontent.com/u/${id}?v=4`;
  const commits = (login) => `https://github.com/acme/widget/commits?author=${login}`;
  const html = (td, img) => (name, id, login) =>
    `<td${td}><a href="https://github.com/${login}"><img src="${picture(id)}" ${img(name)}/><br /><sub><b>${name}</b></sub></a><br /><a href="${commits(login)}" title="Code">💻</a></td>`;
  const old = html(' align="center"', () => 'width="100px;" alt=""');
  const next = html(
    ' align="center" valign="top"',
    (name) => `width="100px" height="100px" alt="${name}"`,
  );
  const markdown = (name, id, login) =>
    `[<img src="${picture(id)}" width="100px;"/><br /><sub><b>${name}</b></sub>](https://github.com/${login})<br />[💻](${commits(login)} "Code")`;
  const people = [
    ["Ann One", 1, "ann"],
    ["Bob Two", 2, "bob"],
    ["Cat Three", 3, "cat"],
  ];
  for (const [cell, layout] of [
    [
      old,
      "\r\n<table>\r\n  <tr>\r\n    $1\r\n«    $2\r\n  </tr>\r\n  <tr>\r\n    $3\r\n»  </tr>\r\n</table>\r\n",
    ],
    [next, "\n<table><tr>$1«$2</tr><tr>$3»</tr></table>\n\n"],
    [markdown, "\n<!-- prettier-ignore -->\n| $1 |« $2 |»\n| :---: |« :---: |\n| $3 |»\n"],
  ]) {
    const text = marked(
      "LIST",
      layout.replace(/\$(\d)/g, (_all, n) => cell(...people[n - 1])),
    );
    const repo = keeping(RC, data([ann], { contributorsPerLine: 2 }), { authors: [ANN, BOB, CAT] });
    await settled(repo.write("README.md", text.replace(/«.*?»/gs, "")));
    assert.equal(repo.read("README.md"), text.replace(/[«»]/g, ""));
  }
});

test("a template is never run: the data is updated, and the table left to the original", async () => {
  const code = '<% process.mainModule.require("fs").writeFileSync("ran", "") %>';
  for (const [more, part] of [
    [{ contributorTemplate: code }, "table"],
    [{ wrapperTemplate: code }, "table"],
    [{ types: { code: { symbol: "x", description: "y", link: code } } }, "table"],
    [{ badgeTemplate: code }, "badge"],
  ]) {
    const repo = keeping(RC, data([ann], more), { authors: [ANN, BOB] });
    const warnings = await settled(repo.write("README.md", usual["README.md"]));
    assert.match(warnings, new RegExp(`the ${part} in README.md is yours to generate`));
    assert.equal(peopleIn(repo.read(RC))[1].login, "bob");
    assert.equal(repo.read("README.md").includes("Bob Two"), part === "badge");
    assert.match(repo.read("README.md"), /all_contributors-1-/);
    assert.equal(repo.has("ran"), false);
    assert.deepEqual((await check({ cwd: repo.dir })).warnings, []);
  }
});

test("people are told apart by account, and those without a login are reported", async () => {
  const people = [
    entry("Annie", 1, "old-login"),
    entry("Bob Two", 20, "other-bob"),
    { ...entry("Cat Three", 0, "kitty"), avatar_url: "https://example.org/cat.png" },
    entry("E.", 5, "EVE"),
    entry("Fay Six", 6, "fay"),
  ];
  const authors = [
    onGitHub("Ann One", 1, "ann"),
    BOB,
    CAT,
    "Dan Four <dan@example.org>",
    "Eve Five <eve@users.noreply.github.com>",
    "Fay Six <fay@example.org>",
  ];
  const repo = keeping(RC, data(people), { authors });
  const warnings = await settled(repo);
  assert.deepEqual(peopleIn(repo.read(RC)), [...people, entry("Bob Two", 2, "bob")]);
  assert.match(warnings, /Cat Three, as "Cat Three \(kitty\)"/);
  assert.match(warnings, /login on github.com is not known: Dan Four\.\n.*update` online/);
  assert.match(
    repo.ok("explain", "Dan Four").stdout,
    /not added to .all-contributorsrc: their login/,
  );

  repo.edit(".mdauthorsrc", (text) =>
    json({
      ...JSON.parse(text),
      contributors: [{ name: "Dan Four", github: "dan", contributions: ["infra"] }],
    }),
  );
  await settled(repo);
  assert.deepEqual(peopleIn(repo.read(RC)).at(-1).contributions, ["infra"]);
});

test("a hook adds the newcomer by what they commit, and takes back an abandoned try", () => {
  const repo = Repo.hooked({ files: usual });
  const abandon = (who) => assert.equal(repo.as(who, ["commit", "-m", ""]).status, 1);
  repo
    .write("a.test.js", "")
    .edit("README.md", (text) => `${text}More.\n`)
    .git("add", "-A");
  abandon(CAT);
  assert.match(repo.staged("README.md"), /Cat Three/);
  repo.commit(ANN);
  assert.equal(repo.committed(RC), usual[RC]);
  assert.equal(repo.committed("README.md"), `${usual["README.md"]}More.\n`);

  repo
    .write("b.test.js", "")
    .edit("README.md", (text) => `${text}Again.\n`)
    .git("add", "-A");
  abandon(BOB);
  repo.commit(BOB);
  assert.deepEqual(peopleIn(repo.committed(RC)), [
    ann,
    entry("Bob Two", 2, "bob", ["doc", "test"]),
  ]);
  assert.equal(repo.status(), "");
  assertAsGenerated(repo);
  assert.match(repo.commit("Dan Four <dan@example.org>").stderr, /not known: Dan Four/);
  assert.equal(repo.commit(ANN).stderr, "");
});

test("a newcomer's kinds come from their first commit, also if it is an amend or has no hook", () => {
  const repo = Repo.hooked({ files: usual });
  repo.import([{ author: CAT, files: { "guide.md": "" } }, ANN]);
  repo.write("a.test.js", "").git("add", "-A");
  repo.edit("README.md", (text) => `Draft.\n${text}`);
  repo.commit(BOB, ["--amend", "--reset-author"]);
  const kinds = peopleIn(repo.committed(RC)).map(({ contributions }) => contributions);
  assert.deepEqual(kinds, [["code"], ["doc"], ["test"]]);
  assert.equal(repo.read("README.md"), `Draft.\n${repo.committed("README.md")}`);
  assert.match(repo.committed("README.md"), /Cat Three.*Bob Two/s);
});

for (const how of [["merge", "--no-edit"], ...(ALL_TESTS ? [["rebase"], ["cherry-pick"]] : [])]) {
  test(`branches that add people and kinds do not conflict: ${how[0]}`, () => {
    const repo = Repo.hooked({ files: usual });
    const side = (who, kind) => () => {
      repo.ok("add", "ann", kind);
      repo.commit(who, ["-a"]);
    };
    const merge = mergeSides(repo, side(BOB, "ideas"), side(CAT, "talk"), how);
    assert.equal(merge.status, 0, merge.stdout + merge.stderr);
    const people = peopleIn(repo.committed(RC));
    assert.deepEqual(people.map(({ login }) => login).sort(), ["ann", "bob", "cat"]);
    assert.deepEqual(people[0].contributions.sort(), ["code", "ideas", "talk"]);
    assertAsGenerated(repo);
    assert.equal(repo.status(), "");
    repo.ok("check");
  });
}

test("the grace lets the table wait with its data, but not lag behind it", SLOW, () => {
  const repo = Repo.hooked({ files: usual }).import([BOB]);
  assert.equal(repo.cli("check", "README.md").status, 1);
  repo.ok("check", "--grace", "30");
  repo.ok("update", "README.md");
  assert.equal(repo.status(), ` M ${RC}\n M README.md`);
  repo.git("restore", "README.md");
  assert.match(
    repo.cli("check", "--grace", "30").stderr,
    /README.md is stale: it lacks people whom its data has/,
  );
});

test("a README may hold our own list beside the table", async () => {
  const repo = keeping(RC, usual[RC], { authors: [ANN, BOB], files: ["README.md", RC] });
  await settled(repo.write("README.md", usual["README.md"] + block()));
  assert.match(repo.read("README.md"), /<b>Bob Two<\/b>.*2\. Bob Two `bob`/s);
});

test("add credits people in the data and in their cells", () => {
  const repo = Repo.hooked({ files: usual }).import(["Dan Four <dan@example.org>"]);
  assert.match(
    repo.ok("add", "Ann One", "ideas,Design", "code").stderr,
    /credited Ann One with ideas, design, code in .all-contributorsrc/,
  );
  assert.match(repo.ok("add", "@ANN", "ideas").stderr, /already/);
  repo.ok("add", "eve", "bug");
  repo.ok("add", "Fay Six (@fay)", "talk");
  repo.ok("add", "Fay Six", "video");
  repo.refuses(
    /Dan Four cannot be added .* login on github.com is not known/,
    "add",
    "Dan Four",
    "bug",
  );
  repo.refuses(/"dan" may be meant for Dan Four/, "add", "dan", "bug");
  repo.ok("add", "Dan Four (@dan)", "bug");
  assert.deepEqual(
    peopleIn(repo.read(RC)).map(
      ({ login, name, contributions }) => `${login} ${name} ${contributions}`,
    ),
    [
      "ann Ann One code,ideas,design",
      "eve eve bug",
      "fay Fay Six talk,video",
      "dan Dan Four code,bug",
    ],
  );
  assertAsGenerated(repo);
  assert.doesNotMatch(repo.ok("check").stderr, /warning/);
});
