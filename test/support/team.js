import assert from "node:assert/strict";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { ROOT, tempDir } from "./environment.js";
import { NPM_ENV } from "./packed.js";
import { ANN, Repo } from "./repo.js";

export const WORKFLOW = ".github/workflows/md-authors.yml";
export const AS_GITHUB = {
  GIT_COMMITTER_NAME: "GitHub",
  GIT_COMMITTER_EMAIL: "noreply@github.com",
};
export const NO_IDENTITY = { GIT_CONFIG_GLOBAL: "/dev/null" };

/** A forge: a bare repository, and a clone without hooks or driver that plays its button. */
export class Forge {
  #number = 1;

  /** Ann founds a project that has seen a button, and runs `init` with `args`. */
  constructor({ args = [], files = {} } = {}) {
    this.bare = Repo.create([], { init: ["--bare"] });
    this.bare.git("config", "receive.advertisePushOptions", "true");
    const founder = Repo.create([{ author: ANN, files: { "README.md": "# Demo\n" } }]);
    founder.commit(ANN, ["-m", "(#1)"], { env: AS_GITHUB });
    founder.write(".gitignore", "node_modules\n").write("package.json", manifest());
    for (const [path, text] of Object.entries(files)) founder.write(path, text);
    founder.must("npm", ["install"], { env: NPM_ENV });
    founder.ok("init", ...args);
    founder.git("add", "-A");
    founder.commit(ANN);
    founder.git("remote", "add", "origin", this.bare.dir);
    founder.git("push", "-qu", "origin", "main");
    this.founder = founder;
    this.button = this.bare.clone();
  }

  /** A further clone, with or without our hooks. */
  clone({ hooks = true } = {}) {
    const clone = this.bare.clone();
    if (hooks) {
      clone.link();
      clone.ok("init");
    }
    return clone;
  }

  /** Checks out in `button` the merge that a pull request is tested on. It must not conflict. */
  testMerge(branch) {
    const [main, own] = this.#fetch(branch);
    this.#must(ANN, ["merge", "--no-ff", "-m", `Merge ${own} into ${main}`, own]);
    return this.button;
  }

  /** `how` is "merge", "squash" or "rebase". A squash is by `author`. */
  merge(branch, how, author = ANN) {
    const [main, own] = this.#fetch(branch);
    const number = ++this.#number;
    if (how === "merge") {
      this.#must(ANN, [
        "merge",
        "--no-ff",
        "-m",
        `Merge pull request #${number} from ${branch}`,
        own,
      ]);
    } else if (how === "squash") {
      this.#must(ANN, ["merge", "--squash", own]);
      this.#must(author, ["commit", "-m", `Work (#${number})`]);
    } else {
      this.#must(ANN, ["rebase", "--force-rebase", main, own]);
    }
    this.#publish();
  }

  /** A commit straight onto main, as the web editor makes it. */
  edit(author, path, change) {
    this.#fetch("main");
    this.button
      .write(path, change(this.button.has(path) ? this.button.read(path) : ""))
      .git("add", path);
    this.#must(author, ["commit", "-m", `Update ${path}`]);
    this.#publish();
  }

  /** `button`, at the tip of main. */
  main() {
    this.#fetch("main");
    return this.button;
  }

  #fetch(branch) {
    this.button.git("fetch", "-q");
    this.button.git("checkout", "-qf", "--detach", "origin/main");
    return this.button.git("rev-parse", "origin/main", `origin/${branch}`).split("\n");
  }

  #must(author, args) {
    const { status, stdout, stderr } = this.button.as(author, args, { env: AS_GITHUB });
    assert.equal(status, 0, `the button's git ${args[0]}: ${stdout}${stderr}`);
  }

  #publish() {
    this.button.git("push", "-q", "origin", "HEAD:main");
  }
}

/** A CI machine with a checkout of main and no git identity. It runs a job's own shell steps. */
export class Runner extends Repo {
  constructor(forge, env = {}) {
    super(forge.bare.clone().dir);
    Object.assign(this.env, NPM_ENV, NO_IDENTITY, { CI: "true" }, env);
  }

  /** The steps of the job "check" or "update". The first installs. */
  steps(name) {
    if (!this.has(WORKFLOW)) return parse(this.read(".gitlab-ci.yml"))[`md-authors-${name}`].script;
    return parse(this.read(WORKFLOW)).jobs[name].steps.flatMap(({ run }) => run ?? []);
  }

  /** The result of the last step that ran. */
  job(name) {
    const [install, ...rest] = this.steps(name);
    if (!this.has("node_modules")) this.must("bash", ["-ec", install]);
    return this.run("bash", ["-eo", "pipefail", "-c", rest.join("\n")]);
  }

  passes(name) {
    const result = this.job(name);
    assert.equal(result.status, 0, result.stdout + result.stderr);
    return result;
  }
}

/** It depends on this build through a folder of its own, for which npm neither builds nor fetches. */
function manifest() {
  const folder = new Repo(tempDir());
  cpSync(join(ROOT, "package.json"), folder.path("package.json"));
  folder.edit("package.json", (text) => {
    const { name, version, bin } = JSON.parse(text);
    return JSON.stringify({ name, version, bin });
  });
  for (const name of ["dist", "hooks"]) symlinkSync(join(ROOT, name), folder.path(name));
  // npm records the way to it from the project, and all clones lie equally deep.
  const devDependencies = { "md-authors-hook": `file:${folder.dir}` };
  return `${JSON.stringify({ name: "demo", devDependencies }, null, 2)}\n`;
}
