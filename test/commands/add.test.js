// `contributions` and `add`, `minCommits`, and lists that are only watched.
import assert from "node:assert/strict";
import { test } from "node:test";
import { add } from "../../dist/commands/add/add.js";
import { update } from "../../dist/index.js";
import { silent } from "../../dist/util/reporter.js";
import { json, keeping, onGitHub, settled } from "../support/data.js";
import { LOCK, lockOf } from "../support/fake-forge.js";
import { ANN, BOB, block, CAT, numbered, page, Repo } from "../support/repo.js";

const credit = (repo, who, ...kinds) => add(who, kinds, { cwd: repo.dir, reporter: silent });

test("templates, tables and avatars show kinds when they are asked to", async () => {
  const contributions = ["code", { type: "talk", url: "https://example.org" }];
  const contributors = [
    { name: "Ann One", contributions, orcid: "0000-0002-1825-0097", affiliation: "Lab" },
  ];
  for (const [settings, expected] of [
    [
      { format: "- {name} {symbols?}{ ({contributions})}" },
      /- Ann One 💻 📢 \(code, talk\)\n- Bob Two\n/,
    ],
    [
      { format: "- {name}{, {affiliation}} {orcid?}" },
      /- Ann One, Lab 0000-0002-1825-0097\n- Bob Two\n/,
    ],
    [
      { format: "table", formatters: { contributions: "Did", symbols: true } },
      /Did +\| Contributions \|.*code, talk \| 💻 📢 +\|/s,
    ],
    [
      { format: "avatars", formatters: { symbols: true } },
      /One<\/sub><br \/><span title="Code">💻<\/span> <span title="Talks">📢<\/span><\/td>/,
    ],
    [{ format: "avatars" }, /One<\/sub><\/td>/],
  ]) {
    const repo = keeping("AUTHORS.md", block(), { contributors, ...settings });
    assert.equal(await settled(repo), "");
    assert.match(repo.read("AUTHORS.md"), expected);
  }
});

test("an unknown kind in the metadata is a warning", async () => {
  const contributors = [
    { name: "Ann One", contributions: ["docs"] },
    { name: "Bob Two", contributions: 7 },
  ];
  const warnings = await settled(keeping("AUTHORS.md", block(), { contributors }));
  assert.match(warnings, /^Ann One: "docs" is no kind of contribution.* Did you mean "doc"\?$/);
});

// What stands between « and » is inserted by crediting Ann with ideas, and Dan with design.
const HOLDERS = {
  "a configuration without metadata": {
    ".mdauthorsrc":
      "# Ours.\nsort: date # first come\n«contributors:\n  - name: Ann One\n    email: ann@example.org\n    contributions: [ideas]\n  - name: Dan Four\n    contributions: [design]\n    include: true\n»\n# The end.\n",
  },
  "entries in YAML": {
    ".mdauthorsrc":
      "contributors:\n- name: Dan Four # a friend\n«  include: true\n  contributions: [design]\n»- email: ann@example.org\n  contributions:\n  - code # mostly\n«  - ideas\n»bots: false\n",
  },
  "JSON with comments": {
    ".mdauthorsrc":
      '{\n  // People\n  "contributors": [\n    { "name": "Ann One", "contributions": ["code"«, "ideas"»] }«,» // lead\n«    { "name": "Dan Four", "contributions": ["design"], "include": true }\n»  ]\n}\n',
  },
  "a file of its own, with a string": {
    ".mdauthorsrc": "contributors: people.yml\n",
    "people.yml":
      "# Everyone.\n- Ann One <ann@example.org>\n«- name: Ann One\n  email: ann@example.org\n  contributions: [ideas]\n- name: Dan Four\n  contributions: [design]\n  include: true\n»",
  },
  "one list's entry in package.json": {
    "package.json":
      '{"mdauthors":{"files":[{"path":"AUTHORS.md","contributors":[{"name":"Ann One"«,"contributions":["ideas"]»}«,{"name":"Dan Four","contributions":["design"],"include":true}»]}]}}',
  },
};

