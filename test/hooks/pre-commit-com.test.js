import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, test } from "node:test";
import { ROOT, SLOW, tempDir } from "../support/environment.js";
import { NPM_ENV, sourceRepo } from "../support/packed.js";
import { ANN, BOB, CAT, DAN, page, Repo } from "../support/repo.js";

const [ONE, TWO] = [page("Ann One"), page("Ann One", "Bob Two")];
const CONFIG = ".pre-commit-config.yaml";
const USERS =
  "# mine\ndefault_language_version:\n    node: system  # no download\nrepos:\n# a note\n-   repo: meta\n    hooks:\n    -   id: identity\n        stages: [manual]\n";
const STAGES = [
  "commit-msg",
  "prepare-commit-msg",
  "post-commit",
  "post-checkout",
  "pre-merge-commit",
  "post-rewrite",
  "pre-push",
];

const source = sourceRepo();

for (const program of ["pre-commit", "prek"]) {
  describe(program, SLOW, () => {
    // `init` runs `pre-commit`, and prek is made to go by that name.
    const [home, folder] = [tempDir(), tempDir()];
    if (program === "prek")
      symlinkSync(join(ROOT, "node_modules/.bin/prek"), join(folder, "pre-commit"));
    const env = {
      ...NPM_ENV,
      PRE_COMMIT_HOME: home,
      PREK_HOME: home,
      PATH: folder + delimiter + process.env.PATH,
    };

    function setUp(args = ["--repo", source.url, "--rev", source.rev], change = (text) => text) {
      const repo = Repo.create([ANN]).write(CONFIG, USERS).write("a", "1\n");
      Object.assign(repo.env, env);
      if (args.length === 0) repo.link();
      assert.match(
        repo.ok("init", ...args).stderr,
        /set up for pre-commit.*ran `pre-commit install/s,
      );
      repo.edit(CONFIG, change).git("add", "-A");
      assert.doesNotMatch(repo.commit(ANN).stderr, /warning|deprecated/i);
      return repo;
    }

    function failsOnceThenLists(repo) {
      repo.write("b", "new\n").git("add", "b");
      const { status, stderr } = repo.write("a", "draft\n").as(BOB, ["commit", "-m", "x"]);
      assert.match(
        stderr,
        /files were modified by this hook.*stage AUTHORS\.md, then commit again/s,
      );
      assert.deepEqual([status, repo.staged(), repo.read("AUTHORS.md")], [1, ONE, TWO]);
      repo.git("add", "AUTHORS.md");
      repo.commit(BOB);
      repo.assertState({ committed: TWO, status: " M a" });
    }

    test("installed from the git URL: the commit fails once, and post-merge works", () => {
      const repo = setUp();
      failsOnceThenLists(repo);
      assert.match(repo.ok("doctor").stdout, /post-merge hook runs through pre-commit\.com/);
      const other = repo.clone();
      other.commit(CAT);
      repo.git("pull", "-q", other.dir, "main");
      assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Bob Two", "Cat Three"));
      assert.equal(repo.staged(), TWO);
    });

    test("as local hooks; init keeps the user's layout and uninstall restores it", () => {
      const repo = setUp([]);
      failsOnceThenLists(repo);
      assert.match(repo.ok("init").stderr, /nothing new/);
      repo.ok("uninstall");
      assert.equal(repo.read(CONFIG), USERS);
      assert.equal(repo.has(".git/hooks/post-merge"), false);
    });

    test("where the project gains a hook with no stages, init takes it off the pulls", () => {
      const repo = setUp([]);
      const mate = repo.clone();
      mate.link();
      Object.assign(mate.env, env);
      mate.must("pre-commit", ["install"]);
      repo.edit(CONFIG, (text) => text.replace("        stages: [manual]\n", ""));
      assert.match(repo.ok("doctor").stdout, /advice +the post-merge hook also starts/);
      assert.match(repo.ok("init").stderr, /post-merge hook runs through plain git/);
      repo.commit(ANN, ["-a"]);

      assert.match(mate.must("git", ["pull", "-q"]).stderr, /identity/);
      assert.match(mate.ok("init").stderr, /uninstall --hook-type post-merge`, then/);
      mate.must("pre-commit", ["uninstall", "--hook-type", "post-merge"]);
      mate.ok("init");
      repo.import([CAT]);
      assert.doesNotMatch(mate.must("git", ["pull", "-q"]).stderr, /identity/);
      assert.equal(mate.read("AUTHORS.md"), page("Ann One", "Cat Three"));
    });

    test("--stage stages, and run --all-files adds no pending author", () => {
      const repo = setUp(undefined, (text) =>
        text.replace("id: md-authors\n", "id: md-authors\n      args: [--stage]\n"),
      );
      repo.commit(BOB);
      repo.assertState({ committed: TWO });
      repo.git("config", "user.name", "Dan Four");
      repo.git("config", "user.email", "dan@example.org");
      repo.must("pre-commit", ["run", "--all-files"]);
      assert.equal(repo.status(), "");
    });

    test("md-authors-check fails a stale list, and accepts the commit's own author", () => {
      const repo = setUp(undefined, (text) =>
        text.replace("id: md-authors\n", "id: md-authors-check\n"),
      );
      repo.write("AUTHORS.md", TWO).commit(BOB, ["-a"]);
      repo.commit(CAT, ["--no-verify"]);
      const { status, stderr } = repo.as(ANN, ["commit", "--allow-empty", "-m", "x"]);
      assert.match(stderr, /\+3\. Cat Three/);
      assert.deepEqual([status, repo.status()], [1, ""]);
    });

    test("no hook acts at a stage that it was not meant for", () => {
      const repo = setUp();
      repo.git("switch", "-qc", "side");
      repo.commit(CAT, ["--no-verify"]);
      repo.must("pre-commit", ["uninstall", "-t", "pre-commit", "-t", "post-merge"]);
      repo.must("pre-commit", ["install", ...STAGES.flatMap((stage) => ["-t", stage])]);
      repo.commit(DAN);
      repo.commit(DAN, ["--amend"]);
      repo.git("switch", "-q", "main");
      assert.equal(repo.as(BOB, ["merge", "--no-ff", "side"]).status, 0);
      repo.git("push", "-q", Repo.create([], { init: ["--bare"] }).dir, "main");
      assert.deepEqual([repo.committed(), repo.status()], [ONE, ""]);
    });
  });
}
