import assert from "node:assert/strict";
import { test } from "node:test";
import { BIN, SLOW } from "../support/environment.js";
import { fakeForge, LOCK, listen, run, TOKEN, USERS } from "../support/fake-forge.js";
import { ANN, BOB, block, CAT, DAN, page, Repo } from "../support/repo.js";

const CACHE = "md-authors-hook/github.com.answers";
const LISTED = ["Ann One `ann`", "Bob Two `bob`"];

/** As md-authors left it: logins in the list, no lock. */
async function migrating(
  t,
  { list = page(...LISTED), users = USERS, commits = [ANN, BOB, CAT] } = {},
) {
  const repo = Repo.create(commits).write("AUTHORS.md", list);
  repo.git("remote", "add", "origin", "https://github.com/octo/demo");
  return [repo, await fakeForge(t, repo, { users })];
}

const reset = () => ({
  "x-ratelimit-remaining": "0",
  "x-ratelimit-reset": String(Math.floor(Date.now() / 1000) + 600),
});
const FAULTS = {
  401: [() => [401, { message: "Bad credentials s3cr3t-t0ken" }], /refuses the token.*GH_TOKEN/],
  403: [() => [403, {}, reset()], /rate limit\. Try again in 10 min/],
  429: [() => [429, "slow down", { "retry-after": "120" }], /Try again in 2 min/],
  404: [() => [404, {}], /HTTP 404/],
  502: [() => [502, "<html>"], /HTTP 502/],
  "a limit inside a 200": [
    () => [200, { errors: [{ type: "RATE_LIMITED" }] }, reset()],
    /rate limit/,
  ],
  "an error inside a 200": [
    () => [200, { errors: [{ message: "bad \x1b[31m s3cr3t-t0ken" }] }],
    /with an error: bad/,
  ],
  "an unseen project": [
    () => [200, { data: { repository: null }, errors: [{ type: "NOT_FOUND" }] }],
    /does not show the project octo\/demo/,
  ],
  "a sign-in page": [() => [200, "<html>Sign in</html>"], /other than JSON/],
  "other JSON": [() => [200, [1]], /does not describe/],
  "a dropped connection": [({ response }) => response.destroy() && "handled", /cannot be reached/],
  silence: [() => "handled", /did not answer within 7 seconds/],
  "an endless reply": [
    ({ response }) => {
      const pour = () => response.write(Buffer.alloc(1 << 20, 32), (error) => error || pour());
      pour();
      return "handled";
    },
    /without end/,
  ],
};

for (const [name, [intercept, message]] of Object.entries(FAULTS)) {
  test(`${name}: one warning, nobody loses a login, and nothing is cached`, async (t) => {
    const [repo, forge] = await migrating(t);
    forge.intercept = intercept;
    const { stderr } = await run(repo, "--debug", TOKEN);
    assert.equal(stderr.match(/warning/g).length, 1);
    assert.match(stderr, message);
    assert.ok(!stderr.includes("s3cr3t") && !stderr.includes("\x1b"));
    assert.deepEqual(
      [repo.read("AUTHORS.md"), repo.has(LOCK)],
      [page(...LISTED, "Cat Three"), false],
    );
    repo.ok("check");
    forge.intercept = undefined;
    await run(repo, TOKEN);
    assert.equal(repo.read("AUTHORS.md"), page(...LISTED, "Cat Three `cat`"));
  });
}

test("a refused connection", async (t) => {
  const [repo] = await migrating(t);
  assert.match(
    (await run(repo, { env: { MD_AUTHORS_API_URL: process.env.MD_AUTHORS_API_URL } })).stderr,
    /ECONNREFUSED/,
  );
  assert.equal(repo.read("AUTHORS.md"), page(...LISTED, "Cat Three"));
});

test("of partial data, what is there counts, and null is no answer", async (t) => {
  const [repo, forge] = await migrating(t, { list: page() });
  forge.intercept = async ({ answer }) => {
    const [, { data }] = await answer();
    data.repository.c1.author.user = null;
    return [200, { data, errors: [{ message: "timeout", path: ["repository", "c1"] }] }];
  };
  assert.match((await run(repo, TOKEN)).stderr, /warning.*timeout/);
  assert.equal(repo.read("AUTHORS.md"), page("Ann One `ann`", "Bob Two", "Cat Three `cat`"));
  forge.intercept = undefined;
  await run(repo, TOKEN);
  assert.match(repo.read("AUTHORS.md"), /`bob`/);
});