for (const [name, files] of Object.entries(HOLDERS)) {
  test(`add writes where the metadata is, and keeps its comments: ${name}`, async () => {
    const repo = Repo.create([ANN]).write("AUTHORS.md", page());
    for (const [path, text] of Object.entries(files)) repo.write(path, text.replace(/«.*?»/gs, ""));
    for (const isNew of [true, false]) {
      assert.equal((await credit(repo, "ann@example.org", "ideas")).isNew, isNew);
      assert.equal((await credit(repo, "Dan Four", "design")).isNew, isNew);
    }
    for (const [path, text] of Object.entries(files))
      assert.equal(repo.read(path), text.replace(/[«»]/g, ""));
    assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Dan Four"));
  });
}

test("add says what it did, and refuses what it cannot do", () => {
  const repo = Repo.create([
    ANN,
    "Ann One <1+a@users.noreply.github.com>",
    "Ann One <2+b@users.noreply.github.com>",
    BOB,
  ]);
  repo.write("AUTHORS.md", page());
  const { stderr } = repo.ok("add", "@eve", "bug");
  assert.match(stderr, /credited eve, who has no commits, with bug in .mdauthorsrc/);
  assert.match(stderr, /no list shows the kinds yet/);
  assert.match(repo.read("AUTHORS.md"), /4\. eve `eve`/);
  repo.write(".mdauthorsrc", "ignore: [Bob Two]\n").git("add", "-A");
  const before = repo.status();
  repo.refuses(/"desing" is no kind.*\n.*"design"/, "add", "Dan Four", "desing");
  repo.refuses(/could be any of Ann One/, "add", "Ann One", "bug");
  repo.refuses(/"ann" may be meant for Ann One/, "add", "ann", "bug");
  repo.refuses(/Bob Two is left out/, "add", "Bob Two", "bug");
  repo.refuses(/an argument is missing/, "add", "Bob Two");
  assert.equal(repo.status(), before);
  repo.git("rm", "-qf", ".mdauthorsrc");
  repo.write(".mdauthorsrc.mjs", "export default {};\n");
  repo.refuses(/is code.*\n.*"contributions":\["bug"\]/, "add", "Dan Four", "bug");
});

const LINKED = "format: '- {name} {profile?}'\n";

/** Ann's project, with a lock of accounts on `locked`, a `forge` key and a remote if they are given. */
function projectOn({ locked, forge, remote, authors = [ANN] }) {
  const repo = Repo.create(authors).write("AUTHORS.md", block());
  if (locked) repo.write(LOCK, lockOf(locked, { "ann@example.org": "ann" }));
  if (remote) repo.git("remote", "add", "origin", remote);
  return repo.write(".mdauthorsrc", forge ? `${LINKED}forge: ${forge}\n` : LINKED);
}

test("add takes a login to be on the project's forge, and every clone agrees", async () => {
  const own = "Ann One <1-ann@users.noreply.example.org>";
  for (const [project, who, profile] of [
    [{ locked: "gitea example.org:3000/git" }, "Dan Four (@dan)", "example.org:3000/git/dan"],
    [{ locked: "gitlab gitlab.com", remote: "git@github.com:o/r" }, "@d.four", "gitlab.com/d.four"],
    [{ locked: "gitea example.org" }, "Dan Four (https://example.org/dan)", "example.org/dan"],
    [{ locked: "gitea example.org" }, "Dan Four (https://github.com/dan)", "github.com/dan"],
    [{ forge: "gitea", remote: "https://example.org/git/o/r" }, "@dan", "example.org/git/dan"],
    [{ forge: "none", remote: "git@codeberg.org:o/r" }, "@dan", "codeberg.org/dan"],
    [{ forge: "gitlab" }, "@dan", "gitlab.com/dan"],
    [{ authors: [own], remote: "git@example.org:o/r" }, "@dan", "example.org/dan"],
    [{}, "https://codeberg.org/dan", "codeberg.org/dan"],
    [{}, "@dan", "github.com/dan"],
  ]) {
    const repo = projectOn(project);
    await credit(repo, who, "design");
    assert.equal((await credit(repo, who, "design")).isNew, false);
    assert.equal(/github: dan/.test(repo.read(".mdauthorsrc")), profile === "github.com/dan");
    if (project.remote) repo.git("remote", "remove", "origin");
    await update({ cwd: repo.write("AUTHORS.md", block()).dir });
    assert.ok(repo.read("AUTHORS.md").includes(` https://${profile}\n`), `${who}: ${profile}`);
  }
});

