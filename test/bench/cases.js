import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { ROOT } from "../support/environment.js";
import { seeded } from "../support/random.js";
import { Repo } from "../support/repo.js";
import { medians, peakMemory } from "./measure.js";
import { cli } from "./project.js";
import { person } from "./synthetic.js";

// With the commits that skip the hooks, these take the stamp from new to the end of its life.
const QUICK_ROUNDS = 49;
const PEER = `
  import { remark } from "remark";
  import gfm from "remark-gfm";
  import contributors from "remark-git-contributors";
  console.log(String(await remark().use(gfm).use(contributors).process({ value: "# Contributors", cwd: process.argv[1] })));`;

/** Every case on one repository, as the cells of its column. */
export function measureAll(repo, slowRounds) {
  const { pick } = seeded(1);
  const recent = repo.git("log", "-1000", "--format=%an <%ae>").split("\n");
  let count = 0;
  const silent = ({ status, stderr }) => assert.deepEqual([status, stderr], [0, ""]);
  const node = { run: () => repo.must(process.execPath, ["-e", "0"]) };
  const commit = (author, { verify = silent, before } = {}) => ({
    before() {
      before?.();
      repo.write("work.txt", `${count++}\n`).git("add", "work.txt");
    },
    run: () => repo.as(author(), ["commit", "-qm", "Work"]),
    verify,
  });
  const known = () => pick(recent);
  // --no-verify would also skip husky's own stubs, which run with or without us.
  const script = repo.path(repo.has(".husky") ? ".husky/pre-commit" : ".git/hooks/pre-commit");
  const bare = commit(known, {
    before: () => renameSync(script, `${script}.off`),
    verify: () => renameSync(`${script}.off`, script),
  });
  const newcomer = (before) =>
    commit(() => person(500_000 + count), {
      before,
      verify: ({ stderr }) =>
        assert.match(
          stderr,
          /^(.*reading the history.*\n)?.*staged README\.md: added \S+ \S+\.\n$/,
        ),
    });
  const forget = () => {
    for (const folder of [repo.path(".git/md-authors-hook"), repo.env.XDG_CACHE_HOME])
      rmSync(folder, { recursive: true, force: true });
  };

  const usual = medians(QUICK_ROUNDS, { node, bare, known: commit(known) });
  const [, GIT_AUTHOR_NAME, GIT_AUTHOR_EMAIL] = /^(.*) <(.*)>$/.exec(known());
  const exported = {
    GIT_INDEX_FILE: ".git/index",
    GIT_AUTHOR_NAME,
    GIT_AUTHOR_EMAIL,
    GIT_AUTHOR_DATE: `@${Math.floor(Date.now() / 1000)} +0000`,
  };
  const direct = medians(21, {
    node,
    hook: { run: () => cli(repo, ["hook", "pre-commit"], exported), verify: silent },
  });
  const warm = medians(Math.min(slowRounds * 2, 21), {
    node,
    bare,
    newcomer: newcomer(),
    update: { run: () => cli(repo, ["update", "--forge", "none"]) },
    append: {
      run: () => cli(repo, ["update", "--forge", "none", "--append"]),
      verify: ({ stderr }) => assert.match(stderr, /up to date/),
    },
  });
  const cold = medians(slowRounds, {
    node,
    bare,
    shortlog: { run: () => repo.must("git", ["shortlog", "-sne", "HEAD"]) },
    first: newcomer(forget),
    check: { before: forget, run: () => cli(repo, ["check"]) },
  });

  forget();
  const { megabytes } = peakMemory((env) => cli(repo, ["check"], env));
  const { peer } = medians(1, {
    peer: {
      run: () =>
        new Repo(ROOT).must(process.execPath, ["--input-type=module", "-e", PEER, repo.dir]),
    },
  });

  const ms = (time) => `${Math.round(time)} ms`;
  const ratio = (time, base) => `${(time / base).toFixed(2)} (${ms(time)})`;
  return {
    known: ratio(usual.known - usual.bare, usual.node),
    newcomer: ratio(warm.newcomer - warm.bare, warm.node),
    firstToNode: ratio(cold.first - cold.bare, cold.node),
    direct: ratio(direct.hook, direct.node),
    first: ratio(cold.first - cold.bare, cold.shortlog),
    cold: ratio(cold.check, cold.shortlog),
    append: ratio(warm.append, warm.update),
    memory: `${megabytes} MB`,
    update: ms(warm.update),
    node: ms(usual.node),
    bare: ms(usual.bare),
    shortlog: ms(cold.shortlog),
    peer: ms(peer),
  };
}
