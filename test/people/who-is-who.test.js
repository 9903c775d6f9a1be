import assert from "node:assert/strict";
import { test } from "node:test";
import { github, peopleOf } from "../support/people.js";
import { ANN, BOB, CAT } from "../support/repo.js";

const names = (...args) => peopleOf(...args).map((person) => person.name);
const noreply = (mailbox) => `<${mailbox}@users.noreply.github.com>`;
/** "Name <a@b>" for "Name <a@b.example.org>". */
const full = (contact) => contact.replace(/@(\w)>$/, "@$1.example.org>");
const count = (contacts, options) => peopleOf(contacts.map(full), options).length;

function inAnyOrder(contacts) {
  if (contacts.length < 2) return [contacts];
  return contacts.flatMap((first, at) =>
    inAnyOrder(contacts.toSpliced(at, 1)).map((rest) => [first, ...rest]),
  );
}

test("a plain first name joins nobody", () => {
  for (const name of ["alex", "Alex", "christopher", "Ingrid", "kenji", "Jean-Luc", "Андрей"]) {
    const [stone, river] = [`${name} Stone <stone@a>`, `${name} River <river@b>`];
    const short = [`${name} <stone@a>`, `${name} <river@b>`];
    assert.equal(count(short), 2, name);
    for (const order of inAnyOrder([stone, river, ...short])) assert.equal(count(order), 2, name);
    assert.equal(count([stone, short[1]]), 2, name);
  }
  const sameMailbox = ["alex <alex@a>", "alex <alex@b>"];
  assert.equal(count(sameMailbox), 2);
  assert.equal(count([...sameMailbox, "Alex Stone <alex@a>", "Alex River <alex@b>"]), 2);
  assert.equal(count([`alex ${noreply("1+alex")}`, "alex <river@b>"]), 2);
  assert.equal(count(["WANG Chao <chao.wang@a>", "Chao Wang <y@b>", "chaowang <z@c>"]), 2);
  const laptop = "<alex@Alexs-MacBook.local>";
  assert.equal(count([`Alex Stone ${laptop}`, `Alex River ${laptop}`]), 2);
  assert.equal(count([`Alex Stone ${laptop}`, `alex ${laptop}`]), 1);
});

test("a commit with another's address leaves both listed", () => {
  for (const order of inAnyOrder([ANN, BOB, "Bob Two <ann@example.org>"])) {
    const people = peopleOf(order).map(({ name, email, commits }) => `${name} ${email} ${commits}`);
    assert.deepEqual(people.sort(), ["Ann One ann@example.org 1", "Bob Two bob@example.org 2"]);
  }
  // Also with one word in common, with an address that tells nothing, and by way of an account.
  assert.equal(count([ANN, "Bob One <b@b>", "Bob One <ann@example.org>"]), 2);
  assert.equal(count(["Ann One <x1@a>", "Bob Two <x2@b>", "Bob Two <x1@a>", "Ann One <x2@b>"]), 2);
  for (const owner of [ANN, "aone77 <ann@example.org>"]) {
    const people = peopleOf([owner, "quokka77 <q@example.org>", "quokka77 <ann@example.org>"]);
    assert.deepEqual(
      people.map(({ commits }) => commits),
      [1, 2],
    );
  }
  assert.equal(count([ANN, "aone77 <x@a>", "aone77 <ann@example.org>"]), 1);
  const [own, borrowed] = [`Ann One ${noreply("1+a1")}`, `Bob Two ${noreply("1+a1")}`];
  const logins = (...args) => peopleOf(...args).map(({ account }) => account?.login);
  assert.deepEqual(logins([own, BOB, borrowed]), ["a1", undefined]);
  const accounts = { "ann@example.org": github("a1", "1"), "a@example.org": github("a1", "1") };
  assert.deepEqual(logins([ANN, BOB, "Bob Two <a@example.org>"], { accounts }), ["a1", undefined]);

  const history = [ANN, BOB, "Bob Two <ann@example.org>"];
  assert.deepEqual(names(history, { ignore: ["ann@example.org"] }), ["Bob Two"]);
  const contributors = [{ name: "Annie", email: "ann@example.org" }];
  assert.deepEqual(names(history, { contributors }), ["Annie", "Bob Two"]);
});

