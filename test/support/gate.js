import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { json } from "./data.js";
import { BIN, ROOT, tempDir } from "./environment.js";
import { countingNode } from "./paths.js";
import { ANN, BOB, CAT, Repo } from "./repo.js";

export const PACKAGE = "node_modules/md-authors-hook";
export const STAMP = ".git/md-authors-hook/stamp";
export const MANIFEST =
  '{\n  "name": "demo",\n  "version": "1.0.0",\n  "contributors": [\n    "Cat Three <cat@example.org>"\n  ],\n  "scripts": {\n    "test": "true"\n  }\n}\n';

const hash = (address) => createHash("sha256").update(address).digest("hex");
export const answer = (address, login) =>
  `${hash(address)} github github.com ${login.length} user ${login}`;

export const CITATION =
  "cff-version: 1.2.0\ntitle: Demo\nauthors:\n  - given-names: Ann\n    family-names: One\n";
export const ALL_CONTRIBUTORS = {
  ".all-contributorsrc": json({
    projectName: "demo",
    projectOwner: "octo",
    files: ["TABLE.md"],
    contributors: [],
  }),
  "TABLE.md":
    "# Thanks\n\n<!-- ALL-CONTRIBUTORS-LIST:START -->\n<!-- ALL-CONTRIBUTORS-LIST:END -->\n",
};

// This follows our lines in each hook. If they have started no Node, it runs the full path in the
// very same place, notes what that changes, and puts the state back.
const audit = (hook, log) => `
if [ "$(wc -c <"$STARTS")" -eq "$STARTS_BEFORE" ]; then
  look() {
    git ls-files -s; git config --local --list
    cat ./*.md ./*.json CITATION.cff .all-contributorsrc .mdauthors.lock 2>&1
  }
  cp -R .git/md-authors-hook .git/kept
  before=$(look)
  MD_AUTHORS_FULL=1 "${process.execPath}" "${PACKAGE}/dist/bin.cjs" hook ${hook} 2>"${log}.said"
  if [ "$before" = "$(look)" ]; then echo idle; else cat "${log}.said"; echo changed; fi >>"${log}"
  rm -r .git/md-authors-hook && mv .git/kept .git/md-authors-hook
fi
`;

/** A project under plain git in which every stop of the gate is checked against the full path. */
export class GatedRepo extends Repo {
  #node;
  #log = new Repo(tempDir()).write("log", "");

  /** `tools` are the `sh` and `awk` to use. Ann, Bob and Cat are known, and there is a stamp. */
  constructor({ files = {}, tools, init = [] } = {}) {
    super(Repo.create([ANN, BOB, CAT], { init }).dir);
    this.#node = countingNode(tools);
    // A copy, so that it can become another version.
    for (const name of ["dist", "hooks", "package.json"])
      cpSync(join(ROOT, name), this.path(`${PACKAGE}/${name}`), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), this.path(`${PACKAGE}/node_modules`));
    this.write("node_modules/.gitignore", "*\n").write("package.json", MANIFEST);
    for (const [path, text] of Object.entries(files)) this.write(path, text);
    this.must(process.execPath, [BIN, "init"]);
    for (const hook of ["pre-commit", "post-merge"])
      this.edit(`.git/hooks/${hook}`, (text) => text + audit(hook, this.#log.path("log")));
    this.git("add", "-A");
    this.verdict(ANN, ["commit", "-m", "set up"]);
  }

  /** Runs git as `author`: "stops" if the gate did, "starts" if Node did, else `undefined`. */
  verdict(author, args = ["commit", "--allow-empty", "-m", "work"], env = {}) {
    const before = this.#node.starts();
    this.#log.write("log", "");
    const own = { PATH: this.#node.path, STARTS: this.#node.log, STARTS_BEFORE: before, CI: "1" };
    this.last = this.as(author, args, { env: { ...own, ...env } });
    const audited = this.#log.read("log");
    assert.match(audited, /^(idle\n)*$/, `the gate stopped \`git ${args.join(" ")}\`: ${audited}`);
    if (this.#node.starts() > before) return "starts";
    return audited ? "stops" : undefined;
  }

  stage(path, text) {
    this.write(path, text).git("add", path);
  }

  change(path, change) {
    this.stage(path, change(this.read(path)));
  }

  /**
   * Makes each of the named `changes` to the project as it is now, and gives each name with the
   * verdict on the next commit by Ann.
   */
  verdictsAfter(changes) {
    const [saved, env] = [join(tempDir(), "saved"), { ...this.env }];
    this.must("cp", ["-a", this.dir, saved]);
    const restore = 'rm -rf "$0" "$1"/* && cp -a . "$0"';
    return changes.map(([name, change]) => {
      change(this);
      const verdict = this.verdict(ANN);
      new Repo(saved).must("sh", ["-c", restore, this.dir, env.XDG_CACHE_HOME]);
      this.env = { ...env };
      return [name, verdict];
    });
  }

  /** Pulls commits that were made without hooks. */
  pull(commits, ...args) {
    return this.verdict(ANN, ["pull", "-q", ...args, this.clone().import(commits).dir, "HEAD"]);
  }

  cache(...lines) {
    const text = lines.map((line) => `1 ${line} .\n`).join("");
    new Repo(this.env.XDG_CACHE_HOME).write("md-authors-hook/github.com.answers", text);
  }
}
