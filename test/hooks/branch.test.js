import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { SLOW } from "../support/environment.js";
import { GatedRepo } from "../support/gate.js";
import { ANN, BOB, CAT, DAN, page, passDays, Repo } from "../support/repo.js";
import { AS_GITHUB } from "../support/team.js";

const [ONE, TWO] = [page("Ann One"), page("Ann One", "Bob Two")];
const onMain = (options) => Repo.hooked({ args: ["--branch", "main"], ...options });

test("elsewhere the hooks read no history, write nothing, and tell a newcomer once", () => {
  const repo = onMain();
  repo.git("switch", "-qc", "side");
  rmSync(repo.path(".git/md-authors-hook"), { recursive: true });
  assert.equal(
    repo.change(BOB, "b").stderr,
    "md-authors-hook: Bob Two will be listed in AUTHORS.md when this work reaches main.\n",
  );
  for (const author of [BOB, ANN, "ci[bot] <ci@example.org>"])
    assert.equal(repo.commit(author, [], { env: { MD_AUTHORS_FULL: "1" } }).stderr, "");
  assert.equal(repo.must("git", ["pull", "-q", repo.clone().import([CAT]).dir, "HEAD"]).stderr, "");
  repo.git("switch", "-q", "--detach", "main");
  assert.equal(repo.change(BOB, "b").stderr, "");
  assert.deepEqual([repo.committed(), repo.status()], [ONE, ""]);
  assert.equal(repo.has(".git/md-authors-hook/history"), false);
});

/** A side branch of a project with these settings, in which Cat and Dan have an unlisted commit. */
function sideBranchWith(config) {
  const repo = onMain().import([CAT, DAN]);
  const now = Number(repo.git("log", "-1", "--format=%ct")) + 1;
  const since = new Date(now * 1000).toISOString().replace(".000", "");
  repo.write("CITATION.cff", "authors:\n  - name: Ann One\n");
  repo.write(".mdauthorsrc", JSON.stringify({ branch: "main", ...config(since) }));
  repo.git("switch", "-qc", "side");
  repo.git("add", "-A");
  rmSync(repo.path(".git/md-authors-hook"), { recursive: true });
  return repo;
}

const promise = (name, path = "AUTHORS.md") =>
  `md-authors-hook: ${name} will be listed in ${path} when this work reaches main.\n`;
const hasReadHistory = (repo) => repo.has(".git/md-authors-hook/history");

test("with since, a newcomer on another branch is told once, and an older author never", () => {
  const repo = sideBranchWith((since) => ({ since }));
  assert.equal(repo.commit(ANN).stderr, "");
  assert.equal(hasReadHistory(repo), false);
  assert.equal(repo.commit(BOB).stderr, promise("Bob Two"));
  for (const author of [BOB, CAT, "Dan Four <dan@other.example.org>"])
    assert.equal(repo.commit(author).stderr, "");
});

test("with minCommits, an author on another branch is told at the commit that reaches it", () => {
  const repo = sideBranchWith(() => ({ minCommits: 2 }));
  const messages = [CAT, BOB, BOB, BOB].map((author) => repo.commit(author).stderr);
  assert.deepEqual(messages, [promise("Cat Three"), "", promise("Bob Two"), ""]);
});

test("on another branch, a filter judges a newcomer by their whole history", () => {
  const repo = sideBranchWith(() => ({}));
  repo.git("rm", "-qf", ".mdauthorsrc");
  const config = 'module.exports = { branch: "main", filter: (person) => person.commits > 1 };';
  repo.write(".mdauthorsrc.cjs", config).git("add", "-A");
  const messages = [BOB, CAT].map((author) => repo.commit(author).stderr);
  assert.deepEqual(messages, ["", promise("Cat Three")]);
});

test("a shallow clone tells a newcomer on another branch only what it can know", () => {
  const repo = sideBranchWith(() => ({}));
  repo.write(".git/shallow", `${repo.git("rev-parse", "HEAD").trim()}\n`);
  for (const [config, expected] of [
    [{}, promise("Bob Two")],
    [{ since: "2020-01-01" }, ""],
    [{ limit: 5 }, ""],
    [{ minCommits: 2 }, promise("Bob Two")],
  ]) {
    rmSync(repo.path(".git/md-authors-hook"), { recursive: true, force: true });
    repo.write(".mdauthorsrc", JSON.stringify({ branch: "main", ...config })).git("add", "-A");
    assert.equal(repo.commit(BOB).stderr, expected, JSON.stringify(config));
  }
});