test("a change of name keeps one person, also with a new address afterwards", () => {
  assert.equal(count([ANN, "Ann Married <ann@example.org>", "Ann Married <am@b>"]), 1);
  assert.equal(count(["Yulia One <x@a>", "Julia Married <x@a>", "Julia Married <y@b>"]), 1);
  assert.equal(count([ANN, "Pen Wielder <ann@example.org>"]), 1);
});

test("an address that many use joins nobody", () => {
  const addresses = ["?@?", "-", "=@example.org", "team@example.org", "noreply@github.com"];
  for (const address of [...addresses, "you@yourdomain.example.org", "hosted@weblate.org"]) {
    const three = ["Ann One", "Bob Two", "Cat Three"];
    assert.deepEqual(names(three.map((name) => `${name} <${address}>`)), three, address);
  }
  assert.equal(count(["aone77 <?@?>", "btwo88 <?@?>"]), 2);
  const relayed = ["Ann One via Relay <relay@a>", "'Bob Two' via Some List <relay@a>"];
  assert.deepEqual(names([...relayed.map(full), BOB]), ["Ann One", "Bob Two"]);
  assert.equal(peopleOf([full(relayed[1]), BOB])[0].email, "bob@example.org");
});

test("each rule joins its twins, in either order, and is named", () => {
  const rules = [
    ["name", "One, Ann <a@a>", "Ann One <b@b>"],
    ["name", "Ann One (work) <a@a>", "Ann  ONE <b@b>"],
    ["name", "Ann-Marie O'Ne <a@a>", "Ann Marie One <b@b>"],
    ["name", "Jörg Süd <a@a>", "Joerg Sued <b@b>"],
    ["name", "王伟 <a@a>", "王伟 <b@b>"],
    ["order", "ONE Ann <a@a>", "Ann One <b@b>"],
    ["order", "Stone Ann Marie <a@a>", "Ann Marie Stone <b@b>"],
    ["middle name", "Ann Marie Stone <stone@a>", "Ann Stone <a.stone@b>"],
    ["handle", "aone77 <a@a>", "aone77 <b@b>"],
    ["handle", "darkwolf <a@a>", "DarkWolf <b@b>"],
    ["run together", "ann.one <a@a>", "Ann One <b@b>"],
    ["run together", `zed ${noreply("1+ann-one")}`, "Ann One <b@b>"],
    ["run together", "zed <stoneann84@a>", "Ann Stone <b@b>"],
    ["name is login", "aone77 <a@a>", `Ann One ${noreply("1+aone77")}`],
    ["name is mailbox", "aone77 <a@a>", "Ann One <aone77@b>"],
    ["login is mailbox", `Ann ${noreply("1+aone77")}`, "Ann One <aone77@b>"],
    ["short name", "alex <astone@a>", "alex <astone@b>"],
    ["short name", "Alex <alexander.stone@a>", "Alex Stone <b@b>"],
    ["short name", "Chris Stone <cs84@a>", "Christopher Stone <cs84@b>"],
    ["address as name", "a@a.example.org <b@b>", "Ann One <a@a>"],
  ];
  for (const [rule, ...twins] of rules) {
    for (const order of inAnyOrder(twins.map(full))) {
      const found = peopleOf(order).map(({ joins }) => joins.map((join) => join.rule));
      assert.deepEqual(found, [[rule]], order.join());
    }
    const keepApart = [/<(.*)>/.exec(full(twins[0]))[1]];
    assert.equal(count(twins, { keepApart }), 2, twins.join());
  }
  assert.deepEqual(names(["One, Ann <a@example.org>", ANN]), ["Ann One"]);
  assert.deepEqual(names(["aone77 <a@example.org>", `Ann One ${noreply("1+aone77")}`]), [
    "Ann One",
  ]);
});

