import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import { loadGraph, saveGraph } from "../../dist/history/graph-file.js";
import { collectAuthors } from "../../dist/index.js";
import { github, peopleOf } from "../support/people.js";
import { ANN, BOB, block, CAT, DAN, Repo } from "../support/repo.js";

const names = (...args) => peopleOf(...args).map((person) => person.name);
const sha256 = (text) => `sha256:${createHash("sha256").update(text).digest("hex")}`;
const collect = async (repo, options) =>
  (await collectAuthors({ cwd: repo.dir, ...options })).map(
    ({ name, commits }) => `${name} ${commits}`,
  );

test("a shared address or name makes one person, transitively", () => {
  const twins = [
    "zoe <zoe@example.org>",
    "Zoë  Ødegård <ZOE@example.org>",
    "zoe odegard <z@work.example.org>",
    "Z <z@work.example.org>",
  ];
  const [person, ...others] = peopleOf(twins);
  assert.deepEqual(
    [person.name, person.email, person.commits, others],
    ["Zoë Ødegård", "zoe@example.org", 4, []],
  );
});

test("names that only sound alike stay apart", () => {
  assert.deepEqual(names(["王伟 <a@example.org>", "王玮 <b@example.org>"]), ["王伟", "王玮"]);
});

test("placeholders join nobody", () => {
  const identities = [
    "root <a@example.org>",
    "root <b@example.org>",
    "Ann One <you@example.com>",
    "Bob Two <you@example.com>",
    "Cat Three <>",
    "Dan Four <>",
  ];
  assert.equal(names(identities).length, 6);
  assert.deepEqual(names(["Your Name <ann@example.org>", "ann <ann@example.org>"]), ["ann"]);
});

test("namesakes with different accounts, or in keepApart, stay apart", () => {
  const kims = [
    "Alex Kim <1+kim@users.noreply.github.com>",
    "Alex Kim <k@example.org>",
    "Alex Kim <2+alex@users.noreply.github.com>",
  ];
  assert.deepEqual(
    peopleOf(kims).map(({ account, commits }) => [account.login, commits]),
    [
      ["kim", 2],
      ["alex", 1],
    ],
  );
  assert.equal(
    names(["Alex Kim <a@example.org>", "Alex Kim <b@example.org>"], {
      keepApart: ["b@example.org"],
    }).length,
    2,
  );
});

test("a renamed login stays one person, and a reused login does not", () => {
  const renamed = peopleOf([
    "A <7+old@users.noreply.github.com>",
    "B <7+new@users.noreply.github.com>",
    "C <8+old@users.noreply.github.com>",
  ]);
  assert.deepEqual(
    renamed.map(({ account }) => account.login),
    ["new", "old"],
  );
});

test("noreply addresses give logins offline", () => {
  const people = peopleOf([
    "A <12+a-b@users.noreply.github.com>",
    "B <12-bee@users.noreply.github.com>",
    "C <34-cee@users.noreply.gitlab.com>",
  ]);
  assert.deepEqual(
    people.map(({ account }) => [account.forge, account.login, account.id]),
    [
      ["github", "a-b", "12"],
      ["github", "12-bee", undefined],
      ["gitlab", "cee", "34"],
    ],
  );
});

test("the name comes from metadata, the mailmap, a full name, the forge, in that order", () => {
  const accounts = { "a@example.org": github("a", "1", { name: "From Forge" }) };
  const [short, full] = ["a <a@example.org>", "Two Words <a@example.org>"];
  const mailmap = "Mapped <a@example.org>\n";
  assert.deepEqual(names([short], { accounts }), ["From Forge"]);
  assert.deepEqual(names([short, full], { accounts }), ["Two Words"]);
  assert.deepEqual(names([short, full], { accounts, mailmap }), ["Mapped"]);
  assert.deepEqual(
    names([short], { mailmap, contributors: [{ name: "Stated", email: "a@example.org" }] }),
    ["Stated"],
  );
});

test("the address shown is the mailmap's, else the first real one", () => {
  const identities = ["Ann One <1+ann@users.noreply.github.com>", ANN, "Ann One <old@example.org>"];
  assert.equal(peopleOf(identities)[0].email, "ann@example.org");
  assert.equal(
    peopleOf(identities, { mailmap: "<new@example.org> <old@example.org>" })[0].email,
    "new@example.org",
  );
});

test("an address that the mailmap splits gives nobody its account", () => {
  const mailmap = `${ANN} a <team@example.org>\n${BOB} b <team@example.org>\n`;
  const accounts = { "team@example.org": github("team", "1") };
  assert.deepEqual(names(["a <team@example.org>", "b <team@example.org>"], { mailmap, accounts }), [
    "Ann One",
    "Bob Two",
  ]);
});

