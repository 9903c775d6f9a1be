import assert from "node:assert/strict";
import { test } from "node:test";
import { suggestLines } from "../../dist/commands/mailmap/suggest.js";
import { Mailmap, update } from "../../dist/index.js";
import { peopleOf } from "../support/people.js";
import { ANN, BOB, block, CAT, page, Repo } from "../support/repo.js";

const HANDLE = "aone77 <x@example.org>";
const BRIDGE = "Ann One <1+aone77@users.noreply.github.com>";

test("a commit that joins two entries says into whom, and how to undo it", () => {
  const repo = Repo.hooked();
  repo.commit(HANDLE);
  assert.match(
    repo.commit(BRIDGE).stderr,
    /joined 1 entry with another\.\n.*"aone77" is taken for Ann One\. .* keepApart: \[x@example\.org\]\n$/,
  );
  repo.write(".mdauthorsrc", "keepApart: [x@example.org]\n").ok("update");
  assert.match(repo.read("AUTHORS.md"), /1\. Ann One `aone77`\n2\. aone77\n/);
});

test("someone whose first commit has another's address is told so, once", () => {
  const repo = Repo.hooked();
  const guest = "Bob Two <ann@example.org>";
  assert.match(
    repo.commit(guest).stderr,
    /Bob Two is listed as Ann One\. .*keepApart: \["Bob Two </,
  );
  assert.equal(repo.commit(guest).stderr, "");
});

test("every kind of join is reported, in every format", async () => {
  const cases = [
    [HANDLE, (repo) => repo.import([BRIDGE]), /keepApart: \[x@example\.org\]$/],
    [BOB, (repo) => repo.write(".mailmap", `#\n${ANN} <bob@example.org>\n`), /line 2 of \.mailmap/],
    [
      BOB,
      (repo) => {
        const entry = "{ name: Ann One, emails: [ann@example.org, bob@example.org] }";
        repo.write(".mdauthorsrc", `contributors: [${entry}]\n`);
      },
      /their entry in "contributors"/,
    ],
  ];
  for (const [twin, join, undo] of cases) {
    for (const format of ["modern", "classic", "table", "avatars", "- {name} ({date})"]) {
      const repo = Repo.create([twin, ANN, CAT]).write("AUTHORS.md", block());
      const run = async () => (await update({ cwd: repo.dir, format })).files[0].joined;
      assert.equal(await run(), undefined);
      join(repo);
      const [joined, ...others] = (await run()) ?? [];
      assert.deepEqual([joined?.into, others], ["Ann One", []], `${twin} as ${format}`);
      assert.ok(joined.entry.includes(twin.split(" <")[0]), joined.entry);
      assert.match(joined.undo, undo);
    }
  }
});

test("check names a join too, and a new name alone is none", () => {
  const repo = Repo.create([HANDLE, ANN, "bob <bob@example.org>", BRIDGE, BOB]);
  repo.write("AUTHORS.md", page("aone77", "Ann One", "bob"));
  assert.deepEqual(repo.cli("check").stderr.match(/".*" is taken for [^.]*/g), [
    '"aone77" is taken for Ann One',
  ]);
});

test("suggest offers each doubtful join, as comments only", () => {
  const noreply = (mailbox) => `<${mailbox}@users.noreply.github.com>`;
  const doubts = [
    [/renamed/, `Ann One ${noreply("old")}`, `Ann One ${noreply("1+new")}`],
    [/\+tag/, "quokka <x+git@example.org>", "Ann One <x@example.org>"],
    [/two domains/, "quokka <river77@example.org>", "wombat <river77@work.example.org>"],
    [/initial and a surname/, "astone <x@example.org>", "Ann Stone <y@example.org>"],
    [/middle name or initial/, "Ann B. Stone <x@example.org>", "Ann Stone <y@example.org>"],
    [/another order/, "Thomas Martin <x@example.org>", "Martin Thomas <y@example.org>"],
    [/one word/, "alex <x@example.org>", "alex <y@example.org>"],
    [/a login equals/, "alex <x@example.org>", `Alex Stone ${noreply("1+alex")}`],
    [/which the list has as one/, ANN, "Bob Two <ann@example.org>"],
  ];
  for (const [reason, ...pair] of doubts) {
    const [title, ...lines] = suggestLines(peopleOf(pair), new Mailmap());
    assert.match(title, reason);
    assert.ok(lines.length > 0 && [title, ...lines].every((line) => line.startsWith("# ")), title);
    const mailmap = lines.map((line) => line.slice(2)).join("\n");
    assert.equal(peopleOf(pair, { mailmap }).length, 1, mailmap);
  }
  const guest = "Bob Two <ann@example.org>";
  const guesses = (...all) =>
    suggestLines(peopleOf(all), new Mailmap()).filter((it) => /Perhaps/.test(it));
  assert.deepEqual([guesses(ANN, guest, BOB).length, guesses(ANN, BOB, guest).length], [1, 0]);
  const apart = ["alex <x@example.org>", "alex <y@example.org>"];
  assert.deepEqual(suggestLines(peopleOf(apart), new Mailmap(), ["x@example.org"]), []);
  const mailmap = apart.join("\n");
  assert.deepEqual(suggestLines(peopleOf(apart, { mailmap }), new Mailmap(mailmap)), []);
});

test("doctor says how to name a placeholder, and where people are in doubt", () => {
  const repo = Repo.hooked().import([
    "Your Name <you@example.com>",
    "(no author) <(no author)@6f1c-0410>",
    "Bob Two <ann@example.org>",
    "Cat Three <old@users.noreply.github.com>",
    "Cat Three <3+new@users.noreply.github.com>",
  ]);
  repo.ok("update");
  assert.doesNotMatch(repo.read("AUTHORS.md"), /Your Name|no author/);
  const { stdout } = repo.ok("doctor");
  assert.match(
    stdout,
    /Bob Two is listed as Ann One\. .*keepApart: \["Bob Two <ann@example\.org>"\]/,
  );
  assert.match(
    stdout,
    /1 pair may be one person each: "Cat Three" and "Cat Three".*mailmap suggest/,
  );
  const lines = stdout.match(/(?<=add to \.mailmap: ).*/g);
  assert.equal(lines.length, 2);
  assert.match(repo.ok("explain", "Your Name").stdout, /left out.*placeholders.*add to \.mailmap/);
  const named = lines.map((line) =>
    line.replace("Their Name <their address>", "Dan Four <d@example.org>"),
  );
  repo.write(".mailmap", named.join("\n"));
  assert.match(repo.ok("explain", "Dan Four").stdout, /listed.*2 commits/);
});

test("explain names the rule of each join, and an address that is not theirs", () => {
  const repo = Repo.create([ANN, BOB, HANDLE, BRIDGE, "Bob Two <ann@example.org>"]);
  assert.match(
    repo.ok("explain", "aone77").stdout,
    /joined by a name that is a login, with aone77 </,
  );
  assert.match(repo.ok("explain", "Bob Two").stdout, /the address is someone else's/);
});