test("signs that have joined strangers join nobody", () => {
  const strangers = [
    ["Ann One <river77@a>", "Bob Two <river77@b>"],
    ["quokka <river77@a>", "wombat <river77@b>"],
    ["astone <x@a>", "Ann Stone <y@b>"],
    ["Ann One <x+a@a>", "Bob Two <x+b@a>"],
    ["Ann B. Stone <x@a>", "Ann Stone <y@b>"],
    ["Ann B. Stone <stone@a>", "Ann Stone <ann.c.stone@b>"],
    ["Thomas Martin <x@a>", "Martin Thomas <y@b>"],
    ["WANG Chao <chao.wang@a>", "Chao Wang <y@b>"],
    ["santi <x@a>", "Santiago Sol <santi@b>"],
    ["dev01 <x@a>", "dev01 <y@b>"],
    ["Ann One <aone77@a>", `Bob Two ${noreply("2+aone77")}`],
    [`aone77 ${noreply("1+first")}`, `aone77 ${noreply("2+second")}`],
    ["widgetry <x@a>", "JV <widgetry@b>", "Ann One <widgetry@c>"],
    ["kenji (laptop_2) <x@a>", "kenji (pc_1) <y@b>"],
    ["Anna Maria <x@a>", "Annamaria <y@b>"],
    ["jsmith <x@a>", "John Smith <jsmith@b>", "Jane Smith <jsmith@c>"],
  ];
  for (const all of strangers)
    for (const order of inAnyOrder(all)) assert.equal(count(order), all.length, order.join());
});

test("namesakes whom the mailmap lists apart stay apart", () => {
  const kims = ["Alex Kim <a@example.org>", "Alex Kim <b@example.org>"];
  assert.equal(count(kims, { mailmap: kims.join("\n") }), 2);
  const mapped = "<a@example.org> <a2@example.org>\n<b@example.org> <b2@example.org>\n";
  assert.equal(count(kims, { mailmap: mapped }), 2);
  assert.equal(count(kims, { mailmap: kims[0] }), 1);
  // Lines that give two addresses one name are there to make one person.
  assert.equal(
    count(["ak <a@example.org>", "kim <b@example.org>"], { mailmap: kims.join("\n") }),
    1,
  );
  const named = "Ann One <aone77@example.org>\naone77 <b@example.org>\n";
  assert.equal(count(["x <aone77@example.org>", "y <b@example.org>"], { mailmap: named }), 2);
});

test("keepApart with a whole identity parts even those with one address", () => {
  const guest = "Bob Two <ann@example.org>";
  assert.deepEqual(names([ANN, guest]), ["Ann One"]);
  assert.deepEqual(names([ANN, guest], { keepApart: [guest] }), ["Ann One", "Bob Two"]);
});

test("the earliest well-formed name is shown", () => {
  const worseThenBetter = [
    ["Zoe Muller", "Zoë Müller"],
    ["Zoe Mueller", "Zoë Müller"],
    ["ZoÃ« MÃ¼ller", "Zoë Müller"],
    ["Ann One (aider)", "Ann One"],
    ["Ann One [work]", "Ann One"],
    ["ann one", "Ann One"],
    ["Ann ONE", "Ann One"],
    ["One, Ann", "Ann One"],
    ["Ann O", "Ann One"],
    ["ann.one", "Ann One"],
    ["bob van dijk", "Bob van Dijk"],
    ["ann@example.org", "ann"],
  ];
  const shown = (...all) => names(all.map((name) => `${name} <ann@example.org>`));
  for (const [worse, better] of worseThenBetter) {
    assert.deepEqual(shown(worse, better), [better]);
    assert.deepEqual(shown(better, worse), [better]);
  }
  assert.deepEqual(shown("Ann One", "Ann Marie One", "Änn Other"), ["Ann One"]);
});

test("a real address is shown before a machine's, and the metadata's before both", () => {
  for (const local of ["ann@laptop.local", "ann@laptop", "ann@pc.(none)", "ann@10.0.0.2", "ann"]) {
    assert.equal(peopleOf([`Ann One <${local}>`, ANN])[0].email, "ann@example.org", local);
    const [{ email }] = peopleOf([`Ann One <${local}>`, `Ann One ${noreply("1+a")}`]);
    assert.equal(`<${email}>`, noreply("1+a"));
  }
  const contributors = [{ name: "Ann One", email: "new@example.org" }];
  assert.equal(peopleOf([ANN], { contributors })[0].email, "new@example.org");
});

