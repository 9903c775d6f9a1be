// Which server gets which token. Every remote and every host variable here names a fake on
// loopback, so no request can reach another machine even if a guard is lost.
import assert from "node:assert/strict";
import { delimiter } from "node:path";
import { test } from "node:test";
import { parse } from "yaml";
import { tempDir } from "../support/environment.js";
import { fakeForge, run, TOKEN, USERS } from "../support/fake-forge.js";
import { ANN, Repo } from "../support/repo.js";
import { WORKFLOW } from "../support/team.js";

/** A project whose remote is a self-hosted server that speaks plain http. */
async function selfHosted(t, kind) {
  const repo = Repo.create([ANN]).write(".mdauthorsrc", `forge: ${kind}\n`);
  const forge = await fakeForge(t, repo, { kind, users: USERS });
  repo.git("remote", "add", "origin", `${forge.origin}/octo/demo.git`);
  // A server that this variable names would be trusted.
  repo.env.MD_AUTHORS_API_URL = "";
  const tokensSent = async (env) => {
    forge.requests.length = 0;
    await run(repo, "--pipe", "--refresh", { env });
    return [...new Set(forge.requests.map(({ headers }) => headers.authorization))];
  };
  return { repo, forge, tokensSent };
}

/** A PATH with a `gh` that is signed in everywhere. Like the real one, it prefers a variable. */
function pathWithGh() {
  const script =
    '#!/bin/sh\nfor token in $GH_TOKEN $GH_ENTERPRISE_TOKEN from-gh; do break; done\necho "$token"\n';
  return new Repo(tempDir()).write("gh", script, 0o755).dir + delimiter + process.env.PATH;
}

test("the token of `gh` goes over plain http only to a server that the user has named", async (t) => {
  const { forge, tokensSent } = await selfHosted(t, "github");
  const PATH = pathWithGh();
  assert.deepEqual(await tokensSent({ PATH }), [undefined]);
  // GH_TOKEN is for github.com, so this server must not get it, directly or through `gh`.
  const named = { PATH, GH_HOST: forge.origin, GH_TOKEN: "for-github.com" };
  assert.deepEqual(await tokensSent(named), ["Bearer from-gh"]);
});

test("a token for a server under https does not go to that server over plain http", async (t) => {
  const { forge, tokensSent } = await selfHosted(t, "gitlab");
  const GITLAB_HOST = forge.origin.replace("http:", "https:");
  assert.deepEqual(await tokensSent({ ...TOKEN.env, GITLAB_HOST }), [undefined]);
});

test("a redirect may not change the scheme, and --debug hides a token in its path", async (t) => {
  const { repo, forge } = await selfHosted(t, "gitlab");
  const locations = [`/${TOKEN.env.GITLAB_TOKEN}`, forge.origin.replace("http:", "https:")];
  forge.intercept = ({ count }) => [307, "", { location: locations[count - 1] }];
  const env = { ...TOKEN.env, GITLAB_HOST: forge.origin };
  const { stderr } = await run(repo, "--pipe", "--debug", { env });
  assert.match(stderr, /\/\*\*\*: 307.*redirects to another host/s);
  assert.doesNotMatch(stderr, /s3cr3t/);
});

test("GitHub's workflow leaves no token for a fork's code, and downloads no package by name", () => {
  const repo = Repo.create([ANN]).write("package.json", "{}");
  // The service would expand the variable before the shell sees the quotes around it.
  const source = ["--repo", "https://git.example.org/$GITHUB_TOKEN", "--rev", "v1"];
  repo.refuses(/a job cannot install from/, "init", "--ci", "github", ...source);

  repo.ok("init", "--ci", "github");
  const { permissions, jobs } = parse(repo.read(WORKFLOW));
  assert.deepEqual([permissions, jobs.check.permissions], [{}, { contents: "read" }]);
  assert.doesNotMatch(JSON.stringify(jobs.check), /token|secrets/i);
  for (const { steps } of Object.values(jobs)) {
    assert.equal(steps[0].with["persist-credentials"], false);
    assert.match(steps.at(-1).run, /npx --no -- md-authors-hook/);
  }
});
