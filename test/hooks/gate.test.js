import assert from "node:assert/strict";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, test } from "node:test";
import { ALL_TESTS, BIN, SLOW, tempDir } from "../support/environment.js";
import { ALL_CONTRIBUTORS, answer, CITATION, GatedRepo, PACKAGE, STAMP } from "../support/gate.js";
import { countingNode } from "../support/paths.js";
import { seeded } from "../support/random.js";
import { ANN, BOB, block, CAT, DAN, page, Repo } from "../support/repo.js";

// original-awk is the one that macOS has.
const TOOLS = ALL_TESTS
  ? [
      { sh: "dash", awk: "mawk" },
      { sh: "bash", awk: "original-awk" },
      { sh: "busybox", awk: "busybox" },
    ]
  : [{}];

const LOCK = "md-authors-hook lock 1\n";
const README = `# Demo\n\n\`\`\`\ncode\n\`\`\`\n\n${block()}\nThe end.\n`;
const COMMIT = ["commit", "--allow-empty", "-m", "work"];
const replaceIn = (path, old, text) => (repo) => repo.change(path, (all) => all.replace(old, text));
const manifest = (old, text) => replaceIn("package.json", old, text);
const readme = (old, text) => replaceIn("README.md", old, text);

// The list is in README.md, and no configuration names it.
const HARMLESS = {
  "commits by known people": (repo) => repo.import(Array(30).fill(BOB)),
  "a reset past them": (repo) => repo.import([BOB, BOB]).git("reset", "-q", "--soft", "HEAD~"),
  "a new version in package.json": manifest("1.0.0", "1.0.1"),
  "a script with brackets in it": manifest('"true"', '"ls {a,b}/[c] \\"/\\""'),
  "an unstaged edit of package.json": (repo) =>
    repo.edit("package.json", (text) => text.replace("demo", "x")),
  "prose above the list": readme("# Demo\n", "# Demo\n\nMore.\n"),
  "prose right below it": readme("endauthors -->\n", "endauthors -->\nMore.\n"),
  "unstaged prose": (repo) => repo.edit("README.md", (text) => `${text}Draft.\n`),
  "prose in a default file without a list": (repo) =>
    repo.change("CONTRIBUTORS.md", (text) => `${text}\`\`\`\n`),
  "a branch's upstream": (repo) => repo.git("config", "branch.main.remote", "upstream"),
  "a new password for the remote": (repo) =>
    repo.git("config", "remote.upstream.url", "https://u:p@github.com/octo/demo"),
};