test("someone with a placeholder for a name is shown by their mailbox, or left out", () => {
  for (const name of ["=", "unknown", "Your Name", "root", "--global", "(no author)", ""]) {
    assert.deepEqual(names([`${name} <ann.o+git@example.org>`]), ["ann.o"], name);
    assert.deepEqual(names([`${name} ${noreply("1+aone77")}`]), ["aone77"], name);
    for (const address of ["you@example.com", "(no author)@6f1c-0410", "root@box.local", ""])
      assert.deepEqual(names([`${name} <${address}>`, CAT]), ["Cat Three"], `${name} ${address}`);
  }
  assert.deepEqual(names(["Anonymous <ann@example.org>", "🐱 <c@example.org>"]), [
    "Anonymous",
    "🐱",
  ]);
  assert.deepEqual(names(["root <root@work.example.org>"]), ["root"]);
  assert.deepEqual(names(["Ann One <you@example.com>"]), ["Ann One"]);
  const mailmap = `${ANN} Your Name <you@example.com>`;
  assert.deepEqual(names(["Your Name <you@example.com>"], { mailmap }), ["Ann One"]);
});

test("metadata for a placeholder address applies, but folds nobody else in", () => {
  for (const email of ["root@localhost", "you@example.com", "?@?"]) {
    const contributors = [{ name: "Ann One", email, github: "aone77" }];
    const shown = (...all) =>
      peopleOf(
        all.map((name) => `${name} <${email}>`),
        { contributors },
      ).map(({ name, account, commits }) => `${name} ${account?.login} ${commits}`);
    assert.deepEqual(shown("root"), ["Ann One aone77 1"]);
    assert.deepEqual(shown("Old Alias", "root"), ["Ann One aone77 2"]);
    assert.deepEqual(shown("Bob Two", "A. One"), ["Bob Two undefined 1", "Ann One aone77 1"]);
  }
  const contributors = ["Ann One", "Bob Two"].map((name) => ({ name, email: "root@localhost" }));
  assert.equal(
    count(["Ann One <root@localhost>", "Bob Two <root@localhost>"], { contributors }),
    2,
  );
});

test("metadata with a plain name is about the first who has it", () => {
  const contributors = [{ name: "alex", github: "astone" }];
  const people = peopleOf(["alex <x@a>", "alex <y@b>"].map(full), { contributors });
  assert.deepEqual(
    people.map(({ account }) => account?.login),
    ["astone", undefined],
  );
});

test("a bot is known by its address, or by its name and mailbox together", () => {
  const bots = [
    "Acme Bot <bot@example.org>",
    "Acme Release Bot <release@example.org>",
    `acme-ci-robot ${noreply("1+acme-ci-robot")}`,
    "AcmeBot <acmebot@example.org>",
    "releasebot <releasebot@example.org>",
    "Crowdin Bot <support+bot@crowdin.com>",
    "GitLab CI <ci@example.org>",
    "Jenkins <jenkins@example.org>",
    "i18n automation <runner@example.org>",
    "Hosted Weblate <hosted@weblate.org>",
    "Anonymous <noreply@weblate.org>",
    "GitHub <noreply@github.com>",
    "OpenHands <opendevin@all-hands.dev>",
  ];
  for (const bot of bots) {
    assert.deepEqual(names([bot]), [], bot);
    assert.equal(names([bot], { bots: true }).length, 1, bot);
  }
  const people = [
    "Jan Bot <jan@example.org>",
    "Jan Bot <bot@example.org>",
    "Wilma Bot <wilma.bot@example.org>",
    "Wilma Bot <wbot@example.org>",
    "Maëlle Le Bot <lebot@example.org>",
    "Ann Talbot <talbot@example.org>",
    "talbot <talbot@example.org>",
    "Ann One <robot@example.org>",
    "Mr Robot <elliot@example.org>",
    "Leroy Jenkins <jenkins@example.org>",
    "Wei Ci <ci@example.org>",
    "Ann One (aider) <ann@example.org>",
    "Ann One <ann@all-hands.dev>",
    "Ann One <noreply@weblate.org>",
  ];
  for (const person of people) assert.equal(names([person]).length, 1, person);
});

test("thousands who share a name, a mailbox or an address are told apart as a few are", () => {
  const many = (contact) => Array.from({ length: 20_000 }, (_x, at) => contact(at));
  assert.equal(count(many((at) => `aone77 <a${at}@a>`)), 1);
  assert.equal(count(many((at) => `alex <stone@d${at}.example.org>`)), 1);
  assert.equal(count(many((at) => `Alex Kim ${noreply(`${at}+k${at}`)}`)), 20_000);
  assert.equal(count(many((at) => `G${at}x S${at}x <team@a>`)), 20_000);
  assert.equal(count(many((at) => `G${at}x S${at}x <river77@d${at}.example.org>`)), 20_000);
});