test("each list's own settings decide what a newcomer on another branch is told", () => {
  const cited = (more) => ({ path: "CITATION.cff", ...more });
  const repo = sideBranchWith(() => ({}));
  for (const [files, path, readsHistory] of [
    [[cited({ since: "2020-01-01" })], "CITATION.cff", true],
    [[cited({ since: "2020-01-01" }), "AUTHORS.md"], "AUTHORS.md", false],
    [[cited({ since: "2999-01-01" }), { path: "AUTHORS.md", paths: ["docs"] }], undefined, false],
    [[{ path: "AUTHORS.md", paths: ["src"] }], "AUTHORS.md", false],
    [[{ path: "AUTHORS.md", limit: 3 }, cited({ limit: 4 })], "CITATION.cff", true],
  ]) {
    rmSync(repo.path(".git/md-authors-hook"), { recursive: true, force: true });
    repo.write(".mdauthorsrc", JSON.stringify({ branch: "main", files })).git("add", "-A");
    const { stderr } = repo.change(BOB, "src/a");
    const expected = [path ? promise("Bob Two", path) : "", readsHistory];
    assert.deepEqual([stderr, hasReadHistory(repo)], expected, JSON.stringify(files));
  }
});

test("every named branch writes, and a newcomer's first commit there lists them", () => {
  const repo = Repo.hooked({ args: ["--branch", "main", "--branch", "next"] });
  repo.git("switch", "-qc", "next");
  repo.change(BOB, "b");
  repo.assertState({ committed: TWO });
});

test("catching up with upstream changes no file; merging someone's work does", () => {
  const origin = onMain();
  const clone = origin.clone();
  clone.ok("init");
  const pull = (...args) => clone.must("git", ["pull", "-q", "--no-rebase", ...args]).stderr;
  origin.import([BOB]);
  assert.deepEqual([pull(), clone.status()], ["", ""]);
  clone.commit(ANN, ["--no-verify"]);
  origin.import([CAT]);
  assert.deepEqual([pull(), clone.status()], ["", ""]);

  assert.match(pull(clone.clone().import([DAN]).dir, "main"), /added Bob Two, Cat Three, Dan Four/);
  assert.equal(clone.status(), " M AUTHORS.md");
});

test("elsewhere the merge driver takes the branch's list, and adds nobody", () => {
  const repo = onMain();
  repo.git("switch", "-qc", "side");
  repo.change(CAT, "AUTHORS.md", `${ONE}Thanks.\n`);
  repo.git("switch", "-q", "main");
  repo.change(BOB, "b");
  repo.git("switch", "-q", "side");
  for (const how of ["merge", "rebase"]) {
    repo.git(how, "main");
    assert.deepEqual([repo.committed(), repo.status()], [`${TWO}Thanks.\n`, ""]);
    repo.git("reset", "-q", "--hard", "ORIG_HEAD");
  }
});

test("elsewhere the gate stops, until the configuration or the branch changes", SLOW, () => {
  const repo = new GatedRepo({ files: { ".mdauthorsrc": "branch: main\n" } });
  repo.git("switch", "-qc", "side");
  const twice = (author) => [repo.verdict(author), repo.verdict(author)];
  assert.deepEqual(twice("Zoë Late <zoe@example.org>"), ["starts", "stops"]);
  assert.equal(repo.pull([DAN]), "stops");
  repo.git("switch", "-q", "main");
  assert.equal(repo.verdict(ANN), "stops");
  assert.equal(repo.verdict("Zoë Late <zoe@example.org>"), "starts");
  assert.match(repo.committed(), /Zoë Late/);

  repo.git("switch", "-q", "side");
  repo.stage(".mdauthorsrc", "branch: [main, side]\n");
  assert.deepEqual(twice("Zoë Late <zoe@example.org>"), ["starts", "stops"]);
  assert.match(repo.committed(), /Dan Four/);
});

test("with the key, the framework's hooks fail only where --grace 30 would", () => {
  const repo = onMain().import([BOB]);
  const env = { PRE_COMMIT: "1" };
  const outcome = () => [
    repo.cli("hook", "check", { env }).status,
    repo.cli("hook", "pre-commit", { env }).status || repo.status(),
  ];
  assert.deepEqual(outcome(), [0, ""]);
  const shallow = repo.clone("--depth=1");
  shallow.ok("hook", "check", { env });
  shallow.ok("hook", "pre-commit", { env });
  assert.equal(shallow.status(), "");
  passDays(31);
  repo.import([ANN]);
  assert.deepEqual(outcome(), [1, " M AUTHORS.md"]);
});

const BUTTONS = [
  ["GitHub", "Fix the thing (#12)", AS_GITHUB],
  ["GitHub", "Merge pull request #3 from bob/fix"],
  ["GitLab", "Merge branch 'fix' into 'main'\n\nFix\n\nSee merge request acme/widget!7"],
  ["Gitea", "Merge pull request 'Fix' (#4) from bob/fix into main"],
  ["Gitea", "Fix (#4)\n\nReviewed-on: https://git.example.org/acme/widget/pulls/4"],
  [undefined, "Update README.md", AS_GITHUB],
  [undefined, "Merge branch 'fix'"],
];