test("bots and agents are left out, people with their names are not", () => {
  const bots = [
    "dependabot[bot] <49699333+dependabot[bot]@users.noreply.github.com>",
    "Claude <noreply@anthropic.com>",
    "Copilot <198982749+Copilot@users.noreply.github.com>",
  ];
  const humans = ["Claude <claude@example.org>", "Devin Abbot <devin@example.org>"];
  assert.deepEqual(names([...bots, ...humans]), ["Claude", "Devin Abbot"]);
  assert.equal(names([...bots, ...humans], { bots: true }).length, 5);
  assert.deepEqual(
    names([bots[0]], { mailmap: `${ANN} <49699333+dependabot[bot]@users.noreply.github.com>` }),
    ["Ann One"],
  );
});

test("ignore takes names, addresses, logins, globs and hashes", () => {
  const everyone = [
    ANN,
    BOB,
    CAT,
    "Dan Four <4+dan4@users.noreply.github.com>",
    "Eve <eve@ci.example.org>",
    "Fay Six <fay@example.org>",
    "root <fay@example.org>",
  ];
  const ignore = [
    "ann one",
    "BOB@example.org",
    sha256("cat@example.org"),
    "dan4",
    "*@ci.*",
    "root",
  ];
  assert.deepEqual(names(everyone, { ignore }), ["Fay Six"]);
});

test("a hashed address renames a person without showing the old identity", () => {
  const contributors = [
    { name: "New Name", email: "new@example.org", emails: [sha256("old@example.org")] },
  ];
  const [person] = peopleOf(["Old Name <old@example.org>"], { contributors });
  assert.deepEqual([person.name, person.email], ["New Name", "new@example.org"]);
});

test("metadata lists someone without commits only with include", () => {
  const contributors = [{ name: "Helper", include: true }, { name: "Absent" }];
  assert.deepEqual(names([ANN], { contributors }), ["Ann One", "Helper"]);
});

test("sorting by name is blind to case and accents; by commits, ties go by name", () => {
  const identities = [
    "Zed A <z@example.org>",
    "émile B <e@example.org>",
    "Eva C <v@example.org>",
    "Zed A <z2@example.org>",
  ];
  assert.deepEqual(names(identities, { sort: "name" }), ["émile B", "Eva C", "Zed A"]);
  assert.deepEqual(names(identities, { sort: "commits", limit: 2 }), ["Zed A", "émile B"]);
});

test("date order follows committer dates, ancestors first within a second", async () => {
  const repo = Repo.create([DAN, CAT, BOB].map((author) => ({ author, time: 1_500_000_000 })));
  repo.commit(ANN, ["--date", "2001-02-03T23:30:00-0800"]);
  const authors = await collectAuthors({ cwd: repo.dir });
  assert.deepEqual(
    authors.map(({ name }) => name),
    ["Dan Four", "Cat Three", "Bob Two", "Ann One"],
  );
  assert.equal(authors[3].date, "2001-02-03");
});

test("co-authors count when asked for, once a commit", async () => {
  const message = `work\n\nCo-authored-by: ${BOB}\nco-authored-by: Ann One <a2@example.org>\nCo-authored-by: nobody\n`;
  const repo = Repo.create([{ author: ANN, message }]);
  assert.deepEqual(await collect(repo), ["Ann One 1"]);
  assert.deepEqual(await collect(repo, { coAuthors: true }), ["Ann One 1", "Bob Two 1"]);
  assert.deepEqual(await collect(repo), ["Ann One 1"]);
});

test("a co-author counts anywhere in a message, and once however the line is typed", async () => {
  const messages = [
    `squash\n\n* one\n\nCo-authored-by: ${BOB}\n\n* two\n\nSigned-off-by: ${ANN}\n`,
    `squash\n\n    first\n\n    Co-Authored-By: ${BOB}\r\n\n    Co-authored-by: ${BOB}\nmore`,
    "x\n\nCo-authored-by: Bob Two <<bob@example.org>",
    "x\n\nCo-authored-by: <Bob Two <bob@example.org>>.",
    "x\n\nCo-authored-by: Bob Two <bob@example.org",
    "x\n\nCo-authored-by: Bob Two\n  <bob@example.org>",
    `x\n\nCo-authored-by: ${ANN}, and ${BOB}`,
    `Co-authored-by:${BOB}`,
  ];
  const others = ["", `Say how Co-authored-by: ${CAT} is read\n\n> Co-authored-by: ${DAN}`];
  const repo = Repo.create([...messages, ...others].map((message) => ({ author: ANN, message })));
  assert.deepEqual(await collect(repo, { coAuthors: true }), ["Ann One 10", "Bob Two 8"]);
  assert.match(repo.ok("explain", "--co-authors", "Bob Two").stdout, /identities:\n.*8 commits\n$/);
  repo.write(".mdauthorsrc", "coAuthors: true").write(".mailmap", `Robert <bob@example.org>\n`);
  assert.match(repo.ok("shortlog", "--people", "-s").stdout, /8\tRobert/);
  repo.ok("mailmap", "verify");
});

