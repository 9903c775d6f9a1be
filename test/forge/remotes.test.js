// Which server a clone belongs to. These tests only work out where a request would go.
import assert from "node:assert/strict";
import { test } from "node:test";
import "../support/environment.js";
import { endpointOf } from "../../dist/forge/remote/endpoint.js";
import { findForge } from "../../dist/forge/remote/locate.js";
import { plainRemote } from "../../dist/forge/remote/remotes.js";
import { urlOf } from "../../dist/forge/remote/site.js";
import { parseRemote } from "../../dist/forge/remote/url.js";

/** A remote is a URL, or `{ url, fetched, sshHost }`. */
async function locate(remotes, { env = {}, locked, ...settings } = {}) {
  const before = process.env;
  const tokens = { GH_TOKEN: "t", GITLAB_TOKEN: "t", GITEA_TOKEN: "t" };
  process.env = { ...before, ...tokens, MD_AUTHORS_API_URL: "", ...env };
  try {
    const followed = [remotes].flat().map(({ url, fetched, sshHost }, at, all) => ({
      ...plainRemote(url ?? all[at]),
      ...(fetched && { fetched: parseRemote(fetched) }),
      sshHost,
    }));
    const forge = findForge({ forge: "auto", project: null, ...settings }, followed, locked);
    if (!forge || forge.from === "nowhere") return forge?.from;
    const { token } = await endpointOf(forge);
    return `${forge.forge} ${urlOf(forge)} ${forge.project}${token ? " +token" : ""}`;
  } finally {
    process.env = before;
  }
}

async function assertAll(rows, settings = {}) {
  for (const [remotes, expected, more] of rows)
    assert.equal(
      await locate(remotes, { ...settings, ...more }),
      expected,
      JSON.stringify(remotes),
    );
}

test("every way to write a public forge's URL is found", async () => {
  const forms = (host) => [
    `https://u:p@${host}/o/r.git/`,
    `https://${host}:443/o/r`,
    `http://${host}:80/o/r`,
    `HTTPS://WWW.${host.toUpperCase()}./o/r`,
    `git+https://${host}/o/r`,
    `git://${host}/o/r`,
    `git@${host}:o/r`,
    `${host}:/o/r.git`,
    `[git@${host}:22]:o/r`,
    `ssh://git@ssh.${host}:443/o/r.git`,
    `ssh://git@${host}:/o/r`,
    `ssh+git://git@${host}/o/r`,
    `git+ssh://git@${host}/o/r`,
    `git@${host}-work:o/r`,
    { url: "git@work:o/r", sshHost: host },
    { url: "short:r", fetched: `https://${host}/o/r` },
    { url: `https://${host}/o/r`, fetched: "https://mirror.example.org/o/r" },
  ];
  const hosts = { github: "github.com", gitlab: "gitlab.com", gitea: "codeberg.org" };
  for (const [kind, host] of Object.entries(hosts))
    await assertAll(forms(host).map((url) => [url, `${kind} https://${host} o/r +token`]));
});

test("an alias that ssh does not know names a server only if it spells a public one", () =>
  assertAll([
    ["git@github-work:o/r", "github https://github.com o/r +token"],
    ["git@my_codeberg:o/r", "gitea https://codeberg.org o/r +token"],
    ["git@gitlab-work:o/r", undefined],
    ["git@github-work:o/r", undefined, { env: { GH_HOST: "git.example.org" } }],
    [
      "git@github-work:o/r",
      "github https://github.com o/r +token",
      { forge: "github", env: { GITHUB_SERVER_URL: "https://github.com" } },
    ],
    ["git@github-work.example.org:o/r", undefined],
    [{ url: "git@github-work:o/r", sshHost: "git.example.org" }, undefined],
    [{ url: "git@github.com-work:o/r", sshHost: "git.example.org" }, undefined],
    [
      "git@github-work:o/r",
      "github https://git.example.org o/r",
      { forge: "github", env: { GH_HOST: "git.example.org" } },
    ],
  ]));

test("other remotes lead to no forge, and the best that does counts", () =>
  assertAll([
    ...["/srv/o/r", "file:///o/r", "C:/o/r", "x::https://github.com/o/r", "-oBad:o/r"].map(
      (url) => [url, undefined],
    ),
    ["https://git.example.org/o/r", undefined, { env: { GITLAB_HOST: "git.example.org" } }],
    ["https://github.com.example.org/o/r", undefined],
    [["/srv/r", "https://gitlab.com/g/sub/p"], "gitlab https://gitlab.com g/sub/p +token"],
    ["git@github.com:o/r", "github https://github.com undefined +token", { project: false }],
  ]));

