import assert from "node:assert/strict";
import { delimiter } from "node:path";
import { test } from "node:test";
import { ALL_TESTS, tempDir } from "../support/environment.js";
import { fakeForge, LOCK, run, TOKEN, USERS } from "../support/fake-forge.js";
import { which } from "../support/paths.js";
import { ANN, BOB, CAT, page, Repo } from "../support/repo.js";

const WITH_SSH = { skip: !ALL_TESTS && !which("ssh") && "ssh is not installed" };
const PROFILES = ["-P", "-f", "{profile}"];

function project(kind, url, commits = [ANN]) {
  const repo = Repo.create(commits).write(".mdauthorsrc", `forge: ${kind}\n`);
  if (url) repo.git("remote", "add", "origin", url);
  repo.env.HOME = tempDir();
  return repo.write("AUTHORS.md", page());
}

test("an ssh alias is expanded, from the file that git's ssh reads", WITH_SSH, async (t) => {
  const repo = project("gitlab", "git@work:octo/demo.git");
  await fakeForge(t, repo, { kind: "gitlab", users: USERS });
  const home = new Repo(repo.env.HOME)
    .write(".ssh/config", "Host wo*\n  HostName git.example.org\n")
    .write("my keys/config", "Host work\n  HostName other.example.org\n");
  assert.equal((await run(repo, ...PROFILES)).stdout, "https://git.example.org/ann\n");
  repo.git("config", "core.sshCommand", `ssh -F "${home.path("my keys/config")}"`);
  assert.equal((await run(repo, ...PROFILES)).stdout, "https://other.example.org/ann\n");
});

test("insteadOf is expanded, and its credentials are kept nowhere", async (t) => {
  const repo = project("gitlab", "work:demo.git");
  await fakeForge(t, repo, { kind: "gitlab", users: USERS });
  const rule = '[url "https://ann:secret@git.example.org/octo/"]\ninsteadOf = work:\n';
  repo.env.GIT_CONFIG_GLOBAL = new Repo(tempDir()).write("config", rule).path("config");
  assert.equal((await run(repo, ...PROFILES)).stdout, "https://git.example.org/ann\n");
  assert.equal(repo.run("grep", ["-rl", "secret", ".git"]).stdout, "");
});

test("an alias that leads nowhere asks nobody, until GITLAB_HOST names the server", async (t) => {
  const repo = project("gitlab", "git@work:octo/demo.git");
  const forge = await fakeForge(t, repo, { kind: "gitlab", users: USERS });
  for (const command of ["update", "check", "refresh", "--pipe"]) {
    const { stderr } = await run(repo, command, TOKEN);
    assert.equal(stderr.match(/no GitLab server is known for "work"\. Set GITLAB_HOST/g).length, 1);
    assert.doesNotMatch(stderr, /online|gitlab\.com/);
  }
  assert.deepEqual([forge.requests.length, repo.read("AUTHORS.md")], [0, page("Ann One")]);

  await run(repo, { env: { ...TOKEN.env, GITLAB_HOST: forge.origin, MD_AUTHORS_API_URL: "" } });
  assert.match(forge.requests[0].headers.authorization, /s3cr3t/);
  assert.equal(repo.read("AUTHORS.md"), page("Ann One `ann`"));
  repo.ok("check");
});

test("a hook does not run ssh again, and the gate notices what a command has learnt", () => {
  const repo = Repo.hooked();
  const tools = new Repo(tempDir());
  const answer = (host) =>
    tools.write("ssh", `#!/bin/sh\necho >>"$0.calls"\necho hostname ${host}\n`, 0o755);
  repo.env.PATH = tools.dir + delimiter + process.env.PATH;
  answer("git.example.org");
  repo.git("remote", "add", "origin", "git@work:octo/demo");
  for (const author of [BOB, CAT, ANN]) repo.commit(author);
  assert.equal(tools.read("ssh.calls"), "\n");

  const stamp = () => repo.read(".git/md-authors-hook/stamp");
  assert.doesNotMatch(stamp(), /github\.com\.answers/);
  answer("github.com");
  assert.match(repo.ok("check").stderr, /forge has not answered/);
  repo.commit(ANN);
  assert.match(stamp(), /github\.com\.answers/);
});

