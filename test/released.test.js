// The two promises to users: what was written against a release keeps working, and what a release
// stored still opens. released/record.js made the fixtures with the release itself. Never edit them.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, test } from "node:test";
import { parse } from "yaml";
import { ROOT, SLOW, tempDir } from "./support/environment.js";
import { fromRegistry, managerHomes } from "./support/released.js";
import { ANN, BOB, CAT, DAN, moveClockPast, page, Repo } from "./support/repo.js";
import { Runner } from "./support/team.js";

const FIXTURES = join(ROOT, "test/released");

/** The clone that a fixture was taken from, with today's package installed. */
function restore({ history, head, staged, settings, files, env, packages = [], packageDir = "." }) {
  const repo = Repo.create();
  Object.assign(repo.env, managerHomes(), env);
  repo.must("git", ["fast-import", "--quiet"], { input: history.join("\n") });
  repo.git("reset", "-q", "--hard", head);
  moveClockPast(Number(repo.git("log", "-1", "--format=%ct")));
  if (staged) repo.must("git", ["apply", "--index"], { input: staged });
  for (const [key, value] of Object.entries(settings))
    repo.git("config", key, value.replace("PACKAGE", ROOT));
  for (const [path, { script, base64 }] of Object.entries(files))
    repo.write(path, script ?? Buffer.from(base64, "base64"), script && 0o755);
  new Repo(repo.path(packageDir)).link(...packages);
  return repo;
}

/** Each key, choice and type that `old` allows must still be allowed, and nothing new required. */
function assertAllows(now, old, path) {
  const allows = (choice) => {
    try {
      assertAllows(choice, old, path);
      return true;
    } catch {
      return false;
    }
  };
  if (old.anyOf) for (const choice of old.anyOf) assertAllows(now, choice, path);
  else if (now?.anyOf) assert.ok(now.anyOf.some(allows), path);
  else {
    assert.ok(now, path);
    assert.deepEqual([now.type, now.required], [old.type, old.required], path);
    for (const value of old.enum ?? []) assert.ok(now.enum.includes(value), `${path}: ${value}`);
    if (old.items) assertAllows(now.items, old.items, `${path}[]`);
    for (const [key, shape] of Object.entries(old.properties ?? {}))
      assertAllows(now.properties[key], shape, `${path}.${key}`);
  }
}

function testInterface(old) {
  test("commands give the same output and exit codes", () => {
    const repo = restore(old);
    for (const { line, ...expected } of old.calls) {
      const { status, stdout } = repo.cli(...line.split(" "));
      assert.deepEqual({ status, stdout }, expected, line);
    }
  });

  test("every command has its flags", () => {
    for (const [command, flags] of Object.entries(old.flags)) {
      const { stdout } = new Repo(tempDir()).ok(command, "--help");
      for (const flag of flags) assert.match(stdout, new RegExp(`^ +(-\\w, )?${flag}\\s`, "m"));
    }
  });

  test("the schema allows every key and value", () => {
    assertAllows(JSON.parse(readFileSync(join(ROOT, "dist/schema.json"))), old.schema, "");
  });

  test("every export is there, types too", async () => {
    const repo = restore(old);
    const imports = [];
    for (const [entry, { values, types }] of Object.entries(old.modules)) {
      const name = entry.replace(".", "md-authors-hook");
      assert.ok(readFileSync(new URL(import.meta.resolve(name))).length > 0);
      const now = values && (await import(name));
      for (const value of values ?? []) assert.equal(typeof now[value], "function", value);
      if (types)
        imports.push(
          `export type { ${types.map((type) => `${type} as T${imports.length}${type}`)} } from "${name}";`,
        );
    }
    repo.write("types.mts", imports.join("\n"));
    const options = ["--noEmit", "--skipLibCheck", "--module", "nodenext", "types.mts"];
    repo.must(join(ROOT, "node_modules/.bin/tsc"), options);
    const { Mailmap } = await import("md-authors-hook");
    for (const member of old.mailmapMembers)
      assert.ok(member in Mailmap || member in Mailmap.prototype, member);
  });

  test("pre-commit.com finds each hook id, with its command", () => {
    const now = parse(readFileSync(join(ROOT, ".pre-commit-hooks.yaml"), "utf8"));
    for (const { id, entry } of parse(old.hookManifest))
      assert.equal(now.find((hook) => hook.id === id)?.entry, entry);
  });
}

function testLists(name, old) {
  test(`${name}: configuration, lock and cache give the same lists, byte for byte`, () => {
    const repo = restore(old);
    const cache = new Repo(repo.env.XDG_CACHE_HOME);
    for (const [file, text] of Object.entries(old.cache))
      cache.write(`md-authors-hook/${file}`, text);
    repo.ok("check");
    repo.ok("update");
    assert.equal(repo.status(), "");

    // Written anew, from the lock alone.
    const lock = repo.read(".mdauthors.lock");
    repo.write("AUTHORS.md", page()).write("README.md", "# Demo\n\n```\ncode\n```\n");
    rmSync(repo.path("AUTHORS"));
    repo.ok("update", "--forge", "none");
    assert.equal(repo.status(), "");

    // "No account" expires from the cache, and accounts do not.
    rmSync(repo.path(".mdauthors.lock"));
    repo.ok("update");
    const accounts = (text) => text.replace(/^\w+ -\n/gm, "");
    assert.equal(accounts(repo.read(".mdauthors.lock")), accounts(lock));
  });
}

