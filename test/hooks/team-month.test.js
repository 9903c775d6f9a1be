import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../../dist/index.js";
import { SLOW } from "../support/environment.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, passDays } from "../support/repo.js";
import { Forge, Runner } from "../support/team.js";

const PULL_REQUESTS = 40;
const OPEN_AT_ONCE = 3;
const BOT = "dependabot[bot] <49699333+dependabot[bot]@users.noreply.github.com>";

/** Every step asserts: no conflict, no red check, no failed command and no dirty pull. */
async function playMonth(seed, hasJob) {
  const { int, pick } = seeded(seed);
  const forge = new Forge({ args: hasJob ? ["--ci", "github"] : [] });
  const runner = hasJob && new Runner(forge);
  const team = [
    { author: ANN, profile: "Ann One <1+ann@users.noreply.github.com>", clone: forge.founder },
  ];
  const bot = { author: BOT, profile: BOT, clone: forge.clone({ hooks: false }) };
  const expected = new Set(["Ann One"]);
  const join = () => {
    const id = team.length + 1;
    // A profile has the same name, or just the login.
    const shown = int(2) ? `Pat No${id}` : `pat${id}`;
    const profile = `${shown} <${id}+pat${id}@users.noreply.github.com>`;
    team.push({
      author: `Pat No${id} <p${id}@example.org>`,
      profile,
      clone: forge.clone({ hooks: int(10) >= 3 }),
    });
    return team.at(-1);
  };
  const git = ({ clone, author }, ...args) => {
    const { status, stdout, stderr } = clone.as(author, args);
    assert.equal(status, 0, `git ${args.join(" ")}: ${stdout}${stderr}`);
    assert.doesNotMatch(stderr, /warning/);
  };
  const pull = (member) => {
    git(member, "switch", "-q", "main");
    git(member, "pull", "-q", "--no-rebase");
    assert.equal(member.clone.status(), "", "a dirty pull");
  };
  const work = (member, file) => {
    member.clone.write(file, `${int(1e6)}\n`).git("add", file);
    git(member, "commit", "-qm", "Work");
  };
  const assertGreen = async ({ dir }, grace) => {
    const { ok, files } = await check({ cwd: dir, grace });
    assert.ok(ok, `${files[0].objection}\n${files[0].diff}`);
  };
  const land = async (author) => {
    if (author !== BOT) expected.add(author.replace(/ <.*/, ""));
    await assertGreen(forge.main(), 30);
    if (runner) runner.passes("update");
  };

  const open = [];
  for (let number = 0; number < PULL_REQUESTS + OPEN_AT_ONCE; number++) {
    passDays(28 / PULL_REQUESTS);
    if (number < PULL_REQUESTS) {
      const member = number % 4 === 1 ? join() : int(8) === 0 ? bot : pick(team);
      const branch = `topic-${number}`;
      pull(member);
      git(member, "switch", "-qc", branch);
      for (let commits = 1 + int(2); commits > 0; commits--) work(member, branch);
      git(member, "push", "-q", "origin", branch);
      open.push({ member, branch });
    }
    if (open.length === OPEN_AT_ONCE || (number >= PULL_REQUESTS && open.length > 0)) {
      const [{ member, branch }] = open.splice(int(open.length), 1);
      await assertGreen(forge.testMerge(branch), 30);
      const how = pick(["squash", "squash", "merge", "rebase"]);
      forge.merge(branch, how, member.profile);
      await land(how === "squash" ? member.profile : member.author);
    }
    if (number % 9 === 4) {
      const { profile } = pick(team);
      forge.edit(profile, "README.md", (text) => `${text}More.\n`);
      await land(profile);
    }
    // Without a job, the one writer is whoever commits on main now and then.
    if (!runner && (number % 17 === 7 || number === PULL_REQUESTS + OPEN_AT_ONCE - 1)) {
      pull(team[0]);
      work(team[0], "CHANGES");
      git(team[0], "push", "-q");
    }
  }

  for (const member of team) pull(member);
  await assertGreen(forge.main());
  const names = forge
    .main()
    .read("AUTHORS.md")
    .match(/(?<=^\d+\. )[^`\n]*[^`\n ]/gm);
  assert.deepEqual(names.sort(), [...expected].sort());
}

for (const seed of seeds(1)) {
  for (const hasJob of [true, false]) {
    test(
      `a month of ${PULL_REQUESTS} pull requests ${hasJob ? "with" : "without"} the job (seed ${seed})`,
      SLOW,
      async () => {
        await playMonth(seed, hasJob);
      },
    );
  }
}
