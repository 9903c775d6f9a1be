import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { BIN, ROOT, tempDir } from "./environment.js";

export const ANN = "Ann One <ann@example.org>";
export const BOB = "Bob Two <bob@example.org>";
export const CAT = "Cat Three <cat@example.org>";
export const DAN = "Dan Four <dan@example.org>";

export const block = (body = "") =>
  `<!-- authors -->\n\n${body && `${body}\n`}<!-- endauthors -->\n`;
export const numbered = (...names) => names.map((name, at) => `${at + 1}. ${name}\n`).join("");
export const page = (...names) => `# Authors\n\n${block(numbered(...names))}`;

// 2020-01-02. One clock for all repositories, so that clones go on where their origin was.
let clock = 1_577_966_400;

function tick() {
  clock += 60;
  return clock;
}

/** For a history that was made elsewhere: later commits get later dates. */
export function moveClockPast(seconds) {
  clock = Math.max(clock, seconds);
}

export function passDays(days) {
  clock += Math.round(days * 24 * 60 * 60);
}

/** A real repository in a temporary folder. */
export class Repo {
  env = { XDG_CACHE_HOME: tempDir() };

  constructor(dir) {
    this.dir = dir;
  }

  /** With one empty commit by each of `authors`. */
  static create(authors = [], { name = "repo", init = [] } = {}) {
    const repo = new Repo(join(tempDir(), name));
    fs.mkdirSync(repo.dir);
    repo.git("init", "-q", ...init);
    if (authors.length > 0) repo.import(authors);
    return repo;
  }

  /** With the package in node_modules, `init` run, and all of it committed by Ann. */
  static hooked({ files = {}, manager = "git", packages = [], args = [], ...options } = {}) {
    const repo = Repo.create([ANN], options);
    for (const [path, content] of Object.entries(files)) repo.write(path, content);
    repo.link(...packages);
    // Switched off, the hooks are not tried, which the tests of each hook manager do.
    repo.ok("init", "--manager", manager, ...args, { env: { MD_AUTHORS_SKIP: "1" } });
    repo.git("add", "-A");
    repo.commit(ANN);
    return repo;
  }

  /** Makes this package look installed, and `packages`: names of its dependencies, or folders. */
  link(...packages) {
    fs.mkdirSync(this.path("node_modules/.bin"), { recursive: true });
    for (const folder of [ROOT, ...packages.map((name) => resolve(ROOT, "node_modules", name))]) {
      const { name, bin } = JSON.parse(fs.readFileSync(join(folder, "package.json")));
      fs.mkdirSync(dirname(this.path(`node_modules/${name}`)), { recursive: true });
      fs.symlinkSync(folder, this.path(`node_modules/${name}`));
      for (const [command, file] of Object.entries(
        typeof bin === "string" ? { [name]: bin } : (bin ?? {}),
      )) {
        fs.symlinkSync(join(folder, file), this.path(`node_modules/.bin/${command}`));
      }
    }
    this.write("node_modules/.gitignore", "*\n");
  }

  /** Many commits at once, without hooks. Each is an author or `{ author, message, files, time }`. */
  import(commits) {
    const branch = this.git("symbolic-ref", "HEAD");
    let from = this.run("git", ["rev-parse", "-q", "--verify", "HEAD"]).stdout.trim();
    const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
    const stream = commits.map((commit) => {
      const { author = commit, message = "change", files = {}, time = tick() } = commit;
      const who = Buffer.concat([Buffer.from(author), Buffer.from(` ${time} +0000\n`)]);
      const changes = Object.entries(files).map(
        ([path, text]) => `M 644 inline ${path}\n${data(text)}`,
      );
      const rest = `${data(message)}${from && `from ${from}\n`}${changes.join("")}`;
      from = "";
      return [`commit ${branch}\nauthor `, who, "committer ", who, rest].map((part) =>
        Buffer.from(part),
      );
    });
    this.must("git", ["fast-import", "--quiet"], { input: Buffer.concat(stream.flat()) });
    if (commits.some((commit) => commit.files)) this.git("reset", "-q", "--hard");
    return this;
  }