const DOUBTFUL = {
  "a commit by a stranger": (repo) => repo.import([DAN]),
  "a backdated commit": (repo) => repo.import([{ author: CAT, time: 1_000_000_000 }]),
  "a reset past someone's first commit": (repo) => repo.git("reset", "-q", "--soft", "HEAD~3"),
  "over a hundred commits": (repo) => repo.import(Array(101).fill(BOB)),
  "a staged configuration": (repo) => repo.stage(".mdauthorsrc", "format: classic\n"),
  "a configuration in package.json": manifest('"name"', '"mdauthors": null,\n  "name"'),
  "an escaped key there": manifest(
    '"name"',
    '"\\u0061uthor": "Annie <ann@example.org>",\n  "name"',
  ),
  "a contributor there": manifest("Cat Three", "Cathy"),
  "brackets around the contributors": manifest(
    / {2}"contributors.*\],\n/s,
    '  "old": {\n$&  "x": 1 },\n',
  ),
  "a comment around them": manifest(/ {2}"contributors.*\],\n/s, "/*\n$&*/\n"),
  "a mailmap in the index alone": (repo) => {
    repo.stage(".mailmap", "Rob <bob@example.org>\n");
    rmSync(repo.path(".mailmap"));
  },
  "a mailmap that is a symlink": (repo) => symlinkSync("README.md", repo.path(".mailmap")),
  "a lock": (repo) => repo.stage(".mdauthors.lock", `${LOCK}${answer("bob@example.org", "bob")}\n`),
  "the user cache": (repo) => repo.cache(answer("ann@example.org", "annie")),
  "another user cache": (repo) => Object.assign(repo.env, { XDG_CACHE_HOME: tempDir() }),
  "another remote": (repo) => repo.git("config", "remote.upstream.url", "https://gitlab.com/o/d"),
  "a lost merge driver": (repo) => repo.git("config", "--remove-section", "merge.md-authors"),
  "a shallow boundary": (repo) =>
    repo.write(".git/shallow", `${repo.git("rev-parse", "HEAD~2")}\n`),
  "an entry right below the marker": readme("<!-- authors -->\n", "$&0. Nobody\n"),
  "a struck entry": readme("3. Cat Three\n", ""),
  "an unstaged one": (repo) => repo.edit("README.md", (text) => text.replace("Cat", "Kit")),
  "a fence that takes the list in": readme("code\n```", "code"),
  "a second list in that file": readme("The end.\n", block()),
  "a list in another default file": (repo) => repo.stage("CONTRIBUTORS.md", page()),
  "the same in UTF-16": (repo) => repo.stage("CONTRIBUTORS.md", Buffer.from(page(), "utf16le")),
  "an untracked default file in another case": (repo) => repo.write("authors.MD", page()),
  "a new version of the package": (repo) =>
    repo.edit(`${PACKAGE}/package.json`, (text) => text.replace(/"version": "/, "$&9")),
  "another build of it": (repo) => repo.write(`${PACKAGE}/dist/build-id`, "other\n"),
  "a missing stamp": (repo) => rmSync(repo.path(STAMP)),
  "a stamp that is cut short": (repo) => repo.edit(STAMP, (text) => text.slice(0, -2)),
  "the stamp of another clone": (repo) => {
    const other = new Repo(join(tempDir(), "copy"));
    cpSync(repo.dir, other.dir, { recursive: true, verbatimSymlinks: true });
    other.ok("hook", "pre-commit", { env: repo.env });
    cpSync(other.path(".git/md-authors-hook"), repo.path(".git/md-authors-hook"), {
      recursive: true,
    });
  },
};

const KNOWN_AUTHOR = { "a commit by a known person": (repo) => repo.import([BOB]) };

// `commits` come after one each by Ann, Bob and Cat, and before the stamp.
const CONFIGURATIONS = {
  minCommits: {
    files: { ".mdauthorsrc": "minCommits: 2\n" },
    commits: [ANN, ANN, BOB, BOB, BOB],
    harmless: KNOWN_AUTHOR,
    doubtful: {
      "a reset that takes Bob below the minimum": (repo) =>
        repo.git("reset", "-q", "--soft", "HEAD~4"),
      "a commit that takes Cat to the minimum": (repo) => repo.import([CAT]),
    },
  },
  since: {
    files: { ".mdauthorsrc": "since: 2015-01-01\n" },
    commits: [{ author: DAN, time: 1_000_000_000 }],
    harmless: { "a commit by Dan, who came too early": (repo) => repo.import([DAN]) },
    doubtful: {
      "a later commit in place of his first": (repo) => {
        repo.git("reset", "-q", "--soft", "HEAD~2");
        repo.import([DAN]);
      },
      "an earlier date": replaceIn(".mdauthorsrc", "2015", "2000"),
    },
  },
  "a citation": {
    files: { ".mdauthorsrc": "files: [CITATION.cff]\n", "CITATION.cff": CITATION },
    harmless: KNOWN_AUTHOR,
    doubtful: {
      "a struck entry": replaceIn("CITATION.cff", / {2}- given-names: Bob\n.*\n/, ""),
      "a commit by a newcomer": (repo) => repo.import([DAN]),
    },
  },
  "all-contributors": {
    files: {
      ".mdauthorsrc": "files: [.all-contributorsrc]\n",
      ".mdauthors.lock": `${LOCK}${answer("bob@example.org", "bob")}\n`,
      ...ALL_CONTRIBUTORS,
    },
    harmless: { ...KNOWN_AUTHOR, "prose above the table": replaceIn("TABLE.md", "Thanks", "Team") },
    doubtful: {
      "an edit of the data": replaceIn(".all-contributorsrc", "Bob Two", "Rob Two"),
      "an edit of the table": replaceIn("TABLE.md", "<b>Bob", "<b>Rob"),
      "a login for Cat": replaceIn(
        ".mdauthors.lock",
        /$/,
        `${answer("cat@example.org", "kitty")}\n`,
      ),
    },
  },
};

/** All of the changes in the slow matrix, and otherwise every third one. */
function sample(changes) {
  return Object.fromEntries(
    Object.entries(changes).filter((_change, at) => ALL_TESTS || at % 3 === 2),
  );
}

/** After a commit that writes the stamp, the gate stops for each harmless change and no other. */
function assertVerdicts(repo, { harmless, doubtful }) {
  repo.verdict(ANN);
  const otherThan = (expected, changes) =>
    repo.verdictsAfter(Object.entries(changes)).filter(([, verdict]) => verdict !== expected);
  assert.deepEqual(otherThan("stops", harmless), []);
  assert.deepEqual(otherThan("starts", doubtful), []);
}

for (const tools of TOOLS) {
  describe(Object.values(tools).join(" and ") || "this system's sh and awk", () => {
    test("each change of an input starts Node, and no other", () => {
      const files = {
        ".mdauthorsrc": "sort: date\n",
        ".mdauthors.lock": LOCK,
        "README.md": README,
        "CONTRIBUTORS.md": "Hi.\n",
      };
      const repo = new GatedRepo({ tools, files });
      repo.git("remote", "add", "upstream", "https://github.com/octo/demo");
      assertVerdicts(repo, { harmless: sample(HARMLESS), doubtful: sample(DOUBTFUL) });
    });

    for (const [name, { files, commits = [], ...changes }] of Object.entries(CONFIGURATIONS)) {
      test(`with ${name}, each change that matters starts Node, and no other`, () => {
        assertVerdicts(new GatedRepo({ tools, files }).import(commits), changes);
      });
    }

    test("a newcomer starts Node once, and an amend of their commit again", () => {
      const repo = new GatedRepo({ tools });
      const env = { GIT_AUTHOR_DATE: undefined, GIT_COMMITTER_DATE: undefined };
      const zoe = "Zoë O'Nine <zoë@example.org>";
      assert.equal(repo.verdict(zoe, COMMIT, env), "starts");
      // Elsewhere nothing tells this commit from an amend.
      assert.equal(
        repo.verdict(zoe, COMMIT, env),
        process.platform === "linux" ? "stops" : "starts",
      );
      assert.equal(repo.verdict(ANN, [...COMMIT, "--amend", "--reset-author"], env), "stops");
      repo.git("reset", "-q", "--soft", "HEAD~");
      assert.equal(repo.verdict(ANN, [...COMMIT, "--amend", "--reset-author"], env), "starts");
    });

    test("among hundreds of people, each is found, and nobody in between", () => {
      const named = (at) => `${["Zoë", "Ann", "Émile"][at % 3]} No${at} <${at}@example.org>`;
      const repo = new GatedRepo({ tools }).import(
        Array.from({ length: 450 }, (_x, at) => named(at)),
      );
      repo.verdict(ANN);
      const lines = repo.read(STAMP).split("\nknown\n")[1].trimEnd().split("\n");
      const edges = lines.flatMap((line) => [1, -2].map((at) => line.split("\t").at(at)));
      assert.deepEqual(
        edges.map((author) => repo.verdict(author)),
        Array(6).fill("stops"),
      );
      assert.equal(repo.verdict(edges[2].replace("<", "<x")), "starts");
    });

    test("a date in any of git's forms is read, and a backdated commit starts Node", () => {
      const repo = new GatedRepo({ tools });
      assert.equal(
        repo.verdict(CAT, COMMIT, { GIT_COMMITTER_DATE: "2024-05-06T07:08:09+02:00" }),
        "stops",
      );
      assert.equal(
        repo.verdict(CAT, [...COMMIT, "--date=2001-02-03"], { GIT_COMMITTER_DATE: undefined }),
        "stops",
      );
      assert.equal(
        repo.verdict(CAT, COMMIT, { GIT_COMMITTER_DATE: "2001-02-03T04:05:06Z" }),
        "starts",
      );
      assert.equal(repo.committed(), page("Cat Three", "Ann One", "Bob Two"));
    });

    test("post-merge starts Node for a stranger, and while the forge has to be asked", () => {
      const repo = new GatedRepo({ tools });
      assert.deepEqual(
        [repo.pull([BOB, CAT]), repo.pull([BOB], "--no-ff", "--no-rebase")],
        ["stops", "stops"],
      );
      assert.equal(repo.pull([DAN]), "starts");
      repo.git("remote", "add", "upstream", "https://github.com/octo/demo");
      repo.stage(".mdauthors.lock", LOCK);
      assert.deepEqual(
        [repo.verdict(ANN), repo.verdict(ANN), repo.pull([BOB])],
        ["starts", "stops", "starts"],
      );
    });

    test("with co-authors, a new trailer starts Node; with SHA-256 ids too", () => {
      const files = { ".mdauthorsrc": "coAuthors: true\n" };
      const repo = new GatedRepo({ tools, files, init: ["--object-format=sha256"] });
      const paired = [...COMMIT, "-m", `Co-authored-by: ${DAN}`];
      const verdicts = [paired, COMMIT, paired, COMMIT].map((args) => repo.verdict(ANN, args));
      assert.deepEqual(verdicts, ["stops", "starts", "stops", "stops"]);
      assert.match(repo.committed(), /Dan Four/);
      const squashed = [
        ...COMMIT,
        "-m",
        " * co-authored-by:  Eve Five <eve@example.org>",
        "-m",
        "complete",
      ];
      const later = [squashed, COMMIT, squashed, COMMIT].map((args) => repo.verdict(ANN, args));
      assert.deepEqual(later, verdicts);
      assert.match(repo.committed(), /Eve Five/);
    });

    test("no name, path or word of a damaged stamp is run as code", () => {
      const path = "$(touch pwned) `touch pwned`;touch pwned.md";
      const files = { ".mdauthorsrc": JSON.stringify({ files: [path] }), [path]: page() };
      const repo = new GatedRepo({ tools, files });
      const names = [
        "$(touch pwned)`touch pwned`x",
        'a"); system("touch pwned',
        "a\\n.*%s[ *",
        "1e3",
      ];
      for (const name of names) {
        const author = `${name} <${names.indexOf(name)}@example.org>`;
        const verdicts = [author, ANN, author].map((each) => repo.verdict(each));
        assert.deepEqual([verdicts[0], verdicts[2]], ["starts", "stops"], name);
      }
      assert.equal(repo.verdict("a.n.*%s[ * <2@example.org>"), "starts");
      repo.change(path, (text) => `${text}Prose.\n`);
      assert.equal(repo.verdict(ANN), "starts");

      const { int, pick } = seeded(1);
      for (let round = 0; round < 6; round++) {
        const words = repo.read(STAMP).split(/(?<=\s)/);
        words[round === 0 ? 3 : int(words.length)] = pick([
          "$(touch pwned) ",
          ";touch pwned;\n",
          "--output=pwned\n",
        ]);
        repo.write(STAMP, words.join(""));
        assert.equal(repo.verdict(ANN), "starts");
      }
      assert.equal(repo.git("ls-files", "-o", "pwned*"), "");
    });
  });
}

test("counts and paths start Node every time, also where a stamp was written before", () => {
  const repo = new GatedRepo();
  for (const config of [
    "sort: commits\n",
    "format: '{name} {commits}'\n",
    "paths: [AUTHORS.md]\n",
  ]) {
    repo.stage(".mdauthorsrc", config);
    assert.deepEqual([repo.verdict(ANN), repo.verdict(ANN)], ["starts", "starts"], config);
  }
});

test("code, counts, paths and symlinks start Node every time", SLOW, () => {
  for (const files of [
    { ".mdauthorsrc.mjs": "export default {};" },
    { ".mdauthorsrc": "contributors: people.mjs\n", "people.mjs": "export default [];" },
    { ".mdauthorsrc": "sort: commits\n" },
    { ".mdauthorsrc": "format: '{name} {commits}'\n" },
    { ".mdauthorsrc": "paths: [package.json]\n" },
  ]) {
    assert.equal(new GatedRepo({ files }).verdict(ANN), "starts", JSON.stringify(files));
  }
  const repo = new GatedRepo();
  symlinkSync("AUTHORS.md", repo.path("link.md"));
  repo.write(".mdauthorsrc", "files: [link.md]\n").git("add", "-A");
  assert.deepEqual([repo.verdict(ANN), repo.verdict(ANN)], ["starts", "starts"]);
});

/** Whether Node starts for a known author's second commit, and for a pull of another. */
function startsOfNode(repo, path = "") {
  const node = countingNode();
  const env = { PATH: path + node.path };
  repo.commit(ANN, [], { env });
  const before = node.starts();
  repo.commit(ANN, [], { env });
  repo.must("git", ["pull", "-q", repo.clone().import([ANN]).dir, "HEAD"], { env });
  return node.starts() - before;
}

test("the gate serves husky, a global install, a linked worktree and core.autocrlf", SLOW, () => {
  const husky = Repo.hooked({
    manager: "husky",
    packages: ["husky"],
    files: { "package.json": "{}" },
  });
  assert.equal(startsOfNode(husky), 0);

  const repo = Repo.hooked();
  const linked = new Repo(join(tempDir(), "linked"));
  repo.git("worktree", "add", "-q", "-b", "side", linked.dir);
  const global = tempDir();
  symlinkSync(BIN, join(global, "md-authors-hook"));
  assert.equal(startsOfNode(linked, global + delimiter), 0);

  const windows = repo.clone("-c", "core.autocrlf=true");
  windows.ok("init");
  windows.ok("hook", "post-merge");
  assert.equal(startsOfNode(windows), 0);
});

test("a released script starts Node, which asks the gate; init renews the script", () => {
  const repo = Repo.hooked({ files: { "sub/a": "" } });
  const old = "#!/bin/sh\nnode node_modules/md-authors-hook/dist/bin.cjs hook $1\n";
  repo.write(".git/hooks/md-authors-hook.sh", old);
  assert.equal(startsOfNode(repo), 2);

  const readsConfiguration = (options) => {
    const trace = new Repo(tempDir()).write("trace", "");
    repo.ok("hook", "pre-commit", {
      ...options,
      env: { GIT_TRACE: trace.path("trace"), ...options.env },
    });
    return trace.read("trace").includes("--git-common-dir");
  };
  const runs = [{}, { cwd: "sub" }, { env: { MD_AUTHORS_FULL: "1" } }];
  assert.deepEqual(runs.map(readsConfiguration), [false, false, true]);
  repo.ok("init");
  assert.equal(startsOfNode(repo), 0);
});
