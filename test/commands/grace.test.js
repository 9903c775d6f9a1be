import assert from "node:assert/strict";
import { test } from "node:test";
import { check, update } from "../../dist/index.js";
import { ANN, BOB, CAT, DAN, page, passDays, Repo } from "../support/repo.js";
import { AS_GITHUB } from "../support/team.js";

const EVE = "Eve Five <eve@example.org>";

/** Ann, Bob and Cat are listed, and nothing runs a hook. */
async function listed(config = "", authors = [ANN, BOB, CAT]) {
  const repo = Repo.create(authors).write("AUTHORS.md", page());
  repo.write(".mdauthorsrc", `files: [AUTHORS.md]\n${config}`);
  await commitUpdate(repo, ANN);
  return repo;
}

async function commitUpdate(repo, author) {
  await update({ cwd: repo.dir });
  repo.git("add", "-A");
  repo.commit(author);
}

async function verdict(repo, grace = 30) {
  const { ok, files } = await check({ cwd: repo.dir, grace });
  return ok ? (files[0].forgiven ? "forgiven" : "current") : files[0].objection;
}

function land(repo, how, author) {
  const env = AS_GITHUB;
  const must = (who, ...args) => assert.equal(repo.as(who, args, { env }).status, 0);
  if (how === "rebase") must(ANN, "rebase", "main", "side");
  repo.git("switch", "-q", "main");
  must(ANN, "merge", { rebase: "--ff-only", merge: "--no-ff", squash: "--squash" }[how], "side");
  if (how === "squash") must(author, "commit", "-m", `Work\n\nCo-authored-by: ${BOB}`);
}

test("newcomers may wait, are named, and plain check says that they could", async () => {
  const repo = (await listed()).import([DAN, EVE]);
  const { stdout, stderr } = repo.ok("check", "--grace", "30");
  assert.match(stderr, /Waiting for the next update: Dan Four, Eve Five\./);
  assert.match(stdout, /^\+4\. Dan Four$/m);
  const plain = repo.cli("check");
  assert.equal(plain.status, 1);
  assert.match(plain.stderr, /`check --grace 30` would pass/);
  assert.doesNotMatch(repo.write("AUTHORS.md", page("Mine")).cli("check").stderr, /would pass/);
});

for (const config of ["", "append: true\n", "sort: name\nformat: table\n", "format: avatars\n"]) {
  test(`the wait ends at HEAD's date, and a struck entry is red (${JSON.stringify(config)})`, async () => {
    const repo = (await listed(config)).import([DAN]);
    passDays(29.9);
    assert.equal(await verdict(repo.import([EVE])), "forgiven");
    passDays(0.2);
    assert.match(
      await verdict(repo.import([ANN])),
      /^Dan Four should have been listed over 30 days ago/,
    );
    assert.equal(await verdict(repo, 31), "forgiven");

    const before = repo.read("AUTHORS.md");
    await commitUpdate(repo, ANN);
    repo.write("AUTHORS.md", before);
    assert.match(await verdict(repo, 99), /Dan Four, Eve Five was taken out/);
    repo.commit(ANN, ["-a"], { env: AS_GITHUB });
    assert.match(await verdict(repo.import([BOB]), 99), /taken out/);
  });
}

test("the wait begins when a commit reaches the first-parent line", async () => {
  const repo = await listed();
  repo.git("switch", "-qc", "side");
  repo.change(DAN, "d");
  passDays(100);
  land(repo, "merge");
  assert.equal(await verdict(repo), "forgiven");
  passDays(31);
  assert.match(await verdict(repo.import([ANN])), /Dan Four should/);
});

test("a long-lived branch is not blamed for its own people, nor for those at its fork", async () => {
  const repo = (await listed("branch: main\n")).import([EVE]);
  repo.git("switch", "-qc", "side");
  repo.change(DAN, "d");
  repo.git("switch", "-q", "main");
  await commitUpdate(repo, ANN);
  repo.git("switch", "-q", "side");
  passDays(100);
  repo.change(DAN, "d");
  assert.equal(await verdict(repo), "forgiven");
  repo.git("merge", "--no-commit", "main");
  assert.equal(await verdict(repo), "forgiven");
  repo.commit(DAN);
  assert.equal(await verdict(repo), "forgiven");
});

test("names, logins, counts and order may wait too", async () => {
  const repo = await listed("sort: commits\nformat: '{index}. {name} {login?} {commits}'\n", [
    ANN,
    "bob <bob@example.org>",
    CAT,
  ]);
  repo.import([BOB, BOB, BOB, "Cat Three <3+cat@users.noreply.github.com>"]);
  assert.equal(await verdict(repo), "forgiven");
  passDays(31);
  assert.match(await verdict(repo.import([ANN])), /over 30 days ago/);
});

