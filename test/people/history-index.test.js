import assert from "node:assert/strict";
import { renameSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter } from "node:path";
import { test } from "node:test";
import { collectAuthors, update } from "../../dist/index.js";
import { ALL_TESTS, SLOW, tempDir } from "../support/environment.js";
import { which } from "../support/paths.js";
import { seeded, seeds } from "../support/random.js";
import { ANN, BOB, CAT, DAN, page, Repo } from "../support/repo.js";

const INDEX = ".git/md-authors-hook/history";
const SUMMARY = ".git/md-authors-hook/summary";
const AUTHORS = [
  ANN,
  BOB,
  CAT,
  DAN,
  "ann <ann@example.org>",
  "Eve Five <eve@example.org>",
  "Fay Six <fay@example.org>",
];

async function cold(repo, options) {
  const [state, aside] = [repo.path(".git/md-authors-hook"), repo.path(".git/warm")];
  renameSync(state, aside);
  const authors = await collectAuthors({ cwd: repo.dir, ...options });
  rmSync(state, { recursive: true });
  renameSync(aside, state);
  return authors;
}

/** How many commits a run had to read from git. */
function newCommits(repo) {
  return Number(/history: .*, (\d+) new/.exec(repo.ok("-P", "--debug").stderr)[1]);
}

for (const seed of seeds(ALL_TESTS ? 5 : 1)) {
  test(`a warm run equals a cold one, and updating twice equals once (seed ${seed})`, async () => {
    const { int, pick } = seeded(seed);
    const repo = Repo.create([ANN]).write("AUTHORS.md", page());
    const options = pick([
      {},
      { coAuthors: true },
      { merges: false },
      { paths: ["a"] },
      { sort: "commits" },
    ]);
    const branches = ["main"];
    const steps = [
      ...Array(4).fill((step) => {
        repo.write(`${pick(["a", "b"])}/${step}`, "x").git("add", "-A", ":!AUTHORS.md");
        return ["commit", "-m", `${step}\n\nCo-authored-by: ${pick(AUTHORS)}`];
      }),
      () => ["commit", "--amend", "--allow-empty", "--no-edit", "--reset-author"],
      (step) => ["switch", "-c", branches[branches.push(`b${step}`) - 1], pick(["HEAD", "main"])],
      () => ["switch", pick(branches)],
      () => ["merge", "--no-ff", ...new Set([pick(branches), pick(branches), pick(branches)])],
      () => ["rebase", pick(branches)],
      () => ["reset", "--hard", `HEAD~${1 + int(2)}`],
    ];
    for (let step = 0; step < 30; step++) {
      // Few seconds to choose from: many commits share one, and many predate their parents.
      const env = { GIT_COMMITTER_DATE: `${1_600_000_000 + int(4)} +0000` };
      repo.as(pick(AUTHORS), pick(steps)(step), { env });
      const warm = await collectAuthors({ cwd: repo.dir, ...options });
      assert.deepEqual(warm, await cold(repo, options), `step ${step}`);
    }
    const everyone = await collectAuthors({ cwd: repo.dir });
    assert.equal(
      everyone.reduce((sum, { commits }) => sum + commits, 0),
      Number(repo.git("rev-list", "--count", "HEAD")),
    );
    await update({ cwd: repo.dir, ...options });
    assert.equal((await update({ cwd: repo.dir, ...options })).files[0].changed, false);
  });
}

test("only new commits are read, also after a branch switch or an edit to the mailmap", () => {
  const repo = Repo.create([ANN, BOB, CAT]);
  assert.equal(newCommits(repo), 3);
  repo.git("switch", "-qc", "side", "HEAD~2");
  assert.equal(newCommits(repo), 0);
  assert.equal(newCommits(repo.import([DAN])), 1);
  repo.write(".mailmap", "Annie <ann@example.org>\n");
  assert.equal(newCommits(repo), 1, "the same one, on top of the summary");
  rmSync(repo.path(SUMMARY));
  repo.git("switch", "-q", "main");
  assert.equal(newCommits(repo), 0, "the index still has the other branch");
});