// How a teammate switches on the hooks that a hook manager writes itself.
const INSTALLERS = {
  "pre-commit": ["pre-commit", "install"],
  prek: ["node_modules/.bin/prek", "install"],
  lefthook: ["node_modules/.bin/lefthook", "install"],
  "simple-git-hooks": ["node_modules/.bin/simple-git-hooks"],
};

function testHookManager(name, fixture) {
  const options = name === "host-git" ? {} : SLOW;
  test(`${name}: its scripts work, init renews them, and uninstall removes them`, options, () => {
    const packages = [...(fixture.packages ?? []), ...fromRegistry(fixture.registry)];
    const old = { ...fixture, packages };
    const repo = restore(old);
    const inPackage = { cwd: old.packageDir };
    if (packages.includes("husky")) repo.must("npm", ["run", "prepare"], inPackage);
    const [installer, ...args] = INSTALLERS[old.manager] ?? [];
    if (installer) repo.must(installer, args);
    const arrive = (author) => {
      repo.write("a.txt", author).git("add", "-A");
      // pre-commit.com and prek fail the first try.
      if (["pre-commit", "prek"].includes(old.manager)) {
        repo.as(author, ["commit", "-m", "x"]);
        repo.git("add", "-A");
      }
      repo.commit(author);
    };

    arrive(BOB);
    repo.assertState({ committed: page("Ann One", "Bob Two") });
    repo.git("pull", "-q", repo.clone().import([CAT]).dir, "main");
    assert.equal(repo.read("AUTHORS.md"), page("Ann One", "Bob Two", "Cat Three"));
    repo.ok("doctor", inPackage);

    repo.ok("init", inPackage);
    arrive(DAN);
    repo.assertState({ committed: page("Ann One", "Bob Two", "Cat Three", "Dan Four") });
    repo.ok("doctor", inPackage);

    const untouched = restore(old);
    for (const each of [repo, untouched]) {
      each.ok("uninstall", inPackage);
      assert.equal(each.run("git", ["grep", "-l", "md-authors", ":!.mdauthorsrc"]).stdout, "");
      assert.equal(each.run("grep", ["-rl", "md-authors", ".git/hooks", ".git/config"]).stdout, "");
    }
  });
}

function testJob(name, old) {
  const options = name === "job-github" ? {} : SLOW;
  test(`${name}: its steps work, init renews the job, and uninstall removes it`, options, () => {
    const repo = restore(old);
    // Only the branches that `branch` names keep the list.
    repo.git("switch", "-qc", "side");
    assert.match(repo.commit(BOB).stderr, /Bob Two will be listed in AUTHORS\.md/);
    assert.equal(repo.committed(), page("Ann One"));
    repo.git("switch", "-qC", "main");

    const bare = repo.clone("--bare");
    bare.git("config", "receive.advertisePushOptions", "true");
    const gh = new Repo(tempDir()).write("gh", "#!/bin/sh\n", 0o755);
    const PATH = gh.dir + delimiter + process.env.PATH;
    const runner = new Runner(
      { bare },
      { PATH, GITHUB_REF_NAME: "main", CI_COMMIT_BRANCH: "main" },
    );
    runner.link();
    assert.match(runner.passes("check").stderr, /Waiting for the next update: Bob Two/);
    runner.passes("update");
    const pushedTo = old.init.includes("--protected") ? "md-authors/main" : "main";
    assert.equal(`${bare.git("show", `${pushedTo}:AUTHORS.md`)}\n`, page("Ann One", "Bob Two"));

    const jobFiles = () => repo.run("git", ["grep", "-c", "update --commit"]).stdout;
    repo.ok(...old.init);
    assert.match(jobFiles(), /^.*\.yml:1\n$/);
    repo.git("reset", "-q", "--hard");
    repo.ok("uninstall");
    assert.equal(jobFiles(), "");
  });
}

function testKept(name, old) {
  test(`${name}: the adopted files get the same new entries, byte for byte`, () => {
    const repo = restore(old);
    for (const args of old.commands) repo.ok(...args);
    for (const [path, text] of Object.entries(old.updated)) assert.equal(repo.read(path), text);
    repo.ok("check");
  });
}

function testState(old) {
  test("its state in .git is read: no saved commit is read again, and an abandoned entry goes", () => {
    const repo = restore(old);
    const { unsavedCommits = 0 } = old;
    assert.match(
      repo.ok("check", "--debug").stderr,
      new RegExp(`history: 4 commits, ${unsavedCommits} new`),
    );
    assert.equal(repo.staged(), page("Ann One, founder", "Bob Two", "Cat Three"));
    assert.doesNotMatch(repo.commit(DAN).stderr, /warning/);
    repo.assertState({ committed: page("Ann One, founder", "Bob Two", "Dan Four") });
    assert.equal(repo.commit(ANN).stderr, "");
  });

  test("its merge driver setting merges two newcomers", () => {
    const repo = restore({ ...old, staged: "" });
    repo.git("switch", "-qc", "side");
    repo.commit(CAT);
    repo.git("switch", "-q", "main");
    repo.commit(DAN);
    repo.git("merge", "side");
    repo.assertState({ committed: page("Ann One, founder", "Bob Two", "Dan Four", "Cat Three") });
  });
}

const TESTS = { host: testHookManager, job: testJob, kept: testKept, lists: testLists };

for (const release of readdirSync(FIXTURES).filter((name) => !name.includes("."))) {
  describe(`release ${release}`, () => {
    for (const file of readdirSync(join(FIXTURES, release))) {
      const old = JSON.parse(readFileSync(join(FIXTURES, release, file)));
      const name = file.replace(".json", "");
      if (name === "interface") testInterface(old);
      else if (name === "state") testState(old);
      else TESTS[name.split("-")[0]](name, old);
    }
  });
}
