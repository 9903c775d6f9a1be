import assert from "node:assert/strict";
import { test } from "node:test";
import { suggestLines } from "../../dist/commands/mailmap/suggest.js";
import { Mailmap, UserError } from "../../dist/index.js";
import { peopleOf } from "../support/people.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, BOB, CAT, Repo } from "../support/repo.js";

const NAMES = ["", "Ann", "ann", "ANN  One", "Émile", "émile", "# x", "a>b"];
const ADDRESSES = [
  "",
  "a@example.org",
  "A@Example.org",
  "b@example.org",
  "é@example.org",
  "É@example.org",
  " b@example.org",
];

test("random mailmaps give the same answers as git check-mailmap, and come back whole", () => {
  const repo = Repo.create();
  const contacts = NAMES.flatMap((name) => ADDRESSES.map((email) => ({ name, email })));
  const input = contacts.map(({ name, email }) => `${name} <${email}>\n`.trimStart()).join("");
  for (const seed of seeds(200)) {
    const { int, pick } = seeded(seed);
    const contact = () =>
      `${pick(["", " ", "\t"])}${pick(NAMES)}${pick(["", " ", "  "])}<${pick(ADDRESSES)}>`;
    const line = () =>
      pick([
        contact(),
        contact() + contact(),
        `${contact()} ${contact()} # why`,
        `#${contact()}`,
        `${contact()} <open`,
        "junk",
        "",
      ]);
    const text =
      Array.from({ length: 1 + int(14) }, line).join(pick(["\n", "\r\n"])) + pick(["", "\n"]);
    const expected = repo
      .write(".mailmap", text)
      .must("git", ["check-mailmap", "--stdin"], { input }).stdout;
    const mailmap = Mailmap.parse(text);
    const ours = contacts
      .map((each) => mailmap.map(each))
      .map(({ name, email }) => `${name && `${name} `}<${email}>\n`);
    assert.equal(ours.join(""), expected, JSON.stringify(text));
    assert.equal(mailmap.toString(), text);
    if (seed <= 5) assert.equal(repo.ok("mailmap", "map", "--stdin", { input }).stdout, expected);
  }
});

test("the class adds, merges, verifies and removes, and leaves other text as it was", () => {
  const text = `\ufeff# people\r\n${ANN}   a <a1@example.org> # old\r\n<ann@example.org> <a2@example.org>`;
  const mailmap = new Mailmap(text).add({
    properName: "Bob Two",
    properEmail: "<bob@example.org>",
    commitEmail: "a2@example.org",
    commitName: "b",
  });
  assert.equal(String(mailmap), `${text}\r\n${BOB} b <a2@example.org>\r\n`);
  assert.equal(
    String(mailmap.add({ properEmail: "ann@example.org", commitEmail: "A2@example.org" })).split(
      "\n",
    ).length,
    5,
  );
  assert.deepEqual(mailmap.map({ name: "A", email: "<a1@example.org>" }), {
    name: "Ann One",
    email: "ann@example.org",
  });
  assert.deepEqual(mailmap.lookup({ email: "a2@example.org" }), {
    name: undefined,
    email: { value: "ann@example.org", line: 3 },
  });
  assert.deepEqual(
    [undefined, ""].map((name) => mailmap.map({ name, email: "a1@example.org" }).name),
    ["Ann One", ""],
  );
  assert.equal(mailmap.verify({ properEmail: "ann@example.org", commitName: "a" }), true);
  assert.equal(mailmap.verify({ properEmail: "ann@example.org", properName: "CTO" }), false);

  mailmap.merge(new Mailmap(`${CAT}\n`));
  const after = (what) => new Mailmap(String(mailmap)).remove(what);
  assert.deepEqual(
    [
      { properEmail: "ann@example.org" },
      { commitEmail: "a2@example.org" },
      { properEmail: "bob@example.org", commitEmail: "a2@example.org" },
    ].map(after),
    [2, 2, 1],
  );
  assert.equal(mailmap.remove({ all: true }), 4);
  assert.deepEqual(
    [String(mailmap), mailmap.map({ email: "a2@example.org" }).email],
    ["\ufeff# people\r\n", "a2@example.org"],
  );
  assert.throws(() => mailmap.remove({}), UserError);
  assert.throws(() => mailmap.add({ properName: "a\nb", properEmail: "a@example.org" }), UserError);
});

test("map honours the personal mailmap.file and mailmap.blob, as git does", () => {
  const repo = Repo.create([
    { author: ANN, files: { blob: "From Blob <b@example.org>\nLoses <c@example.org>\n" } },
  ]);
  repo.write(".mailmap", "Own <a@example.org>\n").write("file", "From File <c@example.org>\n");
  repo.git("config", "mailmap.blob", "HEAD:blob");
  repo.git("config", "mailmap.file", repo.path("file"));
  const contacts = ["a", "b", "c", "d"].map((user) => `X <${user}@example.org>`);
  assert.equal(
    repo.ok("mailmap", "map", ...contacts).stdout,
    repo.must("git", ["check-mailmap", ...contacts]).stdout,
  );
});