test("deepening and pruning are noticed", async () => {
  const clone = Repo.create([ANN, BOB, CAT]).clone("--depth=1");
  const count = async () => (await collectAuthors({ cwd: clone.dir })).length;
  assert.equal(await count(), 1);
  clone.git("fetch", "-q", "--deepen=1");
  assert.equal(await count(), 2);
  clone.git("fetch", "-q", "--unshallow");
  clone.commit(DAN);
  assert.equal(await count(), 4);
  clone.commit(ANN, ["--amend", "--reset-author"]);
  clone.git("reflog", "expire", "--expire=now", "--all");
  clone.git("gc", "-q", "--prune=now");
  assert.equal(await count(), 3);
});

test("commits on top of the summary need no index, however many runs they come in", async () => {
  const repo = Repo.create([ANN, BOB, CAT]);
  newCommits(repo);
  rmSync(repo.path(INDEX));
  assert.equal(newCommits(repo.import([DAN, ANN])), 2);
  assert.equal(newCommits(repo.import(Array(30).fill(BOB))), 32);
  assert.equal(newCommits(repo.import([CAT])), 1);
  assert.equal(repo.has(INDEX), false);
  assert.deepEqual(await collectAuthors({ cwd: repo.dir }), await cold(repo));
  assert.equal(newCommits(repo.import(Array(600).fill(DAN))), 636);
});

for (const [file, unused] of [
  [INDEX, SUMMARY],
  [SUMMARY, INDEX],
]) {
  test(`a damaged, truncated, foreign or unwritable ${file} gives the same list`, async () => {
    const [repo, other] = [Repo.create([ANN, BOB, CAT]), Repo.create([DAN])];
    const expected = await collectAuthors({ cwd: repo.dir });
    await collectAuthors({ cwd: other.dir });
    const good = repo.read(file, null);
    const { int } = seeded(1);
    const damaged = Array.from({ length: 60 }, (_none, round) => {
      const bytes = Buffer.from(good);
      bytes[int(bytes.length)] ^= 1 << int(8);
      return round % 3 ? bytes : good.subarray(0, int(good.length));
    });
    for (const bytes of [...damaged, other.read(file, null)]) {
      rmSync(repo.write(file, bytes).path(unused), { force: true });
      assert.deepEqual(await collectAuthors({ cwd: repo.dir }), expected);
    }
    rmSync(repo.path(".git/md-authors-hook"), { recursive: true });
    repo.write(".git/md-authors-hook", "a file where the folder should be");
    assert.deepEqual(await collectAuthors({ cwd: repo.dir }), expected);
  });
}

test("a mistake in the lock ends a walk that is under way", () => {
  const script = `#!/bin/sh\n[ "$1" = rev-list ] && exec sleep 600\nexec ${which("git")} "$@"\n`;
  const PATH = new Repo(tempDir()).write("git", script, 0o755).dir + delimiter + process.env.PATH;
  const repo = Repo.create([ANN]).write(".mdauthors.lock", "junk\n");
  repo.refuses(/the lock is damaged/, "-P", { env: { PATH } });
});

test("a first walk that takes over a second says what it is doing, and a later one does not", () => {
  const slow = new Repo(tempDir()).write(
    "git",
    `#!/bin/sh\n[ "$1" = rev-list ] && sleep 1.5\nexec ${which("git")} "$@"\n`,
    0o755,
  );
  const env = { PATH: slow.dir + delimiter + process.env.PATH };
  const repo = Repo.create([ANN]);
  assert.match(repo.ok("-P", { env }).stderr, /reading the history of this clone/);
  repo.commit(BOB);
  assert.equal(repo.ok("-P", { env }).stderr, "");
});

test("a walk that breaks off is an error, and leaves no index", () => {
  const repo = Repo.create([ANN, BOB, CAT]);
  const script = `#!/bin/sh\n[ "$1" = rev-list ] || exec ${which("git")} "$@"\n${which("git")} "$@" | head -c 200; echo fatal: cut >&2; exit 1\n`;
  const env = {
    PATH: new Repo(tempDir()).write("git", script, 0o755).dir + delimiter + process.env.PATH,
  };
  repo.refuses(/git rev-list failed: fatal: cut/, "-P", { env });
  assert.equal(repo.has(INDEX), false);
});

