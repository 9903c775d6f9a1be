import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { test } from "node:test";
import { SLOW } from "../support/environment.js";
import { NPM_ENV, packedFile } from "../support/packed.js";
import { pathWithoutNode } from "../support/paths.js";
import { ANN, BOB, CAT, page, Repo } from "../support/repo.js";

const TWO = page("Ann One", "Bob Two");
const withHusky = (files = {}) =>
  Repo.hooked({
    manager: "husky",
    packages: ["husky"],
    files: { "package.json": "{}\n", ...files },
  });

test("packed and installed with husky, a newcomer's first commit lists them", SLOW, () => {
  const repo = Repo.create([ANN])
    .write("package.json", "{}\n")
    .write(".gitignore", "node_modules\n");
  repo.must("npm", ["install", "--save-dev", packedFile(), "husky@9"], { env: NPM_ENV });
  const { stderr } = repo.must("npx", ["--no", "md-authors-hook", "init"]);
  assert.match(stderr, /set up for husky\..*Commit .*\.husky\/pre-commit/s);
  repo.git("add", "-A");
  repo.commit(ANN);

  repo.change(BOB, "feature.txt");
  repo.assertState({ committed: TWO });
  const clone = repo.clone();
  clone.must("npm", ["ci"], { env: NPM_ENV });
  clone.must("npx", ["--no", "md-authors-hook", "check"]);
  repo.commit(CAT, ["--no-verify"]);
  assert.match(clone.must("git", ["pull", "-q"]).stderr, /added Cat Three\. Your next commit/);
  clone.commit(ANN);
  clone.must("npx", ["--no", "md-authors-hook", "doctor"]);
});

test("init keeps the user's script and hook, is safe to repeat, and uninstall undoes it", () => {
  const files = {
    "package.json": '{\n\t"scripts": {\n\t\t"prepare": "echo mine"\n\t},\n\t"files": ["a"]\n}\n',
    ".husky/pre-commit": "echo theirs >&2\nexit 0",
    ".gitattributes": "*.png binary",
  };
  const repo = withHusky(files);
  assert.equal(
    repo.read("package.json"),
    files["package.json"].replace("mine", "mine && (husky || exit 0)"),
  );
  assert.match(repo.commit(BOB).stderr, /added Bob Two.*theirs/s);
  assert.match(repo.ok("init").stderr, /set up for husky\. There is nothing new/);
  assert.equal(repo.status(), "");

  repo.ok("uninstall");
  for (const file of [".husky/pre-commit", ".gitattributes"])
    assert.equal(repo.read(file), files[file]);
  assert.equal(repo.has(".husky/post-merge"), false);
  assert.equal(repo.commit(CAT).stderr, "theirs\n");
});

test("where init brought husky in, uninstall takes it out", () => {
  const manifest = '{\n  "name": "demo"\n}\n';
  const repo = withHusky({ "package.json": manifest });
  repo.ok("uninstall");
  assert.deepEqual(
    [repo.read("package.json"), repo.has(".husky"), repo.has(".gitattributes")],
    [manifest, false, false],
  );
  assert.doesNotMatch(repo.read(".git/config"), /md-authors|hooksPath/);
  assert.match(repo.ok("uninstall").stderr, /found nothing/);
});

test("without Node or the package, the commit goes through with one line", () => {
  const repo = withHusky();
  const line = /^md-authors-hook: skipped[^\n]*\n$/;
  assert.match(repo.commit(BOB, [], { env: { PATH: pathWithoutNode() } }).stderr, line);
  for (const link of [".bin/md-authors-hook", "md-authors-hook"])
    rmSync(repo.path(`node_modules/${link}`));
  assert.match(repo.commit(BOB).stderr, line);
});

test("a package below the root", () => {
  const repo = Repo.create([ANN]).write("web/package.json", "{}\n");
  new Repo(repo.path("web")).link("husky");
  repo.ok("init", "--manager", "husky", { cwd: "web" });
  assert.equal(
    JSON.parse(repo.read("web/package.json")).scripts.prepare,
    "cd .. && husky web/.husky || exit 0",
  );
  repo.git("add", "-A");
  repo.commit(BOB);
  repo.assertState({ committed: TWO });
  repo.ok("doctor");
});

test("init says what is missing, and without package.json changes nothing", () => {
  const repo = Repo.create([ANN]);
  repo.refuses(/husky needs a package\.json/, "init", "--manager", "husky");
  assert.equal(repo.status(), "");
  const { stderr } = repo.write("package.json", "{}").ok("init", "--manager", "husky");
  assert.match(stderr, /npm install --save-dev husky.*not done yet/s);
  assert.doesNotMatch(stderr, /set up for/);
});