test("add finds whoever has the login, and does not guess an unknown server's forge", async () => {
  const authors = [ANN, onGitHub("Eve Five", 5, "ann"), onGitHub("Bob Two", 2, "bob")];
  const repo = projectOn({ locked: "gitea example.org", authors });
  for (const [who, name] of [
    ["@ann", "Ann One"],
    ["https://github.com/ann", "Eve Five"],
    ["@bob", "Bob Two"],
    ["Robert Other (@bob)", "Robert Other"],
  ])
    assert.equal((await credit(repo, who, "design")).name, name);
  const links = repo.read("AUTHORS.md").match(/(?<=https:..)\S+/g);
  assert.deepEqual(links, [
    "example.org/ann",
    "github.com/ann",
    "github.com/bob",
    "example.org/bob",
  ]);

  const unknown = projectOn({ remote: "git@example.org:o/r" });
  await assert.rejects(credit(unknown, "@dan", "design"), /forge is not known/);
});

test("add takes a login in .all-contributorsrc to be on the server that the file names", async () => {
  const data = { repoType: "gitlab", repoHost: "https://example.org/lab", contributors: [] };
  const repo = keeping(".all-contributorsrc", json(data), { minCommits: 3 });
  await credit(repo, "Bob Two (@bob)", "design");
  await credit(repo, "Eve Five (https://example.org/lab/eve)", "design");
  await assert.rejects(credit(repo, "Dan Four (https://github.com/dan)", "bug"), /is not known/);
  assert.deepEqual(
    JSON.parse(repo.read(".all-contributorsrc")).contributors.map(({ profile }) => profile),
    ["https://example.org/lab/bob", "https://example.org/lab/eve"],
  );
});

test("add lists someone whom a rule leaves out, as it does someone without commits", async () => {
  const coAuthored = { author: ANN, message: `change\n\nCo-authored-by: ${BOB}` };
  const inDocs = { author: ANN, files: { "docs/a": "a" } };
  const never = [{ name: "Bob Two", include: false }];
  for (const [settings, who = "Bob Two"] of [
    [{ minCommits: 3 }],
    [{ entry: { minCommits: 3 } }],
    [{ minCommits: 3, append: true }],
    [{ minCommits: 3, contributors: [...never, { email: "bob@example.org", contributions: [] }] }],
    [{ since: "2099-01-01" }],
    [{ paths: ["docs"], authors: [inDocs, BOB] }],
    [{ coAuthors: false, authors: [coAuthored] }],
    [{ authors: [ANN, "Codex <codex@openai.com>"] }, "Codex"],
    [{ authors: [ANN, "GitHub Actions <noreply@github.com>"] }, "GitHub Actions"],
    [{ source: "contributors", contributors: never }],
  ]) {
    const repo = keeping("AUTHORS.md", block(), settings);
    await credit(repo, who, "design");
    await settled(repo);
    assert.equal(repo.read("AUTHORS.md").split(who).length, 2, JSON.stringify(settings));
    assert.equal((await credit(repo, who, "design")).isNew, false);
  }
});

