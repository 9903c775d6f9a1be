import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { ROOT, SLOW, tempDir } from "./support/environment.js";
import { NPM_ENV, packedFile, sourceRepo } from "./support/packed.js";
import { ANN, BOB, page, Repo } from "./support/repo.js";

const tool = (name) => join(ROOT, "node_modules/.bin", name);

/** The main job, with the command that an install has provided. */
function mainJob(install, command, env = {}) {
  const repo = Repo.create([ANN])
    .write("package.json", "{}\n")
    .write(".gitignore", "node_modules\n");
  Object.assign(repo.env, NPM_ENV, env);
  repo.must(install[0], install.slice(1));
  const run = (...args) => repo.must(command[0], [...command.slice(1), ...args]);
  run("init");
  repo.git("add", "-A");
  repo.commit(BOB);
  repo.assertState({ committed: page("Ann One", "Bob Two") });
  run("check");
  // This needs the libraries that are loaded late.
  assert.match(
    repo.import(["山田 <y@example.org>"]) && run("--pipe", "--format", "table").stdout,
    /\| \*\*山田\*\* {4}\|/,
  );
  return repo;
}

test("from a git URL", SLOW, () => {
  const repo = mainJob(
    ["npm", "install", "--save-dev", `git+${sourceRepo().url}`],
    ["npx", "--no", "--", "md-authors-hook"],
  );
  const script =
    'import * as api from "md-authors-hook"; console.log(Object.keys(api).join(), (await api.check()).ok)';
  assert.equal(
    repo.must("node", ["--input-type=module", "-e", script]).stdout,
    "Mailmap,UserError,check,collectAuthors,defineConfig,update false\n",
  );
  assert.doesNotMatch(repo.must("ls", ["node_modules"]).stdout, /remark|unified|typescript/);
});

test("globally, from a git URL, where prepare has to install the compiler", SLOW, () => {
  const prefix = tempDir();
  mainJob(
    [
      "npm",
      "install",
      "--global",
      "--install-links",
      "--prefix",
      prefix,
      `git+${sourceRepo().url}`,
    ],
    ["md-authors-hook"],
    {
      PATH: join(prefix, "bin") + delimiter + process.env.PATH,
    },
  );
});

test("under pnpm", SLOW, () => {
  mainJob(
    [tool("pnpm"), "add", "--save-dev", "--store-dir", tempDir(), packedFile()],
    [tool("pnpm"), "exec", "md-authors-hook"],
    { npm_config_update_notifier: "false" },
  );
});

test("the package holds only what users need, and its types resolve", SLOW, () => {
  const folder = new Repo(tempDir());
  const files = folder.must("tar", ["-tzf", packedFile()]).stdout.trim().split("\n");
  assert.deepEqual(
    files.filter(
      (file) => !/^package\/(dist\/|docs\/|hooks\/|LICENSE$|README\.md$|package\.json$)/.test(file),
    ),
    [],
  );
  folder.must(tool("publint"), ["run", "--strict", packedFile()]);
  folder.must(tool("attw"), ["--profile", "esm-only", "--no-definitely-typed", packedFile()]);
});
