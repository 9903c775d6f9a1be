import { join } from "node:path";
import { PACKAGE_DIR } from "../util/package.ts";
import { ENV_OVERRIDES } from "./environment.ts";
import { type GitCall, GitError, type GitResult, git, tryGit } from "./run.ts";

/** Undoes our overrides, so that git uses replacements and may fetch, as in the user's shell. */
export function asUser(cwd: string): GitCall {
  const original = Object.keys(ENV_OVERRIDES).map((name) => [name, process.env[name]]);
  return { cwd, env: Object.fromEntries(original) };
}

/** Runs `git shortlog` on `log`, or else on the revisions in `args`, or else on HEAD. */
export async function shortlog(args: readonly string[], log?: Buffer): Promise<GitResult> {
  // simple-git would leave an empty stdin open, so a line break is sent instead.
  const input = log?.length ? log : "\n";
  const fallback = log?.length && !args.includes("--stdin") ? [] : ["--default", "HEAD"];
  const all = ["shortlog", ...fallback, ...args];
  const result = await tryGit(all, { ...asUser(process.cwd()), input });
  if (result.code !== 0) throw new GitError(all, result.stderr);
  return result;
}

/** Has git sort, count and wrap a log. Git runs outside any repository, so no mailmap applies. */
export async function shortlogWithoutMailmap(
  log: Buffer,
  flags: readonly string[],
): Promise<Buffer> {
  if (log.length === 0) return log;
  const cwd = join(PACKAGE_DIR, "hooks");
  const env = { GIT_DIR: join(cwd, "no-repository"), GIT_WORK_TREE: undefined };
  return git(["-c", "mailmap.file=", "shortlog", ...flags], { cwd, env, input: log });
}