test("add and remove edit one line, and a bad contact leaves the file untouched", () => {
  const text = `# ours\r\n${CAT}\r\n`;
  const repo = Repo.create().write(".mailmap", text);
  for (const contact of [
    "A\nB <a@example.org>",
    "A <a@example.org> <b@example.org>",
    "A> <a@example.org>",
    "Ann",
  ]) {
    repo.refuses(
      /the contact .* has (a line break|stray angle brackets|no address)/,
      "mailmap",
      "add",
      ANN,
      contact,
    );
  }
  repo.ok("mailmap", "add", ANN, "a <old@example.org>");
  assert.equal(repo.read(".mailmap"), `${text}${ANN} a <old@example.org>\r\n`);
  assert.deepEqual(
    [ANN, "a <old@example.org>", "<cat@example.org>", "Kat <cat@example.org>", BOB].map(
      (contact) => repo.cli("mailmap", "verify", contact).status,
    ),
    [0, 0, 0, 1, 1],
  );
  repo.ok("mailmap", "remove", "OLD@example.org");
  assert.equal(repo.read(".mailmap"), text);
  assert.equal(repo.cli("mailmap", "remove", "old@example.org").status, 1);
});

test("verify reports malformed, shadowed and unused lines", () => {
  const repo = Repo.create([ANN, BOB]).write(
    ".mailmap",
    `# fine\nAnnie <ann@example.org>\n${ANN}\nno address\n${CAT}\n${BOB} # was <x@example.org>\n`,
  );
  const { status, stdout } = repo.cli("mailmap", "verify");
  assert.deepEqual(stdout.match(/\d: \w+ ?\w*/g), [
    "2: shadowed by",
    "4: malformed",
    "5: matches no",
    "6: malformed",
  ]);
  assert.equal(status, 1);
  repo.write(".mailmap", `${ANN}\n`).ok("mailmap", "verify");
});

test("what suggest prints, once appended, makes git see the list's people", () => {
  const repo = Repo.create([
    ANN,
    "ann <ANN@example.org>",
    "Ann One <a2@example.org>",
    "Ann One <you@example.com>",
    "Zed <you@example.com>",
    "b <team@example.org>",
    BOB,
    "Two Bob <tb@example.org>",
    "Cat Three <3+kitty@users.noreply.github.com>",
    "kitty <k@example.org>",
    "Dan Four <danfour@example.org>",
    "D F <danfour@work.example.org>",
  ]);
  repo.write(".mailmap", "Bob Two <b2@example.org> b <team@example.org>");
  const before = repo.ok("shortlog", "--people", "-se").stdout;
  const { stdout } = repo.ok("mailmap", "suggest");
  assert.deepEqual(stdout.match(/(?<=person: ).*/g), ["the same mailbox at two domains."]);
  repo.edit(".mailmap", (text) => text + stdout);
  assert.equal(repo.must("git", ["shortlog", "-se", "HEAD"]).stdout, before);
  assert.doesNotMatch(repo.ok("mailmap", "suggest").stdout, /^[^#\n]/m);
});

test("suggest pairs nobody by a key that thousands share", () => {
  const people = peopleOf(
    Array.from({ length: 30_000 }, (_x, at) => `Person N${at} <someone@d${at >> 1}.example.org>`),
  );
  assert.equal(suggestLines(people, new Mailmap()).length, 15_000);
});

test("a key that is unknown is an error, and changes nothing", () => {
  const text =
    "Ann One <ann@example.org> Annie <a@example.org>\n<ann@example.org> <b@example.org>\n";
  const mailmap = new Mailmap(text);
  const email = "ann@example.org";
  for (const [method, given, message] of [
    ["verify", { email: "nobody@example.org" }, /verify has no key "email"/],
    ["verify", { properEmail: email, proper_name: "Bob" }, /no key "proper_name"/],
    ["verify", { properName: 7 }, /value of "properName"/],
    ["verify", email, /takes an object/],
    ["verify", { properName: null }, /nothing to verify/],
    ["add", { name: "Bob", properEmail: "bob@example.org" }, /add has no key "name"/],
    ["remove", { properEmail: email, alias: "a@example.org" }, /remove has no key "alias"/],
    ["map", { commitEmail: email }, /no "email"/],
    ["lookup", undefined, /no "email"/],
  ]) {
    assert.throws(() => mailmap[method](given), { name: "UserError", message });
  }
  assert.equal(String(mailmap), text);
  assert.equal(mailmap.remove({ properEmail: email, commitName: "Annie" }), 1);
});
