import assert from "node:assert/strict";
import { test } from "node:test";
import { suggestLines } from "../../dist/commands/mailmap/suggest.js";
import { Mailmap } from "../../dist/index.js";
import { howToSplit, joinPathsOf } from "../../dist/people/identity/split-advice.js";
import { github, peopleOf } from "../support/people.js";
import { seeded, seeds } from "../support/random.js";

const NAMES = [
  ..."Ann One|ann one|One, Ann|Änn One|Ann Marie One|Ann One (aider)|Ann One via Relay".split("|"),
  ..."Bob Two|Bob One|Two Bob|Alex Stone|Alex River|alex|ann|aone77|annone|unknown|=".split("|"),
];
const ADDRESSES = [
  ..."ann aone77 ann.one bob alex stone team".split(" ").map((box) => `${box}@example.org`),
  ..."aone77 1+aone77 1+renamed 2+btwo".split(" ").map((box) => `${box}@users.noreply.github.com`),
  ..."alex@work.example.org ann@laptop.local root@localhost ?@?".split(" "),
];

function randomProject(seed) {
  const random = seeded(seed);
  const { int, pick } = random;
  const identity = () => `${pick(NAMES)} <${pick(ADDRESSES)}>`;
  const history = Array.from({ length: 2 + int(12) }, identity);
  const some = (make) => Array.from({ length: Math.max(0, int(4) - 1) }, make);
  const options = {
    sort: pick(["date", "name", "surname"]),
    mailmap: some(() => `${pick([identity(), ""])} ${identity()}\n`).join(""),
    accounts: Object.fromEntries(some(() => [pick(ADDRESSES), github("aone77", "1")])),
    contributors: some(() => ({ name: pick(NAMES), email: pick(ADDRESSES) })),
  };
  return { random, history, options };
}

const shown = (people) =>
  people.map(({ name, email, account, first }) => [name, email, account?.login, first.time]);
const contactOf = ({ raw }) => `${raw.name} <${raw.email}>`;

test("a further commit by a known identity never changes the list", () => {
  for (const seed of seeds(400)) {
    const { random, history, options } = randomProject(seed);
    const before = shown(peopleOf(history, options));
    const more = Array.from({ length: 1 + random.int(20) }, () => random.pick(history));
    assert.deepEqual(shown(peopleOf([...history, ...more], options)), before, `seed ${seed}`);
  }
});

test("what a message gives for keepApart does part the two", () => {
  let tried = 0;
  for (const seed of seeds(400)) {
    const { history } = randomProject(seed);
    for (const person of peopleOf(history)) {
      const links = joinPathsOf(person);
      const [kept, ...others] = links.keys();
      for (const alias of others) {
        const given = /keepApart: \[(.*)\]$/.exec(howToSplit(alias, links))[1];
        const keepApart = [given.startsWith('"') ? JSON.parse(given) : given];
        const together = peopleOf(history, { keepApart }).some(({ aliases }) =>
          [kept, alias].every((one) => aliases.map(contactOf).includes(contactOf(one))),
        );
        assert.ok(!together, `seed ${seed}: ${contactOf(alias)} with ${given}`);
        tried++;
      }
    }
  }
  assert.ok(tried > 0);
});

test("the sure lines of suggest give nobody's commits to another", () => {
  for (const seed of seeds(400)) {
    const { history } = randomProject(seed);
    const people = peopleOf(history);
    const mailmap = new Mailmap(suggestLines(people, new Mailmap()).join("\n"));
    for (const { name, email, aliases } of people) {
      for (const { raw } of aliases) {
        const mapped = mailmap.map(raw);
        const isOwn = [raw, { name, email }].some(
          (it) => it.name === mapped.name && it.email === mapped.email,
        );
        assert.ok(isOwn, `seed ${seed}: ${raw.name} <${raw.email}> became ${mapped.name}`);
      }
    }
  }
});