function pressed(message, env) {
  const repo = Repo.create([ANN], { init: ["-b", "trunk"] });
  assert.equal(repo.as(ANN, ["commit", "--allow-empty", "-m", message], { env }).status, 0);
  repo.link();
  return repo;
}

test("init sets the key where a button has been at work on the default branch", SLOW, () => {
  for (const [forge, message, env] of BUTTONS) {
    const repo = pressed(message, env);
    repo.git("switch", "-qc", "adopt", "HEAD~");
    const { stderr } = repo.ok("init");
    assert.equal(/(\w+)'s merge button/.exec(stderr)?.[1], forge, message);
    assert.equal(repo.read(".mdauthorsrc").endsWith("\nbranch: trunk\n"), Boolean(forge), message);
  }
});

test("--no-branch overrules it; doctor and a failing check then suggest the key", SLOW, () => {
  const repo = pressed("Fix (#1)", AS_GITHUB);
  repo.ok("init", "--no-branch");
  repo.ok("init");
  assert.doesNotMatch(repo.read(".mdauthorsrc"), /branch/);
  assert.match(repo.ok("doctor").stdout, /^advice .*init --branch trunk/m);
  assert.doesNotMatch(repo.ok("check").stderr, /branch/);
  assert.match(repo.import([BOB]).cli("check").stderr, /sets "branch: trunk"/);
  repo.edit(".mdauthorsrc", (text) => `${text}branch: false\n`);
  assert.doesNotMatch(repo.cli("check").stderr + repo.cli("doctor").stdout, /button/);

  repo.ok("init", "--branch", "trunk");
  assert.match(repo.ok("doctor").stdout, /lacks only what recent commits.*kept on trunk\n/s);
  repo.git("branch", "-m", "renamed");
  assert.match(repo.cli("doctor").stdout, /^problem .*trunk, which this clone does not have/m);
  assert.match(repo.cli("check").stderr, /kept on trunk\. An update made here may conflict/);
  assert.match(repo.ok("init", "--branch", "renmaed").stderr, /has no branch renmaed/);
  assert.doesNotMatch(repo.ok("init", "--branch", "renamed").stderr, /has no branch/);
});

const CONFIGS = [
  [
    ".mdauthorsrc",
    "# mine\r\nsort:   name # why\r\n",
    "# mine\r\nsort:   name # why\r\nbranch: main\r\n",
  ],
  [
    ".mdauthorsrc.yml",
    "---\n  ignore:\n  - x\n...\n",
    "---\n  ignore:\n  - x\n  branch: main\n...\n",
  ],
  [
    ".mdauthorsrc",
    '// mine\n{\n\t"sort": "name"\n}\n',
    '// mine\n{\n\t"sort": "name",\n\t"branch": "main"\n}\n',
  ],
  [".mdauthorsrc", "# mine\rsort: name\r", "# mine\rsort: name\rbranch: main\r"],
  [".mdauthorsrc", "{ sort: name }\n", "{ sort: name, branch: main }\n"],
  [
    "package.json",
    '{\n  "mdauthors": {\n    "sort": "name"\n  }\n}\n',
    '{\n  "mdauthors": {\n    "sort": "name",\n    "branch": "main"\n  }\n}\n',
  ],
];

test("the key goes into any kind of configuration, and out again, and all else stays", SLOW, () => {
  for (const [file, before, after] of CONFIGS) {
    const repo = Repo.create([ANN]).write(file, before);
    repo.ok("init", "--branch", "a", "--branch", "b");
    repo.ok("init", "--branch", "main");
    assert.equal(repo.read(file), after);
    repo.ok("init", "--no-branch");
    assert.equal(repo.read(file), before);
  }
  const repo = Repo.create([ANN]).write(".mdauthorsrc.cjs", "module.exports = {};\n");
  repo.refuses(/is code/, "init", "--branch", "main");
  repo.refuses(/must be a branch's name/, "init", "--branch", "a b");
  repo.refuses(/contradict/, "init", "--branch", "main", "--no-branch");
  assert.equal(repo.status(), "?? .mdauthorsrc.cjs");
});

test("init in a further clone wires the hooks, and changes no tracked file", () => {
  const origin = Repo.hooked({
    files: { "package.json": '{ "devDependencies": { "husky": "9" } }' },
  });
  origin.edit(".gitattributes", (text) => text.replace(/.*union\n/, "")).commit(ANN, ["-a"]);
  origin.commit(BOB, ["--no-verify"], { env: AS_GITHUB });
  const clone = origin.clone();
  clone.link();
  assert.match(
    clone.ok("init").stderr,
    /set up for git\. There is nothing new.*AUTHORS\.md is behind/s,
  );
  assert.equal(clone.status(), "");
  clone.change(CAT, "c");
  clone.assertState({ committed: page("Ann One", "Bob Two", "Cat Three") });
});
