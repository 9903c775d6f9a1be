// Without a lock, the accounts that a list shows are kept, whatever the forge and the format.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { check, update } from "../../dist/index.js";
import { json } from "../support/data.js";
import { fakeForge, LOCK, lockOf, run, USERS } from "../support/fake-forge.js";
import { ANN, BOB, block, CAT, Repo } from "../support/repo.js";

const SERVERS = [
  "github github.com",
  "github code.example.org",
  "gitlab gitlab.com",
  "gitlab example.org:8443/tools/lab",
  "gitea codeberg.org",
  "gitea example.org:3000/tools",
];

const FORMATS = [
  "table",
  "avatars",
  "modern",
  "classic",
  "- [{name}]({profile})",
  "- {name} {profile?}",
  "- {name} ![]({avatar})",
  "- {name} is {login}.",
];

const FILES = FORMATS.map((format, at) => ({ path: `${at}.md`, format }));

/** Has the lists written with a lock, and then deletes the lock. */
async function withLostLock(authors, lock, files = FILES) {
  const repo = Repo.create(authors).write(".mdauthorsrc", json({ files, forge: "none" }));
  for (const { path } of files) repo.write(path, block());
  await update({ cwd: repo.write(LOCK, lock).dir });
  rmSync(repo.path(LOCK));
  return repo;
}

async function assertKept(repo, files = FILES) {
  const before = files.map(({ path }) => repo.read(path));
  const result = await update({ cwd: repo.dir });
  assert.deepEqual(
    files.map(({ path }) => repo.read(path)),
    before,
  );
  assert.ok(result.files.every(({ addOnly }) => addOnly === "logins"));
  assert.ok((await check({ cwd: repo.dir })).ok);
}

for (const server of SERVERS) {
  test(`every format keeps what it shows of an account: ${server}`, async () => {
    const login = server.startsWith("github") ? "a-one" : "a_b.one";
    await assertKept(await withLostLock([ANN, BOB], lockOf(server, { "ann@example.org": login })));
  });
}

const NAMELESS = ["- {profile}", "- @{login}", "- {login|name}", "{index}. ![]({avatar})"].map(
  (format, at) => ({ path: `${at}.md`, format }),
);

for (const server of ["github github.com", "gitea example.org:3000/tools"]) {
  test(`a format without names keeps its accounts too: ${server}`, async () => {
    const lock = lockOf(server, { "ann@example.org": "xq7", "cat@example.org": "kit" });
    await assertKept(await withLostLock([ANN, BOB, CAT], lock, NAMELESS), NAMELESS);
  });
}

test("a list without names gains a newcomer, and nobody a second time", async () => {
  const files = [{ path: "0.md", format: "- {login|name}", sort: "name" }];
  const lock = lockOf("github github.com", { "cat@example.org": "kit" });
  const repo = await withLostLock([BOB, CAT], lock, files);
  await update({ cwd: repo.import([ANN]).dir });
  assert.deepEqual(repo.read("0.md").match(/^- .*/gm), ["- Bob Two", "- kit", "- Ann One"]);
  await assertKept(repo, files);
});

test("the login of someone who is now ignored leaves a list without names", async () => {
  const files = [NAMELESS[2]];
  const repo = await withLostLock(
    ["Zed <9+zed@users.noreply.github.com>"],
    lockOf(SERVERS[0], {}),
    files,
  );
  repo.import([ANN]).write(".mdauthorsrc", json({ files, forge: "none", ignore: ["zed"] }));
  await update({ cwd: repo.dir });
  assert.deepEqual(repo.read("2.md").match(/^- .*/gm), ["- Ann One"]);
});

test("an account under a path is kept for someone who commits under their login", async () => {
  const files = [FILES[0], FILES[4]];
  const lock = lockOf("gitea example.org/tools", { "ann@example.org": "ann" });
  await assertKept(await withLostLock(["ann <ann@example.org>"], lock, files), files);
});

test("a link keeps the port and path that a noreply address lacks", async () => {
  const [address, files] = ["1-ann@users.noreply.example.org", FILES.slice(0, 2)];
  const lock = lockOf("gitlab example.org:8443/lab", { [address]: "ann" });
  const repo = await withLostLock([`Ann One <${address}>`], lock, files);
  repo.git("remote", "add", "origin", "git@example.org:octo/demo");
  await assertKept(repo, files);
});

test("a website or a Twitter name that has left the metadata leaves the list", async () => {
  const files = [...FILES.slice(0, 2), { path: "url.md", format: "- {name} {profile|url?}" }];
  const contributors = [{ name: "Ann One", url: "https://example.org/ann", twitter: "ann" }];
  const repo = Repo.create([ANN]).write(".mdauthorsrc", json({ files, contributors }));
  for (const { path } of files) repo.write(path, block());
  await update({ cwd: repo.dir });
  await update({ cwd: repo.write(".mdauthorsrc", json({ files })).dir });
  for (const { path } of files) assert.doesNotMatch(repo.read(path), /https/);
});

test("a hook adds a newcomer to such a table, and keeps its logins", () => {
  const repo = Repo.hooked({ args: ["--format", "table"] });
  repo.write(LOCK, lockOf("gitea example.org", { "ann@example.org": "ann" })).ok("update");
  rmSync(repo.path(LOCK));
  repo.git("add", "-A");
  repo.commit(BOB);
  assert.match(repo.committed(), /\(https:\/\/example\.org\/ann\).*Bob Two/s);
  repo.ok("check");
});

test("the first lock takes over an account with its server, or waits for its owner", async (t) => {
  const lock = lockOf("gitea codeberg.org", { "ann@example.org": "ann", "cat@example.org": "kit" });
  const repo = await withLostLock([ANN, CAT], lock, [FILES[0]]);
  repo.git("remote", "add", "origin", "https://example.org/octo/demo");
  const users = { "ann@example.org": USERS["ann@example.org"] };
  await fakeForge(t, repo, { kind: "gitea", users });
  const table = repo.read("0.md");
  const stray = "| **Zed Gone** | [**@zed**](https://example.org/zed) |\n";
  repo.write("0.md", table.replace("|\n\n", `|\n${stray}\n`));
  await run(repo, "--forge", "gitea");
  assert.equal(repo.has(LOCK), false);
  await run(repo.write("0.md", table), "--forge", "gitea");
  assert.match(repo.read("0.md"), /example\.org\/ann.*codeberg\.org\/kit/s);
});