test("a self-hosted server is never taken for the public one", () => {
  const own = "gitlab https://git.example.org acme/widget";
  const named = { env: { GITLAB_HOST: "git.example.org" } };
  const locked = [{ forge: "gitlab", host: "git.example.org" }];
  return assertAll(
    [
      ["git@work:acme/widget.git", "nowhere"],
      ["work:widget", "nowhere", { project: "acme/widget" }],
      ["git@gitlab-work:acme/widget", "nowhere"],
      [{ url: "git@work:acme/widget", sshHost: "localhost" }, "nowhere"],
      [[], "nowhere", { project: "acme/widget", locked }],
      ["git@work:acme/widget.git", `${own} +token`, named],
      ["git@10.0.0.5:acme/widget.git", `${own} +token`, named],
      [[], `${own} +token`, { ...named, project: "acme/widget" }],
      [{ url: "git@work:acme/widget", sshHost: "git.example.org" }, own],
      [{ url: "git@git.example.org:acme/widget", sshHost: "10.0.0.5" }, own],
      [{ url: "git@git.example.org:acme/widget", sshHost: "ssh.git.example.org" }, own],
      [{ url: "work:widget", fetched: "ssh://git.example.org:2222/acme/widget" }, own],
      [{ url: "https://gitlab.com/a/b", fetched: "https://git.example.org/acme/widget" }, own],
      [["git@work:me/widget", "https://git.example.org/acme/widget"], own],
      [{ url: "https://git.example.org/acme/widget", fetched: "git@work:acme/widget" }, own],
      // The variable is for another project's server.
      ["https://git.example.org/acme/widget", own, { env: { GITLAB_HOST: "other.example.org" } }],
      ["git@git.example.org:acme/widget", own, { env: { GITLAB_HOST: "gitlab.com" } }],
      ["git@git.example.org:acme/widget", own, { env: { GITLAB_HOST: "o.example.org" }, locked }],
      ["git@gitlab.com:acme/widget", "gitlab https://gitlab.com acme/widget", named],
    ],
    { forge: "gitlab" },
  );
});

test("the path that a server is under comes from the remote, a variable or the lock", async () => {
  const [web, ssh] = ["https://example.org/tools/git/o/r.git", "git@example.org:o/r.git"];
  for (const forge of ["gitlab", "gitea"]) {
    const found = `${forge} https://example.org/tools/git o/r`;
    const env = { [`${forge.toUpperCase()}_HOST`]: "example.org/tools/git/" };
    const api = { MD_AUTHORS_API_URL: "https://example.org/tools/git/api/v4" };
    const locked = [{ forge, host: "example.org", base: "/tools/git" }];
    for (const url of [web, ssh]) {
      const rows = [
        [url, `${found} +token`, { env }],
        [url, `${found} +token`, { env: api }],
        [url, found, { locked }],
      ];
      await assertAll(rows, { forge });
    }
  }
  await assertAll([
    [
      "http://example.org:3000/a b/o/r",
      "gitea http://example.org:3000/a%20b o/r",
      { forge: "gitea" },
    ],
    [
      "https://example.org/gitlab-fans/o/r",
      "gitlab https://example.org gitlab-fans/o/r +token",
      { forge: "gitlab", env: { CI_SERVER_URL: "https://example.org/gitlab" } },
    ],
  ]);
});

test("files in the repository cannot steer a token", () =>
  assertAll(
    [
      ["git@github.com:o/r", "gitlab https://gitlab.com a/b", { forge: "gitlab" }],
      ["git@github.com:o/r", "gitea https://gitea.com a/b", { forge: "gitea" }],
      ["git@git.example.org:o/r", "github https://git.example.org a/b", { forge: "github" }],
      [[], "github https://github.com a/b +token", { forge: "github" }],
      [
        "git@example.org:o/r",
        "gitlab https://example.org a/b +token",
        {
          forge: "gitlab",
          env: { GITLAB_HOST: "example.org" },
          locked: [{ forge: "gitlab", host: "example.org:8080", base: "/~eve" }],
        },
      ],
    ],
    { project: "a/b" },
  ));