test("in a blobless clone, no hook makes git fetch", () => {
  const origin = Repo.hooked({
    files: {
      ".mdauthorsrc": "files: [AUTHORS.md, { path: docs/A.md, paths: [docs] }]\n",
      "docs/A.md": `Docs.\n${page()}`,
    },
  });
  origin.git("config", "uploadpack.allowFilter", "true");
  const repo = origin.clone("--filter=blob:none", "--sparse");
  const env = { GIT_AUTHOR_NAME: "Cat Three", GIT_AUTHOR_EMAIL: "cat@example.org" };
  const packs = () => repo.git("count-objects", "-v").match(/packs: \d+/)[0];
  const before = packs();
  for (const hook of ["pre-commit", "post-merge"]) repo.ok("hook", hook, { env });
  assert.equal(packs(), before);
  repo.git("sparse-checkout", "disable");
  assert.notEqual(packs(), before);
  const after = packs();
  assert.match(repo.ok("hook", "pre-commit", { env }).stderr, /added Cat Three/);
  assert.equal(packs(), after);
});

test("a long first walk is shared with a tag, which changes no result", SLOW, async () => {
  const author = (at) => `Person N${at % 500} <p${at % 500}@example.org>`;
  const commits = (count) => Array.from({ length: count }, (_, at) => author(at * 7));
  const repo = Repo.create(commits(3000));
  const middle = repo.git("rev-parse", "HEAD");
  repo.git("switch", "-qc", "side");
  repo.import([DAN, DAN]);
  repo.git("switch", "-q", "main");
  repo.import(commits(9000));
  const listed = (env) => {
    rmSync(repo.path(".git/md-authors-hook"), { recursive: true, force: true });
    return repo.ok("-P", "--format", "{name} {commits} {date}", { env }).stdout;
  };
  const alone = listed();

  repo.git("tag", "v1", middle);
  const GIT_TRACE = repo.path(".git/trace");
  assert.equal(listed({ GIT_TRACE }), alone);
  assert.equal(
    repo.read(".git/trace").includes(`--date=raw ${middle}`),
    availableParallelism() > 1,
  );
  assert.equal(newCommits(repo), 0);

  repo.git("tag", "-f", "v1", "side");
  assert.equal(listed(), alone, "a tag that HEAD does not reach");

  const stamp = "Eve Five <eve@example.org> 1500000000 +0000";
  const input = `tree ${repo.git("write-tree")}\nparent ${"1".repeat(40)}\nauthor ${stamp}\ncommitter ${stamp}\n\nx\n`;
  const orphan = repo.must("git", ["hash-object", "-w", "-t", "commit", "--stdin"], { input });
  const child = input.replace("1".repeat(40), orphan.stdout.trim());
  const tip = repo.must("git", ["hash-object", "-w", "-t", "commit", "--stdin"], { input: child });
  repo.git("tag", "-f", "v1", tip.stdout.trim());
  assert.equal(listed(), alone, "damage that only the tag reaches");
});

test("an index that outgrows its first memory keeps every commit", SLOW, async () => {
  const repo = Repo.create(Array.from({ length: 140_000 }, (_, at) => (at % 4 ? ANN : BOB)));
  const counts = async () => (await collectAuthors({ cwd: repo.dir })).map((it) => it.commits);
  assert.deepEqual(await counts(), [35_000, 105_000]);
  rmSync(repo.path(SUMMARY));
  repo.import(Array(5000).fill(CAT));
  assert.deepEqual(await counts(), [35_000, 105_000, 5000]);
});

test("a commit whose co-authors fill several chunks of git's output is read whole", async () => {
  const trailer = (at) => `Co-authored-by: Person N${at} <p${at}@example.org>\n`;
  const message = `Work\n\n${Array.from({ length: 6000 }, (_, at) => trailer(at)).join("")}`;
  const repo = Repo.create([ANN, { author: BOB, message }, CAT]);
  const authors = await collectAuthors({ cwd: repo.dir, coAuthors: true });
  assert.equal(new Set(authors.map(({ email }) => email)).size, 6003);
});