const list = (change) => (repo) => repo.edit("AUTHORS.md", change);
const config = (line) => (repo) => repo.edit(".mdauthorsrc", (text) => `${text}${line}\n`);
const DONE_TO_FILES = {
  "the first entry struck": list(() => page("Bob Two", "Cat Three")),
  "the newest entry struck": list(() => page("Ann One", "Bob Two")),
  "all entries struck": list(() => page()),
  "an invented entry": list(() => page("Ann One", "Bob Two", "Cat Three", "Zed Last")),
  "an edited entry": list((text) => text.replace("Cat Three", "Cat Three, hero")),
  "the editor's own entry": list((text) => text.replace("Ann One", "Ann One, founder")),
  "two entries swapped": list(() => page("Ann One", "Cat Three", "Bob Two")),
  "a wrong number": list((text) => text.replace("3.", "7.")),
  "a blank line gone": list((text) => text.replace("-->\n\n", "-->\n")),
  "a new name in the mailmap": (repo) => repo.write(".mailmap", "Cathy <cat@example.org>\n"),
  "a join in the mailmap": (repo) => repo.write(".mailmap", `${BOB} <cat@example.org>\n`),
  "another format": config("format: classic"),
  "someone ignored": config("ignore: [Cat Three]"),
  "a recent bot let in": config("bots: true"),
  "someone included": config("contributors: [{ name: Zed Last, include: true }]"),
};

for (const [name, spoil] of Object.entries(DONE_TO_FILES)) {
  test(`red, on disk and however it lands: ${name}`, async () => {
    const repo = await listed("", [ANN, BOB, CAT, "ci[bot] <ci@example.org>"]);
    repo.import([DAN]).git("switch", "-qc", "side");
    const main = repo.git("rev-parse", "main");
    spoil(repo);
    const assertRed = async (where) =>
      assert.match(await verdict(repo), /taken out|no recent commit/, where);
    await assertRed("on disk");
    repo.git("add", "-A");
    repo.commit(ANN);
    await assertRed("committed");
    for (const how of ["merge", "squash"]) {
      land(repo, how, "Ann One <1+ann@users.noreply.github.com>");
      await assertRed(how);
      repo.git("reset", "-q", "--hard", main);
    }
  });
}

test("a mailmap line about someone who waits changes nothing", async () => {
  const repo = (await listed()).import([DAN]);
  repo.change(ANN, ".mailmap", "Daniel Four <dan@example.org>\n");
  assert.equal(await verdict(repo), "forgiven");
});

const LANDINGS = [
  ["merge"],
  ["rebase"],
  ["squash", DAN],
  ["squash", "Dan Four <4+dan@users.noreply.github.com>"],
  ["squash", "d4 <4+d4@users.noreply.github.com>"],
];
for (const config of [
  "",
  "sort: commits\nformat: '- {name} ({commits}, {date})'\n",
  "format: table\n",
]) {
  test(`an update that lands on later commits is still fine (${JSON.stringify(config)})`, async () => {
    for (const [how, author] of LANDINGS) {
      const repo = await listed(config);
      repo.git("switch", "-qc", "side");
      for (const who of [DAN, DAN, BOB]) repo.change(who, "d");
      await commitUpdate(repo.write(".mailmap", "Cathy Three <cat@example.org>\n"), DAN);
      repo.git("switch", "-q", "main");
      passDays(2);
      repo.import([EVE, CAT, CAT]);
      land(repo, how, author);
      assert.equal(await verdict(repo.import([ANN])), "forgiven", `${how} ${author}`);
    }
  });
}

test("it cannot judge in a shallow clone, and takes whole days only", async () => {
  const repo = await listed();
  repo.clone("--depth=1").refuses(/shallow clone cannot tell/, "check", "--grace", "30");
  for (const days of ["soon", "-1", "1.5", ""])
    repo.refuses(/whole number of days/, "check", `--grace=${days}`);
  await assert.rejects(check({ cwd: repo.dir, grace: -1 }), /whole number/);
});

test("plain check says how little it has judged in a shallow clone", async () => {
  const repo = await listed();
  repo.change(ANN, "AUTHORS.md", page("Ann One", "A Stranger", "Cat Three"));
  const { stderr } = repo.clone("--depth=1").ok("check");
  assert.match(
    stderr,
    /lacks nobody from the 1 commit in this shallow clone\. Nothing else was judged/,
  );
  assert.doesNotMatch(stderr, /up to date/);
});

test("under GitHub Actions, check annotates the line", async () => {
  const repo = (await listed()).import(["Dan 100% <dan@example.org>"]);
  const env = { GITHUB_ACTIONS: "true" };
  assert.match(
    repo.cli("check", { env }).stdout,
    /^::error file=AUTHORS\.md,line=8,title=md-authors-hook::AUTHORS\.md is stale\.%0ATo fix it, run: md-authors-hook update$/m,
  );
  assert.match(
    repo.ok("check", "--grace", "1", { env }).stdout,
    /^::notice file=AUTHORS\.md,.*Dan 100%25\.$/m,
  );
  assert.doesNotMatch(repo.cli("check").stdout, /^::/m);
});