test("add includes nobody who is listed, and names each list that leaves them out", async () => {
  const kept = keeping("AUTHORS.md", page("Bob Two"), { since: "2099-01-01" });
  await credit(kept, "Bob Two", "design");
  assert.doesNotMatch(kept.read(".mdauthorsrc"), /include/);
  const nameless = keeping("AUTHORS.md", page(), { authors: ["root <root@localhost>"] });
  assert.doesNotMatch(nameless.ok("add", "root", "design").stderr, /left out/);

  const files = [
    "{ path: CORE.md, minCommits: 3 }",
    "{ path: AUTHORS.md }",
    "{ path: TOP.md, limit: 1 }",
    "{ path: DOCS.md, paths: [docs] }",
  ];
  const repo = Repo.create([ANN, BOB]).write(".mdauthorsrc", `files: [${files}]\n`);
  for (const name of ["CORE", "AUTHORS", "TOP", "DOCS"]) repo.write(`${name}.md`, block());
  const { stderr } = repo.ok("add", "Bob Two", "design");
  assert.deepEqual(stderr.match(/(?<=Bob Two is left out of )\S+/g), ["CORE.md:", "TOP.md:"]);
  assert.doesNotMatch(repo.read(".mdauthorsrc"), /include/);
  assert.match(repo.ok("add", "Dan Four", "design").stderr, /Four is left out of TOP.md.*"limit"/);
});

test("minCommits lists someone with the commit that reaches it, and the gate knows", () => {
  const repo = Repo.hooked({ args: ["--min-commits", "2"] });
  repo.commit(ANN);
  repo.commit(ANN);
  repo.commit(BOB);
  assert.equal(repo.committed(), page("Ann One"));
  assert.match(repo.ok("explain", "Bob").stdout, /fewer commits than "minCommits", 2/);
  repo.commit(ANN);
  repo.commit(ANN);
  repo.commit(BOB);
  assert.equal(repo.committed(), page("Ann One", "Bob Two"));
  repo.commit(ANN, ["--amend", "--reset-author"]);
  repo.assertState({ committed: page("Ann One") });
  repo.refuses(/--min-commits must be a whole number/, "check", "--min-commits", "some");
});

test("minCommits takes nobody out of a list that is added to, and the grace knows it", async () => {
  const authors = [ANN, BOB, CAT, CAT];
  const contributors = [{ name: "Bob Two", include: true }];
  const repo = keeping("package.json", json({ contributors: [ANN] }), {
    authors,
    contributors,
    minCommits: 2,
  });
  await settled(repo);
  assert.equal(repo.read("package.json"), json({ contributors: [ANN, BOB, CAT] }));

  const team = Repo.hooked({ args: ["--min-commits", "2"] }).import([BOB, ANN, BOB]);
  assert.match(team.ok("check", "--grace", "30").stderr, /Waiting for the next update: Bob Two/);
});

test("a watched list is never written, and check and doctor name who is missing", async () => {
  const text = "authors:\n  - name: Ann One\n";
  const repo = Repo.hooked({ files: { "CITATION.cff": text }, args: ["CITATION.cff", "--watch"] });
  assert.equal(repo.commit(BOB).stderr, "");
  for (const command of ["update", "check", "doctor"]) {
    const { stdout, stderr } = repo.ok(command);
    assert.match(stdout + stderr, /CITATION.cff lacks 1 person: Bob Two\./);
    assert.doesNotMatch(stdout + stderr, /up to date|is current/);
  }
  assert.match(repo.ok("explain", "Bob").stdout, /only watched/);
  repo.assertState({ file: "CITATION.cff", committed: text });

  for (const list of ["<!-- authors -->\n<!-- endauthors -->\n", block(numbered("Zed Gone"))]) {
    const other = keeping("AUTHORS.md", list, { write: false });
    const { warnings, files } = await update({ cwd: other.dir });
    assert.match(warnings[0], /lacks 2 people: Ann One, Bob Two/);
    assert.deepEqual([files[0].addOnly, other.read("AUTHORS.md")], ["watch", list]);
  }
});
