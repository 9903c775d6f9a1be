import assert from "node:assert/strict";
import { connect } from "node:net";
import { delimiter } from "node:path";
import { test } from "node:test";
import { BIN, tempDir } from "../support/environment.js";
import { fakeForge, LOCK, listen, run, TOKEN, USERS } from "../support/fake-forge.js";
import { which } from "../support/paths.js";
import { ANN, BOB, CAT, DAN, page, Repo } from "../support/repo.js";

const HOSTS = { github: "github.com", gitlab: "gitlab.com", gitea: "codeberg.org" };

function project(commits, kind = "github", list = page()) {
  const repo = Repo.create(commits).write("AUTHORS.md", list);
  repo.git("remote", "add", "origin", `git@${HOSTS[kind]}:octo/demo.git`);
  return repo;
}

const CLIENTS = [
  ["github", TOKEN],
  ["github", {}],
  ["gitlab", TOKEN],
  ["gitlab", {}, true],
  ["gitea", TOKEN],
];

for (const [kind, options, older] of CLIENTS) {
  test(`${kind} ${options.env ? "with" : "without"} a token: logins, twins, no account, and a commit not yet pushed`, async (t) => {
    const repo = project([ANN, "bobby <bob@example.org>", DAN, "Annie <twin@example.org>"], kind);
    const users = {
      ...USERS,
      "bob@example.org": { id: 2, login: "bob", name: "Bob Two" },
      "twin@example.org": USERS["ann@example.org"],
    };
    const forge = await fakeForge(t, repo, { kind, users, older });
    repo.import([CAT]);
    assert.doesNotMatch((await run(repo, options)).stderr, /warning/);
    assert.equal(
      repo.read("AUTHORS.md"),
      page("Ann One `ann`", "Bob Two `bob`", "Dan Four", "Cat Three"),
    );
    assert.equal(
      forge.requests[0].headers.authorization?.endsWith(" s3cr3t-t0ken"),
      options.env && true,
    );
    assert.match(repo.read(LOCK), /^md-authors-hook lock 1\n([\da-f]{64} [^@\n]+\n){4}$/);

    forge.push();
    await run(repo, options);
    assert.match(repo.read("AUTHORS.md"), /4\. Cat Three `cat`/);
    forge.requests.length = 0;
    await run(repo, options);
    await run(repo, { env: { XDG_CACHE_HOME: tempDir() } });
    assert.equal(forge.requests.length, 0);
    assert.equal(
      repo.ok("-P", "--forge", "none", "-f", "{profile}", "--limit", "1").stdout,
      `https://${HOSTS[kind]}/ann\n`,
    );
  });
}

test("2,350 people take at most 50 requests", async (t) => {
  const numbers = [...Array(2350).keys()];
  const repo = project(numbers.map((at) => `Person N${at} <p${at}@example.org>`));
  const users = Object.fromEntries(
    numbers.map((at) => [`p${at}@example.org`, { id: at + 1, login: `p${at}` }]),
  );
  const forge = await fakeForge(t, repo, { users });
  await run(repo, TOKEN);
  assert.equal(repo.read("AUTHORS.md").match(/`p\d+`/g).length, 2350);
  assert.ok(forge.requests.length <= 50, String(forge.requests.length));
});

test("accounts of type bot are left out, and co-authors are resolved by their commit", async (t) => {
  for (const kind of ["github", "gitlab"]) {
    const repo = project([ANN, DAN], kind);
    await fakeForge(t, repo, {
      kind,
      users: { ...USERS, "dan@example.org": { id: 9, login: "helper", bot: true } },
    });
    await run(repo);
    assert.equal(repo.read("AUTHORS.md"), page("Ann One `ann`"));
  }
  const repo = project([{ author: ANN, message: `x\n\nCo-authored-by: ${BOB}` }]);
  await fakeForge(t, repo, { users: USERS });
  await run(repo, "--co-authors", TOKEN);
  assert.equal(repo.read("AUTHORS.md"), page("Ann One `ann`", "Bob Two `bob`"));
});

test("--no-project asks only what needs none, and guesses nothing from a name", async (t) => {
  const noreply = {
    github: "1+old@users.noreply.github.com",
    gitlab: "1-old@users.noreply.gitlab.com",
    gitea: "ann@noreply.codeberg.org",
  };
  for (const [kind, address] of Object.entries(noreply)) {
    const repo = project([`Ann One <${address}>`, "Ann Other <other@example.org>"], kind);
    const forge = await fakeForge(t, repo, { kind, users: USERS });
    assert.equal((await run(repo, "-PN", TOKEN)).stdout, "1. Ann One `ann`\n2. Ann Other\n");
    assert.ok(forge.requests.every(({ url }) => url.startsWith("/user")));
  }
});

test("the lock beats the cache, --refresh beats both, and refresh writes the cache only", async (t) => {
  const repo = project([ANN]);
  const forge = await fakeForge(t, repo, { users: structuredClone(USERS) });
  assert.match((await run(repo, "refresh")).stderr, /has answered for 1 address\./);
  assert.deepEqual([repo.read("AUTHORS.md"), repo.has(LOCK)], [page(), false]);
  await run(repo);
  assert.equal(forge.requests.length, 1);

  forge.users["ann@example.org"].login = "renamed";
  await run(repo, "refresh", "--refresh");
  await run(repo);
  assert.equal(repo.read("AUTHORS.md"), page("Ann One `ann`"));
  await run(repo, "--refresh");
  assert.equal(repo.read("AUTHORS.md"), page("Ann One `renamed`"));
});