test("an index that has only git's trailers is read anew", async () => {
  const repo = Repo.create([{ author: ANN, message: `x\n\nCo-authored-by: ${BOB}\n\nmore` }]);
  await collect(repo, { coAuthors: true });
  for (const file of ["history", "summary"].map((it) => repo.path(`.git/md-authors-hook/${it}`))) {
    const graph = loadGraph(file, { tips: ["0".repeat(40)], shallow: [], coAuthors: true });
    Object.assign(graph.facts, {
      wholeMessages: undefined,
      signatures: ["Ann One\0ann@example.org\0"],
    });
    saveGraph(file, graph);
  }
  assert.deepEqual(await collect(repo, { coAuthors: true }), ["Ann One 1", "Bob Two 1"]);
});

test("only a known forge, or the project's own, gives a link or a picture", () => {
  const hosts = ["example.org", "github.com.example.org", "git.example.org"];
  const repo = Repo.create([
    ...hosts.map((host, at) => `Eve N${at} <1+eve@users.noreply.${host}>`),
    "Mal Ory <2-mal@users.noreply.example.org>",
    "Cat Three <3+cat@users.noreply.github.com>",
  ]);
  const linked = () => {
    repo.ok("update");
    return [...new Set(repo.read("AUTHORS.md").match(/(?<=https:\/\/)[^/]+/g))].sort();
  };
  repo.write("AUTHORS.md", block()).write(".mdauthorsrc", "format: avatars");
  const known = ["avatars.githubusercontent.com", "github.com"];
  assert.deepEqual(linked(), known);
  repo.git("remote", "add", "origin", "https://git.example.org/octo/demo.git");
  assert.deepEqual(linked(), [...known, "git.example.org"].sort());
  // A clone that cannot tell which server is the project's leaves such links alone.
  repo.git("remote", "remove", "origin");
  repo.ok("check");
  repo.git("remote", "add", "origin", "https://code.example.org/octo/demo.git");
  assert.deepEqual(linked(), known);
});

test("merges: false leaves out those who only merged, also at a shallow boundary", async () => {
  const repo = Repo.create([ANN]);
  repo.git("switch", "-qc", "side");
  repo.commit(BOB);
  repo.git("switch", "-q", "main");
  repo.as(CAT, ["merge", "--no-ff", "side"]);
  assert.deepEqual(await collect(repo), ["Ann One 1", "Bob Two 1", "Cat Three 1"]);
  assert.deepEqual(await collect(repo, { merges: false }), ["Ann One 1", "Bob Two 1"]);
  assert.deepEqual(await collect(repo.clone("--depth=1"), { merges: false }), []);
});

test("personal git settings, replacements, locale and time zone change nothing", () => {
  const repo = Repo.create(
    ["Zoë Å <z@example.org>", Buffer.from("René Old <r@example.org>", "latin1"), BOB].map(
      (author) => ({ author }),
    ),
  );
  const args = ["--pipe", "--format", "{name} {date}", "--sort", "name"];
  const plain = repo.ok(...args).stdout;
  assert.match(plain, /^Bob Two .*\nRené Old .*\nZoë Å /);
  const other = repo.clone().write("personal", "Wrong <bob@example.org>\n");
  const settings = {
    "i18n.logOutputEncoding": "ISO-8859-1",
    "log.showSignature": "true",
    "color.ui": "always",
    "mailmap.file": "personal",
    "log.date": "relative",
    "format.pretty": "oneline",
  };
  for (const pair of Object.entries(settings)) other.git("config", ...pair);
  other.git("replace", "--graft", "HEAD");
  assert.equal(
    other.ok(...args, { env: { TZ: "Pacific/Kiritimati", LC_ALL: "sv_SE.UTF-8" } }).stdout,
    plain,
  );
});

test("a SHA-256 repository works", async () => {
  const repo = Repo.create([ANN, BOB], { init: ["--object-format=sha256"] });
  assert.deepEqual(await collect(repo), ["Ann One 1", "Bob Two 1"]);
  assert.deepEqual(await collect(repo.import([BOB])), ["Ann One 1", "Bob Two 2"]);
});
