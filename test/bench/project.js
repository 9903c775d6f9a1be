import { createHash } from "node:crypto";
import { cpSync } from "node:fs";
import { resolve } from "node:path";
import { tempDir } from "../support/environment.js";
import { NPM_ENV, packedFile } from "../support/packed.js";
import { block, Repo } from "../support/repo.js";

/** The tests' made-up dates give way to the clock's own. */
const CLOCK = { GIT_AUTHOR_DATE: undefined, GIT_COMMITTER_DATE: undefined };

const README = `# Demo\n\n\`\`\`sh\nnpm install demo\n\`\`\`\n\n${"Some prose about it.\n\n".repeat(100)}## Authors\n\n${block()}`;

let modules;

/** Gives the repository the packed package and husky, as npm installs them. */
export function install(repo) {
  if (!modules) {
    modules = new Repo(tempDir()).write("package.json", "{}");
    modules.must("npm", ["install", packedFile(), "husky@9"], { env: NPM_ENV });
  }
  cpSync(modules.path("node_modules"), repo.path("node_modules"), {
    recursive: true,
    verbatimSymlinks: true,
  });
  repo.write("node_modules/.gitignore", "*\n");
  Object.assign(repo.env, CLOCK);
  return repo;
}

export function cli(repo, args, env) {
  return repo.must(process.execPath, ["node_modules/md-authors-hook/dist/bin.cjs", ...args], {
    env,
  });
}

/** A clone of the user's repository, which is never written to. It has no remote to ask. */
export function cloneOf(path) {
  const clone = new Repo(tempDir());
  clone.git("clone", "-q", resolve(process.env.INIT_CWD ?? ".", path), ".");
  clone.git("remote", "remove", "origin");
  return clone;
}

/** A package.json, a lock that knows everyone, and the list in a README below a code fence. */
export function setUp(repo, manager) {
  const addresses = new Set(repo.git("log", "--format=%ae").toLowerCase().split("\n"));
  const answers = [...addresses].map((address, at) => {
    const account = at % 3 ? `github github.com ${at} user login${at}` : "-";
    return `${createHash("sha256").update(address).digest("hex")} ${account}\n`;
  });
  install(repo)
    .write(
      "package.json",
      '{\n  "name": "demo",\n  "version": "1.0.0",\n  "author": "Ann One <ann@example.org>"\n}\n',
    )
    .write(".mdauthors.lock", `md-authors-hook lock 1\n${answers.sort().join("")}`)
    .write("README.md", README)
    .write("work.txt", "");
  cli(repo, ["init", "--manager", manager]);
  repo.git("add", "-A");
  repo.git("commit", "-qm", "List the authors");
  return repo;
}