test('"no account" expires', async (t) => {
  const repo = project([DAN]);
  const forge = await fakeForge(t, repo, { users: {} });
  await run(repo);
  forge.users["dan@example.org"] = { id: 4, login: "dan" };
  await run(repo);
  assert.equal(repo.read("AUTHORS.md"), page("Dan Four"));
  new Repo(repo.env.XDG_CACHE_HOME).edit("md-authors-hook/github.com.answers", (text) =>
    text.replace(/^\d+/m, "1000"),
  );
  await run(repo);
  assert.equal(repo.read("AUTHORS.md"), page("Dan Four `dan`"));
});

test("two runs that write the cache at once lose nothing", async (t) => {
  const cache = tempDir();
  const repos = ["a", "b"].map((side) =>
    project([...Array(40).keys()].map((at) => `P ${side}${at} <${side}${at}@example.org>`)),
  );
  const forges = await Promise.all(repos.map((repo) => fakeForge(t, repo)));
  const refreshAll = () =>
    Promise.all(repos.map((repo) => run(repo, "refresh", { env: { XDG_CACHE_HOME: cache } })));
  await refreshAll();
  for (const { stderr } of await refreshAll()) assert.doesNotMatch(stderr, /warning/);
  assert.deepEqual(
    forges.map(({ requests }) => requests.length),
    [40, 40],
  );
});

test("a self-hosted server works, and gets a token only if the environment names it", async (t) => {
  const variables = {
    github: ["GH_HOST", "/api/"],
    gitlab: ["GITLAB_HOST", "/api/graphql"],
    gitea: ["GITEA_HOST", "/api/v1/"],
  };
  for (const [kind, [variable, path]] of Object.entries(variables)) {
    const repo = Repo.create([ANN]).write(".mdauthorsrc", `forge: ${kind}\n`);
    const forge = await fakeForge(t, repo, { kind, users: USERS });
    repo.git("remote", "add", "origin", `${forge.origin}/octo/demo.git`);
    const env = { ...TOKEN.env, GH_ENTERPRISE_TOKEN: "s3cr3t-t0ken", MD_AUTHORS_API_URL: "" };
    assert.equal((await run(repo, "-P", { env })).stdout, "1. Ann One `ann`\n");
    assert.ok(
      forge.requests.every(({ headers, url }) => !headers.authorization && url.startsWith(path)),
    );
    await run(repo, "-Pr", { env: { ...env, [variable]: forge.origin } });
    assert.match(forge.requests.at(-1).headers.authorization, / s3cr3t-t0ken$/);
  }
});

test("`gh auth token` is the last resort", async (t) => {
  const repo = project([ANN]);
  const forge = await fakeForge(t, repo, { users: USERS });
  const tools = new Repo(tempDir()).write("gh", '#!/bin/sh\necho "from-$4"\n', 0o755);
  await run(repo, { env: { PATH: tools.dir + delimiter + process.env.PATH } });
  assert.deepEqual(
    forge.requests.map(({ url, headers }) => [url, headers.authorization]),
    [["/graphql", "Bearer from-github.com"]],
  );
});

test("a proxy is honoured, and no_proxy too", async (t) => {
  const repo = project([ANN]);
  const forge = await fakeForge(t, repo, { users: USERS });
  let tunnels = 0;
  const http_proxy = await listen(t, undefined, (server) =>
    server.on("connect", (_request, socket) => {
      tunnels++;
      const upstream = connect(new URL(forge.origin).port, "127.0.0.1", () =>
        socket.write("HTTP/1.1 200 OK\r\n\r\n"),
      );
      socket
        .on("error", () => {})
        .pipe(upstream)
        .on("error", () => {})
        .pipe(socket);
    }),
  );
  assert.deepEqual(await run(repo, "-P", { env: { http_proxy } }), {
    status: 0,
    stdout: "1. Ann One `ann`\n",
    stderr: "",
  });
  await run(repo, "-Pr", { env: { http_proxy, no_proxy: "127.0.0.1" } });
  assert.deepEqual([tunnels, forge.requests.length], [1, 2]);
});

test("a terminal sees a progress line", {
  skip: process.platform !== "linux" || !which("script"),
}, async (t) => {
  const repo = project([ANN, BOB]);
  await fakeForge(t, repo, { users: USERS });
  const { stdout } = await repo.start("script", ["-qec", `node "${BIN}" refresh`, "/dev/null"]);
  assert.match(stdout, /asking github\.com: 1 of 2 addresses\r/);
});

test("what is kept of git's settings has no credentials, and is never trusted when damaged", () => {
  const [repo, kept] = [
    Repo.create([ANN]).write("AUTHORS.md", page()),
    ".git/md-authors-hook/settings",
  ];
  const hasForge = () => /the forge has not answered/.test(repo.cli("check").stderr);
  assert.equal(hasForge(), false);
  repo.git("remote", "add", "origin", "https://ann:secret@github.com/octo/demo");
  repo.git("config", "http.extraHeader", "Authorization: secret");
  assert.equal(hasForge(), true);
  assert.doesNotMatch(repo.read(kept), /secret/);
  for (const damage of [(text) => text.replace("github", "gothub"), (text) => text.slice(0, -3)]) {
    repo.edit(kept, damage);
    assert.equal(hasForge(), true);
  }
});
