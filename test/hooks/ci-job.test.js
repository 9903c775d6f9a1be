import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { createLinter } from "actionlint";
import { parse } from "yaml";
import { ROOT, SLOW, tempDir } from "../support/environment.js";
import { sourceRepo } from "../support/packed.js";
import { ANN, BOB, CAT, DAN, page, Repo } from "../support/repo.js";
import { Forge, Runner, WORKFLOW } from "../support/team.js";

const PIPELINE = ".gitlab-ci.yml";
const SOURCE = ["--repo", "git@git.example.org:md-authors-hook.git", "--rev", "v1"];
const VARIANTS = [[], ["--protected", "--branch", "main", "--branch", "next"], SOURCE];
const THEIRS = "stages: [build, ship]\nbuild:\n  stage: build\n  script: [make]\n";

function project(files = {}) {
  const repo = Repo.create([ANN]).write(
    "package.json",
    '{ "devDependencies": { "md-authors-hook": "1" } }',
  );
  for (const [path, text] of Object.entries(files)) repo.write(path, text);
  return repo;
}

const arrive = (forge, author) => forge.edit(author, "work", (text) => `${text}.`);

test("GitHub's workflow passes actionlint, and gives a fork's code no token", SLOW, async () => {
  for (const args of VARIANTS) {
    const repo = project();
    repo.ok("init", "--ci", "github", ...args);
    const text = repo.read(WORKFLOW);
    assert.deepEqual((await createLinter())(text, WORKFLOW), []);
    assert.notDeepEqual((await createLinter())(text.replace("runs-on", "runs"), WORKFLOW), []);
    const { on, permissions, jobs } = parse(text);
    assert.deepEqual([Object.keys(on), permissions], [["pull_request", "push"], {}]);
    assert.deepEqual(jobs.check.permissions, { contents: "read" });
    assert.deepEqual(
      Object.keys(jobs.update.permissions).length,
      args.includes("--protected") ? 2 : 1,
    );
    for (const step of [...jobs.check.steps, ...jobs.update.steps.slice(0, -1)])
      assert.doesNotMatch(JSON.stringify(step), /token|secrets|"persist-credentials":true/i);
    assert.match(jobs.update.if, /== 'push' && .* != 'md-authors-hook@noreply\.invalid'/);
  }
});

const skip = !Set.prototype.union && "gitlab-ci-local needs Node 22";
test("GitLab's jobs pass its schema, and each runs where it should", { skip }, () => {
  const jobsAt = (repo, variables) => {
    const given = Object.entries({
      CI_PIPELINE_SOURCE: "push",
      CI_COMMIT_AUTHOR: ANN,
      ...variables,
    });
    const args = ["--list-csv", ...given.flatMap((pair) => ["--variable", pair.join("=")])];
    const { stdout, stderr } = repo.must(join(ROOT, "node_modules/.bin/gitlab-ci-local"), args);
    assert.doesNotMatch(stdout + stderr, /invalid \.gitlab-ci/i);
    return stdout.match(/(?<=^md-authors-)\w+/gm)?.join();
  };
  for (const [at, args] of VARIANTS.entries()) {
    const repo = project(at === 0 ? { [PIPELINE]: THEIRS } : {});
    repo.ok("init", "--ci", "gitlab", ...args);
    repo.git("add", "-A");
    const request = { CI_PIPELINE_SOURCE: "merge_request_event", CI_COMMIT_BRANCH: "" };
    assert.equal(jobsAt(repo, at === 0 ? { CI_COMMIT_BRANCH: "topic" } : request), "check");
    assert.equal(jobsAt(repo, { CI_COMMIT_BRANCH: "main" }), "update");
    const CI_COMMIT_AUTHOR = "md-authors-hook[bot] <md-authors-hook@noreply.invalid>";
    assert.equal(jobsAt(repo, { CI_COMMIT_BRANCH: "main", CI_COMMIT_AUTHOR }), undefined);
  }
});

