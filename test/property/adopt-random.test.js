import assert from "node:assert/strict";
import { test } from "node:test";
import { update } from "../../dist/index.js";
import { adopt } from "../support/adopt.js";
import { creditsFile, crowd } from "../support/documents.js";
import { ALL_TESTS, SLOW } from "../support/environment.js";
import { seeded, seeds } from "../support/random.js";
import { Repo } from "../support/repo.js";

/** Every old line is there, in its order, and each of `people` stands in one new line. */
function assertGrewBy(before, after, people) {
  const linesOf = (text) => text.split(/(?<=\n)/);
  const old = linesOf(before);
  const fresh = linesOf(after).filter((line) => (line === old[0] ? !old.shift() : line.trim()));
  assert.deepEqual(old, [], after);
  const names = fresh.map((line) => people.find(({ name }) => line.includes(name))?.name);
  assert.deepEqual(names.sort(), people.map(({ name }) => name).sort(), after);
}

async function adopted(seed) {
  const random = seeded(seed);
  const [left, right, old, ...people] = crowd(random, 8 + random.int(9));
  const missing = people.splice(0, 1 + random.int(3));
  const { path, text } = creditsFile(random, [...people, old]);
  const repo = Repo.create([...people, ...missing].map(({ contact }) => contact)).write(path, text);
  await adopt(repo);
  assertGrewBy(text, repo.read(path), missing);
  return { repo, path, lead: people[0], sides: [left, right] };
}

test("init loses and moves no line of any list, and a second run adds nobody", SLOW, async () => {
  for (const seed of seeds(ALL_TESTS ? 50 : 20)) {
    const { repo, path } = await adopted(seed);
    const after = repo.read(path);
    await update({ cwd: repo.dir });
    assert.equal(repo.read(path), after, `seed ${seed}`);
  }
});

test("two branches that add to any list merge through the driver", SLOW, async () => {
  for (const seed of seeds(ALL_TESTS ? 8 : 2)) {
    const { repo, path, lead, sides } = await adopted(1000 + seed);
    repo.link();
    repo.git("add", "-A");
    repo.commit(lead.contact);
    const base = repo.read(path);
    repo.git("checkout", "-qb", "side");
    repo.commit(sides[0].contact);
    repo.git("checkout", "-q", "-");
    repo.commit(sides[1].contact);
    const merge = repo.as(
      lead.contact,
      seed % 2 ? ["merge", "--no-edit", "side"] : ["rebase", "side"],
    );
    assert.equal(merge.status, 0, `seed ${seed}: ${merge.stdout}${merge.stderr}`);
    assertGrewBy(base, repo.committed(path), sides);
    assert.equal(repo.status(), "");
    assert.equal((await update({ cwd: repo.dir })).files[0].changed, false);
  }
});
