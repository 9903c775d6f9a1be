import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { onGitHub } from "../support/data.js";
import { ALL_TESTS } from "../support/environment.js";
import {
  ALL_CONTRIBUTORS,
  answer,
  CITATION,
  GatedRepo,
  MANIFEST,
  PACKAGE,
} from "../support/gate.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, BOB, CAT, page } from "../support/repo.js";

const STEPS = ALL_TESTS ? 60 : 20;
const LOCK = "md-authors-hook lock 1\n";
const CONFIGS = [
  "files: [AUTHORS.md]\n",
  "append: true\nbranch: main\n",
  "append: true\n",
  "files: [AUTHORS.md]\ncoAuthors: true\nformat: '- {name} {date}'\n",
  "merges: false\nformat: table\ncontributors: people.json\n",
  "files: [{ path: AUTHORS.md, minCommits: 2 }, .all-contributorsrc]\n",
  "files: [{ path: AUTHORS.md, since: 2015-01-01 }, CITATION.cff]\n",
  "minCommits: 3\n",
  "files: [CITATION.cff, .all-contributorsrc]\nsince: 2015-01-01\n",
];
// A seed picks the first configuration. The quick form starts with `minCommits` and with `since`.
const SEEDS = ALL_TESTS ? seeds(CONFIGS.length) : [5, 6];
const TOOLS = [
  { sh: "dash", awk: "mawk" },
  { sh: "bash", awk: "original-awk" },
  { sh: "busybox", awk: "busybox" },
  { sh: "dash", awk: "original-awk" },
  { sh: "bash", awk: "mawk" },
];

// GatedRepo checks every stop against the full path.
for (const seed of SEEDS) {
  test(`whenever the gate stops, the full path would have changed nothing (seed ${seed})`, (t) => {
    const { int, pick } = seeded(seed);
    const files = {
      ".mdauthorsrc": CONFIGS[seed % CONFIGS.length],
      "CITATION.cff": CITATION,
      ...ALL_CONTRIBUTORS,
      ".mdauthors.lock": LOCK,
      "people.json": "[]",
      "README.md": "# Demo\n",
    };
    const repo = new GatedRepo({ files, tools: ALL_TESTS ? TOOLS[seed % TOOLS.length] : {} });
    // So that no reset undoes the set-up.
    repo.import(Array(STEPS).fill(ANN));
    const branches = ["main"];
    const known = () => pick([ANN, BOB, CAT]);
    // all-contributors lists only people with a login.
    const newcomer = () =>
      int(3) ? `New ${pick("PQRS")} <${pick("pqrs")}@example.org>` : onGitHub("Dan Four", 4, "dan");
    const anyone = () => (int(4) ? known() : newcomer());
    const counts = { stops: 0, starts: 0 };
    const git = (author, args, env) => {
      const verdict = repo.verdict(author, args, env);
      if (verdict) counts[verdict]++;
    };
    const commit = (author, args = [], env = {}) =>
      git(author, ["commit", "--allow-empty", "-m", "work", ...args], env);
    const edit = (path, make) => (step) => {
      repo.write(path, make(step));
      if (int(4)) repo.git("add", path);
    };
    const prose = (path) =>
      edit(path, (step) => `${repo.has(path) ? repo.read(path) : ""}Line ${step}.\n`);

    const work = [
      () => commit(anyone()),
      () => commit(anyone(), ["-a"]),
      () => commit(known(), ["README.md"]),
      () => commit(anyone(), ["--no-verify"]),
      () => commit(known(), ["-m", `Co-authored-by: ${anyone()}`]),
      () => commit(anyone(), ["--amend", ...pick([[], ["--reset-author"]])]),
      () => commit(known(), [], { GIT_COMMITTER_DATE: `${1_500_000_000 + int(3)} +0000` }),
      () => commit(newcomer(), ["--date=2010-01-01T12:00:00Z"]),
      () => git(anyone(), ["commit", "--allow-empty", "-m", ""]),
      () => git(ANN, ["reset", "-q", pick(["--soft", "--mixed", "--hard"]), `HEAD~${int(2)}`]),
      (step) => git(ANN, ["switch", "-qc", branches[branches.push(`b${step}`) - 1]]),
      () => git(ANN, ["switch", "-q", pick(branches)]),
      () => git(anyone(), ["merge", "--no-ff", pick(branches)]),
      () => repo.pull([anyone(), known()], "--no-rebase", pick(["--ff", "--no-ff"])),
    ];
    const edits = [
      edit(".mdauthorsrc", () => pick(CONFIGS)),
      edit(".mailmap", (step) => `Bob No${step} <bob@example.org>\n`),
      edit(".mdauthors.lock", (step) => `${LOCK}${answer("cat@example.org", `cat${step}`)}\n`),
      edit("people.json", (step) => `["Ann No${step} <ann@example.org>"]`),
      edit("package.json", (step) => MANIFEST.replace(pick(["demo", "Three"]), `No${step}`)),
      edit("AUTHORS.md", () => page("Ann One")),
      edit("README.md", () => pick(["# Demo\n", page()])),
      edit("CITATION.cff", () => CITATION),
      ...Object.entries(ALL_CONTRIBUTORS).map(([path, text]) => edit(path, () => text)),
      prose("TABLE.md"),
      prose("README.md"),
      prose("AUTHORS.md"),
      () => git(ANN, ["checkout", "-q", "HEAD~", "--", "AUTHORS.md"]),
      () => rmSync(repo.path(".mailmap"), { force: true }),
      () =>
        repo.git(
          "config",
          "remote.upstream.url",
          `https://${pick(["github.com", "example.org"])}/o/d`,
        ),
      () => repo.cache(answer(pick(["ann@example.org", "p@example.org"]), pick(["a", "pp"]))),
      () => {
        repo.edit(`${PACKAGE}/package.json`, (text) => text.replace(/"version": "/, "$&1"));
        assert.notEqual(repo.verdict(ANN), "stops");
      },
    ];
    for (let step = 0; step < STEPS; step++) {
      if (int(ALL_TESTS ? 2 : 4)) pick(int(3) ? work : edits)(step);
      else commit(known(), pick([[], [], ["-a"]]));
    }
    t.diagnostic(JSON.stringify(counts));
    // A gate that never stops would pass all else.
    assert.ok(counts.stops >= (ALL_TESTS ? 5 : 3) && counts.starts > 0, JSON.stringify(counts));
  });
}
