import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { describe, test } from "node:test";
import { ROOT, SLOW, tempDir } from "../support/environment.js";
import { NPM_ENV } from "../support/packed.js";
import { ANN, BOB, CAT, page, Repo } from "../support/repo.js";

const [ONE, TWO] = [page("Ann One"), page("Ann One", "Bob Two")];
const MANIFEST = '{\n  "lint-staged": {\n    "*": "true"\n  }\n}\n';
const TASK = MANIFEST.replace('"true"', '"true",\n    "**": "md-authors-hook hook pre-commit"');
const isNewNode = Number.parseInt(process.versions.node, 10) >= 22;
const VERSIONS = ["15", "16", ...(isNewNode ? ["17.6", "latest"] : [])];

function commandOf(version) {
  if (version === "16") return `${ROOT}/node_modules/.bin/lint-staged`;
  const folder = new Repo(tempDir()).write("package.json", "{}");
  folder.must("npm", ["install", `lint-staged@${version}`], { env: NPM_ENV });
  return folder.path("node_modules/.bin/lint-staged");
}

for (const version of VERSIONS) {
  describe(`lint-staged ${version}`, SLOW, () => {
    const command = commandOf(version);

    /** As earlier releases set it up, or with our line in the hook. */
    function project(asTask, files = {}) {
      const repo = Repo.hooked({
        files: { a: "1\n", "package.json": asTask ? TASK : MANIFEST, ...files },
        manager: asTask ? "git" : "lint-staged",
      });
      symlinkSync(command, repo.path("node_modules/.bin/lint-staged"));
      const script = '#!/bin/sh\nPATH="$PWD/node_modules/.bin:$PATH" lint-staged\n';
      return asTask ? repo.write(".git/hooks/pre-commit", script) : repo;
    }

    test("a task lists a newcomer while another file's draft is held aside", () => {
      const repo = project(true);
      repo.write("a", "2\n").git("add", "a");
      repo.write("a", "2\ndraft\n").commit(BOB);
      repo.assertState({ committed: TWO, status: " M a" });
    });

    test("a task leaves a list with a draft to the next commit", () => {
      for (const staged of [ONE, `${ONE}staged\nlast\n`]) {
        const repo = project(true);
        const disk = `top\n${staged.replace("staged", "draft\nstaged")}end\n`;
        repo.write("AUTHORS.md", staged).write("a", "2\n").git("add", "-A");
        repo.write("AUTHORS.md", disk).commit(BOB);
        assert.deepEqual([repo.committed(), repo.read("AUTHORS.md")], [staged, disk]);
        repo.git("add", "-A");
        repo.commit(ANN);
        repo.assertState({ committed: disk.replace(ONE, TWO) });
      }
    });

    test("a task takes along an update that a pull has left unstaged", () => {
      const repo = project(true);
      repo.commit(BOB, ["--no-verify"]);
      repo.ok();
      repo.change(ANN, "a");
      repo.assertState({ committed: TWO });
    });

    test("ahead of it, a draft stays where it was, and a package's own configuration hides nobody", () => {
      const repo = project(false, { "web/package.json": MANIFEST });
      repo.write("AUTHORS.md", `${ONE}staged\nlast\n`).git("add", "AUTHORS.md");
      repo.write("AUTHORS.md", `top\n${ONE}draft\nstaged\nlast\n`).commit(BOB);
      const disk = `top\n${TWO}draft\nstaged\nlast\n`;
      repo.assertState({ committed: `${TWO}staged\nlast\n`, disk, status: " M AUTHORS.md" });
      repo.change(CAT, "web/a");
      assert.match(repo.committed(), /Cat Three/);
      assert.doesNotMatch(repo.committed(), /draft/);
    });
  });
}

test("as a task, it says why it leaves a list", () => {
  const repo = Repo.hooked().import([BOB]).write("AUTHORS.md", `${ONE}draft\n`);
  const { stderr } = repo.ok("hook", "pre-commit", repo.path("a"));
  assert.match(
    stderr,
    /cannot be updated safely under lint-staged\. It is left to the next commit/,
  );
});

test("init turns a task into a line of the hook, and uninstall removes that", () => {
  const files = {
    "package.json": TASK.replace("{", '{ "scripts": { "prepare": "husky" },'),
    ".husky/pre-commit": "lint-staged\n",
  };
  const repo = Repo.hooked({ manager: "lint-staged", packages: ["lint-staged", "husky"], files });
  assert.doesNotMatch(repo.read("package.json"), /md-authors/);
  assert.match(repo.read(".husky/pre-commit"), /md-authors-hook.*\nlint-staged\n$/s);
  repo.ok("doctor");
  repo.ok("uninstall");
  assert.equal(repo.read(".husky/pre-commit"), "lint-staged\n");
});
