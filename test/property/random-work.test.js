import assert from "node:assert/strict";
import { test } from "node:test";
import { check } from "../../dist/index.js";
import { ALL_TESTS } from "../support/environment.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, BOB, CAT, DAN, Repo } from "../support/repo.js";

const AUTHORS = [
  ANN,
  BOB,
  CAT,
  DAN,
  "bob <bob@example.org>",
  "Eve Five <5+eve@users.noreply.github.com>",
  "Fay Six <fay@example.org>",
];
const CONFIGS = [
  "",
  "sort: name\nformat: table\n",
  "format: '- {name} ({commits})'\nsort: commits\n",
  "append: true\n",
];

for (const seed of seeds(ALL_TESTS ? 4 : 1)) {
  test(`no draft is lost or committed, and every commit passes check (seed ${seed})`, async () => {
    const { pick } = seeded(seed);
    const repo = Repo.hooked({
      files: { ".mdauthorsrc": CONFIGS[seed % CONFIGS.length], notes: "" },
    });
    const mirror = repo.clone();
    const branches = ["main"];
    let drafts = [];

    const committed = async ({ status, stderr }) => {
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stderr, /warning/);
      mirror.git("fetch", "-q", "origin", "HEAD");
      mirror.git("checkout", "-q", "FETCH_HEAD");
      const { files } = await check({ cwd: mirror.dir });
      assert.equal(files[0].diff, "");
    };
    const commit = (step, ...args) => {
      repo.write(`f${step}`, "x").git("add", `f${step}`);
      return committed(repo.as(pick(AUTHORS), ["commit", "-m", "work", ...args]));
    };
    // Git itself refuses to switch or merge over a changed file.
    const clean = () => {
      repo.git("checkout", "-q", "HEAD", "--", ".");
      drafts = [];
    };
    const steps = [
      (step) => commit(step),
      (step) => commit(step),
      (step) => commit(step, `f${step}`),
      (step) => commit(step, "--author", pick(AUTHORS)),
      (step) => repo.git("branch", "--contains", "HEAD").includes("\n") || commit(step, "--amend"),
      () => repo.as(pick(AUTHORS), ["commit", "--allow-empty", "-m", ""]),
      ...["AUTHORS.md", "notes"].map((file) => (step) => {
        repo.edit(file, (text) => pick([`${text}DRAFT${step}\n`, `DRAFT${step}\n${text}`]));
        drafts.push([file, `DRAFT${step}\n`]);
      }),
      (step) => repo.git("switch", "-qc", branches[branches.push(`b${step}`) - 1]),
      () => {
        clean();
        repo.git("switch", "-q", pick(branches));
      },
      async () => {
        clean();
        const merge = repo.as(pick(AUTHORS), ["merge", "--no-ff", pick(branches)]);
        assert.equal(merge.status, 0, merge.stdout + merge.stderr);
      },
    ];
    for (let step = 0; step < 30; step++) {
      await pick(steps)(step);
      for (const [file, text] of drafts) assert.ok(repo.read(file).includes(text), `step ${step}`);
      assert.equal(repo.run("git", ["grep", "--cached", "DRAFT"]).stdout, "");
    }
    assert.equal(repo.git("log", "--all", "-SDRAFT", "--oneline"), "");
    await commit("last");
  });
}
