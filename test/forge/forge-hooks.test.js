import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { SLOW, tempDir } from "../support/environment.js";
import { fakeForge, LOCK, run, USERS } from "../support/fake-forge.js";
import { ANN, BOB, CAT, page, Repo } from "../support/repo.js";

async function withLock(t) {
  const repo = Repo.hooked({ files: { ".mdauthorsrc": "forge: github\nproject: octo/demo\n" } });
  const forge = await fakeForge(t, repo, { users: USERS });
  await run(repo);
  repo.git("add", "-A");
  repo.commit(ANN);
  return [repo, forge];
}

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    assert.ok(tries < 600, "it never happened");
    await sleep(50);
  }
}

test("commits, merges and check make no request and load no HTTP client; locks merge", async (t) => {
  const [repo, forge] = await withLock(t);
  const spy = new Repo(tempDir()).write(
    "spy.cjs",
    'process.on("exit", () => Object.keys(require.cache).some((file) => file.includes("undici")) && console.error("HTTP CLIENT"));',
  );
  Object.assign(repo.env, { CI: "true", NODE_OPTIONS: `--require ${spy.path("spy.cjs")}` });
  for (const [branch, author] of [
    ["left", BOB],
    ["right", CAT],
  ]) {
    repo.git("switch", "-qc", branch, "main");
    repo.commit(author);
    forge.push();
    assert.match((await run(repo, "refresh")).stderr, /HTTP CLIENT/);
    assert.match(
      repo.commit(ANN).stderr,
      /updated and staged \.mdauthors\.lock with logins that were fetched earlier\.\n$/,
    );
  }
  forge.requests.length = 0;
  const said = [
    repo.must("git", ["merge", "left"]),
    repo.commit("New One <new@example.org>"),
    repo.ok("check"),
  ];
  await sleep(200);
  assert.doesNotMatch(said.map(({ stderr }) => stderr).join(""), /HTTP CLIENT|warning/);
  assert.equal(forge.requests.length, 0);
  repo.assertState({
    committed: page("Ann One `ann`", "Bob Two `bob`", "Cat Three `cat`", "New One"),
  });
});

test("a clone with a warm cache and one with none agree byte for byte", SLOW, async (t) => {
  const [repo, forge] = await withLock(t);
  repo.commit(BOB);
  forge.push();
  await run(repo, "refresh");
  const [warm, cold] = [repo.clone(), repo.clone()];
  warm.env = repo.env;
  for (const clone of [warm, cold]) clone.ok("check");
  repo.commit(ANN);
  for (const clone of [warm, cold]) {
    clone.git("pull", "-q");
    clone.write("AUTHORS.md", page()).ok("--forge", "none");
    assert.deepEqual(
      [clone.read("AUTHORS.md"), clone.read(LOCK)],
      [page("Ann One `ann`", "Bob Two `bob`"), repo.read(LOCK)],
    );
  }
});

test("post-merge starts one detached refresh, and does not wait for it", async (t) => {
  const [repo, forge] = await withLock(t);
  const other = repo.clone().import([BOB, BOB]);
  repo.git("fetch", "-q", other.dir, "main:incoming");
  forge.push();
  forge.requests.length = 0;
  let release;
  const held = new Promise((done) => {
    release = done;
  });
  forge.intercept = () => held;

  // These return only once git's pipes are closed, while the forge has yet to answer.
  repo.git("merge", "incoming~");
  await until(() => forge.requests.length === 1);
  repo.git("merge", "incoming");
  await run(repo, "refresh", "--background");
  release();
  await until(() => !repo.has(".git/md-authors-hook/refresh.pid"));
  assert.equal(forge.requests.length, 1);
  repo.commit(ANN);
  repo.assertState({ committed: page("Ann One `ann`", "Bob Two `bob`") });
});

test("coming from md-authors, init and the hooks lose no login, with or without a remote", () => {
  for (const config of ["", "forge: github\n"]) {
    const repo = Repo.hooked({
      files: { "AUTHORS.md": page("Ann One `ann`"), ".mdauthorsrc": config },
    });
    repo.commit(BOB);
    repo.assertState({ committed: page("Ann One `ann`", "Bob Two") });
  }
});