for (const service of ["github", "gitlab"]) {
  test(`${service}: the steps check, push, and try again after losing a race`, SLOW, () => {
    const forge = new Forge({ args: ["--ci", service] });
    arrive(forge, BOB);
    const runner = new Runner(forge);
    assert.match(runner.passes("check").stderr, /Waiting for the next update: Bob Two/);

    // Between the job's fetch and its push, Cat's work lands.
    forge.main().commit(CAT);
    forge.button.git("push", "-q", "origin", "HEAD:refs/heads/late");
    const race = `#!/bin/sh\nrm "$0"\ngit -C "${forge.bare.dir}" update-ref refs/heads/main late\n`;
    runner.write(".git/hooks/post-checkout", race, 0o755);
    assert.match(runner.passes("update").stderr, /rejected.*added Bob Two, Cat Three/s);
    assert.equal(forge.bare.committed(), page("Ann One", "Bob Two", "Cat Three"));
    assert.doesNotMatch(runner.passes("update").stderr, /committed|main -> main/);

    forge.edit(DAN, "AUTHORS.md", () => page("Dan Four"));
    forge.bare.write("hooks/pre-receive", "#!/bin/sh\nexit 1\n", 0o755);
    const { status, stderr } = runner.job("update");
    assert.match(stderr, /Could not push in 5 tries.*--protected/);
    assert.equal(status, 1);
    runner.git("checkout", "-q", "HEAD~");
    assert.equal(runner.job("check").status, 1);
  });

  test(`${service}: for a protected branch, one pull request is kept up to date`, SLOW, () => {
    const forge = new Forge({ args: ["--ci", service, "--protected"] });
    // Each stands in for the forge, and notes what is asked of it.
    const fake = new Repo(tempDir()).write("asked", "");
    const gh = `case $2 in list) cat "${fake.path("asked")}" ;; create) echo "$@" >>"${fake.path("asked")}" ;; esac`;
    fake.write("gh", `#!/bin/sh\n${gh}\n`, 0o755);
    const note = `[ -z "$GIT_PUSH_OPTION_0" ] || echo "$GIT_PUSH_OPTION_0 $GIT_PUSH_OPTION_1" >"${fake.path("asked")}"`;
    forge.bare.write("hooks/post-receive", `#!/bin/sh\n${note}\n`, 0o755);
    const runner = new Runner(forge, { PATH: fake.dir + delimiter + process.env.PATH });
    for (const author of [BOB, CAT]) {
      arrive(forge, author);
      runner.passes("update");
    }
    assert.equal(forge.bare.committed(), page("Ann One"));
    assert.equal(
      forge.bare.git("log", "--format=%s", "main..md-authors/main"),
      "Add Bob Two, Cat Three to the authors",
    );
    assert.match(
      fake.read("asked"),
      /^(pr create --head md-authors\/main --base main .*|merge_request.create merge_request.target=main)\n$/,
    );
    forge.merge("md-authors/main", "rebase");
    forge.main().ok("check");
    runner.passes("update");
    assert.equal(forge.bare.git("branch", "--list", "md-authors/*"), "");
  });
}

test("without a package.json, the job installs from --repo and --rev", SLOW, () => {
  const { url, rev } = sourceRepo();
  const origin = Repo.create([ANN]);
  origin.ok("init", "--ci", "github", "--repo", url, "--rev", rev);
  origin.git("add", "-A");
  origin.commit(ANN);
  const bare = origin.import([BOB]).clone("--bare");
  const runner = new Runner({ bare });
  runner.passes("update");
  assert.deepEqual([bare.committed(), runner.status()], [page("Ann One", "Bob Two"), ""]);
});

test("the job installs with the project's package manager, in its folder", () => {
  const repo = Repo.create([ANN])
    .write("web app/package.json", "{}")
    .write("web app/pnpm-lock.yaml", "");
  assert.match(
    repo.ok("init", "--ci", "github", { cwd: "web app" }).stderr,
    /or the job will not find it/,
  );
  assert.match(repo.read(WORKFLOW), /\/'web app' && pnpm install --frozen-lockfile\n/);
});

test("init writes a job once, refuses what it cannot do, and uninstall removes it", () => {
  const repo = project({ [PIPELINE]: THEIRS });
  for (const service of ["github", "gitlab"]) {
    repo.ok("init", "--ci", service);
    assert.match(repo.ok("init", "--ci", service).stderr, /nothing new/);
  }
  assert.match(repo.read(".mdauthorsrc"), /^branch: main$/m);
  repo.ok("uninstall");
  assert.deepEqual([repo.has(WORKFLOW), repo.read(PIPELINE)], [false, THEIRS]);

  const refused = (cause, files, ...args) => {
    const other = Repo.create([ANN]);
    for (const [path, text] of Object.entries(files)) other.write(path, text);
    const before = other.status();
    other.refuses(cause, "init", ...args);
    assert.equal(other.status(), before);
  };
  refused(/no package\.json/, {}, "--ci", "github");
  refused(/--ci "jenkins" is unknown/, {}, "--ci", "jenkins");
  refused(/goes with --ci/, {}, "--protected");
  refused(/branch called/, {}, "--ci", "github", "--branch", "a$(b)", ...SOURCE);
  refused(/has not written it/, { [WORKFLOW]: "name: mine\n" }, "--ci", "github", ...SOURCE);
  refused(/not valid YAML/, { [PIPELINE]: "a: [\n" }, "--ci", "gitlab", ...SOURCE);
});
