import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { SLOW } from "./support/environment.js";
import { answer, GatedRepo, MANIFEST, PACKAGE } from "./support/gate.js";
import { seeded, seeds } from "./support/random.js";
import { ANN, BOB, CAT, page } from "./support/repo.js";

const STEPS = 60;
const LOCK = "md-authors-hook lock 1\n";
const CONFIGS = [
  "files: [AUTHORS.md]\n",
  "append: true\nbranch: main\n",
  "append: true\n",
  "files: [AUTHORS.md]\ncoAuthors: true\nformat: '- {name} {date}'\n",
  "merges: false\nformat: table\ncontributors: people.json\n",
];
const TOOLS = [
  { sh: "dash", awk: "mawk" },
  { sh: "bash", awk: "original-awk" },
  { sh: "busybox", awk: "busybox" },
  { sh: "dash", awk: "original-awk" },
  { sh: "bash", awk: "mawk" },
];

// GatedRepo checks every stop against the full path.
for (const seed of seeds(5)) {
  test(
    `whenever the gate stops, the full path would have changed nothing (seed ${seed})`,
    SLOW,
    (t) => {
      const { int, pick } = seeded(seed);
      const files = {
        ".mdauthorsrc": CONFIGS[seed % CONFIGS.length],
        ".mdauthors.lock": LOCK,
        "people.json": "[]",
        "README.md": "# Demo\n",
      };
      const repo = new GatedRepo({ files, tools: TOOLS[seed % TOOLS.length] });
      // So that no reset undoes the set-up.
      repo.import(Array(STEPS).fill(ANN));
      const branches = ["main"];
      const known = () => pick([ANN, BOB, CAT]);
      const anyone = () => (int(4) ? known() : `New ${pick("PQRS")} <${pick("pqrs")}@example.org>`);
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
        if (int(2)) pick(int(3) ? work : edits)(step);
        else commit(known(), pick([[], [], ["-a"]]));
      }
      t.diagnostic(JSON.stringify(counts));
      // A gate that never stops would pass all else.
      assert.ok(counts.stops >= 5 && counts.starts > 0, JSON.stringify(counts));
    },
  );
}