for (const kind of ["gitlab", "gitea"]) {
  test(`${kind} under a path: the project lacks it, and links have it`, async (t) => {
    const repo = project(kind, undefined, [ANN, "Bob Two <bob@example.org>"]);
    const path = kind === "gitlab" ? "octo/team/demo" : "octo/demo";
    const options = { kind, users: USERS, base: "/tools/git", project: path };
    const forge = await fakeForge(t, repo, options);
    repo.env.MD_AUTHORS_API_URL = "";
    repo.git("remote", "add", "origin", `${forge.origin}/tools/git/${path}.git`);
    repo.edit(".mdauthorsrc", (text) => `${text}format: "- {profile} {avatar}"\n`);
    assert.doesNotMatch((await run(repo)).stderr, /warning/);
    const site = `${forge.origin.replace("http", "https")}/tools/git`;
    assert.match(repo.read("AUTHORS.md"), new RegExp(`- ${site}/bob ${site}/u\\w+/`));
    assert.match(repo.read(LOCK), /^md-authors-hook lock 2\n.*:\d+\/tools\/git \d user /);

    // From now on the lock saves the search, and a clone without a remote has the same list.
    forge.requests.length = 0;
    await run(repo, "--refresh");
    assert.ok(forge.requests.every(({ url }) => url.startsWith("/tools/git/api/")));
    repo.git("remote", "remove", "origin");
    repo.ok("check");

    // A merge by union keeps the first line of both versions.
    repo.edit(LOCK, (text) => `md-authors-hook lock 1\n${text}`).ok("check");
  });
}

test("a noreply address is linked below the path and port of its server", async (t) => {
  const repo = project("gitlab", "https://example.org:8443/gitlab/octo/demo");
  await fakeForge(t, repo, { kind: "gitlab", users: USERS });
  repo.env.GITLAB_HOST = "example.org:8443/gitlab";
  await run(repo);
  repo.import(["Cat Three <3-cat@users.noreply.example.org>"]).git("remote", "remove", "origin");
  const { stdout } = repo.ok(...PROFILES, "--forge", "none", { env: { GITLAB_HOST: "" } });
  assert.equal(
    stdout,
    "https://example.org:8443/gitlab/ann\nhttps://example.org:8443/gitlab/cat\n",
  );
});

test("a server that is not where the remote suggests gets one warning with the way out", async (t) => {
  const repo = project("gitlab");
  const forge = await fakeForge(t, repo, { kind: "gitlab", base: "/elsewhere" });
  repo.git("remote", "add", "origin", `${forge.origin}/a/octo/demo`);
  const { stderr } = await run(repo, "refresh", { env: { MD_AUTHORS_API_URL: "" } });
  assert.match(stderr, /^.*warning: .*HTTP 404.* set GITLAB_HOST to its URL\..*\n.*answered for 0/);
  assert.deepEqual(
    forge.requests.map(({ url }) => url),
    ["/api/graphql", "/a/api/graphql"],
  );
});

test("batches fit an older GitLab, and are halved when a server says so", async (t) => {
  const numbers = [...Array(25).keys()];
  const users = Object.fromEntries(
    numbers.map((at) => [`p${at}@example.org`, { id: at + 1, login: `p${at}` }]),
  );
  const authors = numbers.map((at) => `Person N${at} <p${at}@example.org>`);
  const repo = project("gitlab", "git@gitlab.com:octo/demo", authors);
  const ask = async (options, intercept) => {
    const forge = Object.assign(await fakeForge(t, repo, { users, ...options }), { intercept });
    const flags = ["-Pr", "--forge", options.kind, "--project", "octo/demo"];
    const { stdout, stderr } = await run(repo, ...flags, TOKEN);
    return [stdout.match(/`p\d+`/g)?.length, forge.requests.length, /warning/.test(stderr)];
  };
  assert.deepEqual(await ask({ kind: "gitlab", older: true }), [25, 1 + 3, false]);
  assert.deepEqual(await ask({ kind: "gitlab", complexity: 50 }), [25, 2 + 7, false]);
  assert.deepEqual(await ask({ kind: "gitlab", complexity: 1 }), [undefined, 5, true]);
  const errors = [{ type: "RESOURCE_LIMITS_EXCEEDED", message: "Resource limits exceeded" }];
  const once = ({ count }) => (count === 1 ? [200, { errors }] : undefined);
  assert.deepEqual(await ask({ kind: "github" }, once), [25, 1 + 2, false]);
});

test("an older GitLab's answer about another commit is not taken", async (t) => {
  const repo = project("gitlab", "git@gitlab.com:octo/demo", [ANN, BOB]);
  const forge = await fakeForge(t, repo, { kind: "gitlab", users: USERS, older: true });
  const first = repo.git("rev-parse", "HEAD~");
  forge.lastChange = () => first;
  assert.equal((await run(repo, "-P")).stdout, "1. Ann One `ann`\n2. Bob Two\n");
});

test("without a remote, every command says that no project is known", () => {
  const repo = project("github");
  for (const command of ["update", "check", "refresh", "doctor", "--pipe"]) {
    const { stdout, stderr } = repo.cli(command);
    const said = stdout + stderr;
    assert.equal(said.match(/no project is known on GitHub\W+Add a git remote/g).length, 1, said);
    assert.doesNotMatch(said, /online|must wait/);
  }
  assert.equal(repo.ok("--pipe", "--no-project").stderr, "");
});