test("a run that is limited or interrupted keeps what it learned, and the next goes on", async (t) => {
  const [repo, forge] = await migrating(t);
  forge.intercept = ({ count }) => (count > 1 ? [403, {}, reset()] : undefined);
  assert.match(
    (await run(repo)).stderr,
    /Try again in 10 min\. A token raises the limit: set GH_TOKEN/,
  );
  assert.equal(repo.read("AUTHORS.md"), page(...LISTED, "Cat Three"));
  repo.ok("check");

  const running = repo.start(process.execPath, [BIN]);
  forge.intercept = ({ count }) =>
    count > 3 && running.child.kill("SIGINT") ? "handled" : undefined;
  assert.match((await running).stderr, /interrupted\. The answers so far are kept.*set GH_TOKEN/);
  forge.intercept = undefined;
  await run(repo);
  assert.equal(repo.read("AUTHORS.md"), page(...LISTED, "Cat Three `cat`"));
  assert.equal(forge.requests.length, 5);
});

test("a login that the forge does not know stays, in any template", SLOW, async (t) => {
  for (const [format, list] of [
    ["modern", page(...LISTED)],
    ["{login};{name}", block("ann;Ann One\nbob;Bob Two\n")],
  ]) {
    const [repo] = await migrating(t, {
      list,
      commits: [ANN, BOB],
      users: { "ann@example.org": USERS["ann@example.org"] },
    });
    for (const args of [["--forge", "none"], [], ["--refresh"], ["--forge", "none"]]) {
      await run(repo, "-f", format, ...args);
      assert.equal(repo.read("AUTHORS.md"), list);
    }
    assert.match(repo.read(LOCK), / github github\.com - user bob\n/);
  }
});

test("a login that belongs to nobody keeps the list add-only, with a warning", async (t) => {
  const [repo] = await migrating(t, {
    list: page("Ann One `ann`", "Old Friend `pal`"),
    commits: [ANN, DAN],
  });
  assert.match((await run(repo)).stderr, /warning: .*Old Friend `pal`/);
  assert.deepEqual(
    [repo.read("AUTHORS.md"), repo.has(LOCK)],
    [page("Ann One `ann`", "Old Friend `pal`", "Dan Four"), false],
  );
  repo.write(".mdauthorsrc", "contributors: [{ name: Old Friend, github: pal, include: true }]");
  await run(repo);
  assert.deepEqual(
    [repo.read("AUTHORS.md"), repo.has(LOCK)],
    [page("Ann One `ann`", "Dan Four", "Old Friend `pal`"), true],
  );
});

test("a damaged cache is one warning, once", async (t) => {
  const [repo] = await migrating(t);
  await run(repo, "refresh");
  new Repo(repo.env.XDG_CACHE_HOME).edit(CACHE, (text) => text.slice(0, -4));
  assert.equal((await run(repo)).stderr.match(/warning: the cache of logins/g).length, 1);
  assert.equal(repo.read("AUTHORS.md"), page(...LISTED, "Cat Three `cat`"));
  assert.doesNotMatch((await run(repo)).stderr, /warning/);
});

test("a damaged or newer lock is an error, and is not overwritten", async (t) => {
  const [repo] = await migrating(t);
  for (const [text, cause] of [
    ["md-authors-hook lock 1\nnonsense\n", /lock:2: the lock is damaged/],
    ["", /damaged/],
    ["md-authors-hook lock 3\n", /version 3/],
  ]) {
    for (const args of [["--refresh"], ["check"]]) repo.write(LOCK, text).refuses(cause, ...args);
    assert.equal(repo.read(LOCK), text);
  }
});

test("text from a forge is escaped like any name", async (t) => {
  const users = {
    "ann@example.org": { id: 1, login: "a`b)", name: "[x](y)\n<!-- endauthors -->" },
  };
  const [repo] = await migrating(t, { list: page(), commits: ["ann <ann@example.org>"], users });
  await run(repo, TOKEN);
  assert.equal(repo.read("AUTHORS.md"), page("\\[x](y) \\<!-- endauthors --> ``a`b)``"));
  repo.ok("check");
});

test("a redirect is followed on the same host only", async (t) => {
  const [repo, forge] = await migrating(t, { commits: [ANN], list: page() });
  let visits = 0;
  const elsewhere = await listen(t, (_request, response) => response.end(String(++visits)));
  forge.intercept = () => [307, "", { location: `${elsewhere}/graphql` }];
  assert.match((await run(repo, TOKEN)).stderr, /redirects to another host/);
  forge.intercept = ({ count }) => (count === 2 ? [307, "", { location: "/moved" }] : undefined);
  await run(repo, TOKEN);
  assert.deepEqual([visits, repo.read("AUTHORS.md")], [0, page("Ann One `ann`")]);
});
