import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { firstLine, UserError } from "../util/errors.ts";
import { realPath } from "../util/files/paths.ts";
import { readIfPossible } from "../util/files/read.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import { type GitCall, tryGit } from "./run.ts";

export interface Repository extends GitCall {
  /** The top of the work tree. Git runs here. */
  root: string;
  gitDir: string;
  commonDir: string;
  /** The folder of our caches for this work tree. Any of them may be deleted at any time. */
  stateDir: string;
  /** The id of HEAD; `undefined` before the first commit. */
  head: string | undefined;
  /** The commits whose parents a shallow clone lacks. */
  shallow: string[];
}

export async function openRepository(cwd: string): Promise<Repository> {
  if (!existsSync(cwd)) {
    throw new UserError(`the folder ${cwd} does not exist.`, { hint: "Check the path." });
  }
  const found = await locate(cwd);
  if (!process.env.GIT_DIR || process.env.GIT_WORK_TREE) return found;
  // Hooks in a linked worktree or submodule get GIT_DIR without GIT_WORK_TREE. Git then treats the
  // current folder as the top of the work tree, even if a script has changed into a subfolder.
  if (existsSync(join(found.root, ".git"))) return found;
  const discovered = await locate(cwd, { GIT_DIR: undefined }).catch(() => undefined);
  return discovered?.gitDir === found.gitDir ? discovered : found;
}

/** A file in this work tree's git directory, such as MERGE_HEAD. */
export function readGitFile(repo: Repository, name: string): string | undefined {
  return readIfPossible(join(repo.gitDir, name))?.toString();
}

async function locate(cwd: string, env?: NodeJS.ProcessEnv): Promise<Repository> {
  const pathFlags = ["--show-toplevel", "--absolute-git-dir", "--git-common-dir"];
  const call = { cwd, env: { ...env, LC_ALL: "C" } };
  const result = await tryGit(["rev-parse", ...pathFlags, "--verify", "-q", "HEAD"], call);
  const [top, dir, common, head] = result.stdout.toString().split("\n");
  if (!top || !dir || !common) throw notARepository(cwd, result.stderr);

  const [root, gitDir] = [realPath(top), realPath(dir)];
  const commonDir = realPath(resolve(realPath(cwd), common));
  const shallow = readIfPossible(join(commonDir, "shallow"))?.toString() ?? "";
  return {
    cwd: root,
    // Git will run in the root, where a relative GIT_DIR would point somewhere else.
    env: process.env.GIT_DIR ? { GIT_DIR: gitDir, GIT_WORK_TREE: root } : {},
    root,
    gitDir,
    commonDir,
    stateDir: join(gitDir, PACKAGE_NAME),
    head: head || undefined,
    shallow: shallow.split("\n").filter(Boolean).sort(),
  };
}

function notARepository(cwd: string, stderr: string): UserError {
  if (/not a git repository/.test(stderr)) {
    return new UserError(`${cwd} is not in a git repository.`, {
      hint: "Run this inside a clone, or start one with `git init`.",
    });
  }
  const remedy = stderr.split("\n").find((line) => line.includes("git config"));
  return new UserError(`git finds no work tree at ${cwd}: ${firstLine(stderr)}`, {
    hint: remedy ? `Run: ${remedy.trim()}` : "Run this in the work tree of a clone.",
  });
}