  path(file) {
    return join(this.dir, file);
  }

  write(file, content, mode) {
    fs.mkdirSync(dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), content, { mode });
    return this;
  }

  edit(file, change) {
    return this.write(file, change(this.read(file)));
  }

  read(file, encoding = "utf8") {
    return fs.readFileSync(this.path(file), encoding);
  }

  has(file) {
    return fs.existsSync(this.path(file));
  }

  #options({ cwd = ".", env, ...rest }) {
    const now = `${tick()} +0000`;
    const dates = { GIT_AUTHOR_DATE: now, GIT_COMMITTER_DATE: now };
    return { cwd: this.path(cwd), env: { ...process.env, ...dates, ...this.env, ...env }, ...rest };
  }

  run(command, args, options = {}) {
    const defaults = { encoding: "utf8", input: "", maxBuffer: 2 ** 30 };
    return spawnSync(command, args, { ...defaults, ...this.#options(options) });
  }

  /** Like `run`, for when a fake server in this process has to answer meanwhile. */
  start(command, args, options = {}) {
    const child = spawn(command, args, this.#options(options));
    const result = { stdout: "", stderr: "" };
    for (const name of Object.keys(result))
      child[name].on("data", (chunk) => (result[name] += chunk));
    const ended = new Promise((done) => child.on("close", (status) => done({ ...result, status })));
    return Object.assign(ended, { child });
  }

  must(command, args, options) {
    const result = this.run(command, args, options);
    assert.equal(
      result.status,
      0,
      `${command} ${args.join(" ")}\n${result.stdout}${result.stderr}`,
    );
    return result;
  }

  git(...args) {
    return this.must("git", args).stdout.trimEnd();
  }

  /** Runs git with `author` as the user. */
  as(author, args, { env, ...options } = {}) {
    const [, name, email] = /^(.*) <(.*)>$/.exec(author);
    const identity = ["-c", `user.name=${name}`, "-c", `user.email=${email}`];
    return this.run("git", [...identity, ...args], { ...options, env });
  }

  commit(author, args = [], options = {}) {
    const result = this.as(
      author,
      ["commit", "-q", "--allow-empty", "-m", "change", ...args],
      options,
    );
    assert.equal(result.status, 0, result.stdout + result.stderr);
    return result;
  }

  /** Commits a new or changed file. */
  change(author, file, content = `${clock}\n`) {
    this.write(file, content).git("add", "--", file);
    return this.commit(author);
  }

  /** The command line. A last argument that is an object holds options. */
  cli(...args) {
    const options = typeof args.at(-1) === "object" ? args.pop() : {};
    return this.run(process.execPath, [BIN, ...args], options);
  }

  ok(...args) {
    const result = this.cli(...args);
    assert.equal(result.status, 0, result.stdout + result.stderr);
    return result;
  }

  /** Asserts exit code 2, a cause that fits, and a remedy, without a stack. */
  refuses(cause, ...args) {
    const { status, stderr } = this.cli(...args);
    assert.match(stderr, cause);
    assert.match(stderr, /^md-authors-hook: error: .*\n {2}\S.*\n$/s);
    assert.doesNotMatch(stderr, /\n\s+at |fault in md-authors-hook/);
    assert.equal(status, 2);
  }

  committed(file = "AUTHORS.md") {
    return this.must("git", ["show", `HEAD:${file}`]).stdout;
  }

  staged(file = "AUTHORS.md") {
    return this.must("git", ["show", `:${file}`]).stdout;
  }

  status() {
    return this.git("status", "--porcelain");
  }

  clone(...args) {
    const clone = new Repo(join(tempDir(), "clone"));
    this.git("clone", "-q", ...args, `file://${this.dir}`, clone.dir);
    return clone;
  }

  /** What was committed, what is staged and what is on disk, and that a fresh clone passes. */
  assertState({ file = "AUTHORS.md", committed, staged = committed, disk = staged, status = "" }) {
    assert.equal(this.committed(file), committed);
    assert.equal(this.staged(file), staged);
    assert.equal(this.read(file), disk);
    assert.equal(this.status(), status);
    this.clone().ok("check");
  }
}
