import { join } from "node:path";
import { PACKAGE_DIR } from "../package.ts";
import { TERMS } from "./environment.ts";
import { type GitCall, GitError, git, tryGit } from "./run.ts";

/** Git as the user's own shell would run it: with their replacements, and free to fetch. */
export function asUser(cwd: string): GitCall {
  const own = Object.keys(TERMS).map((name) => [name, process.env[name]]);
  return { cwd, env: Object.fromEntries(own) };
}

/**
 * `git shortlog` itself. Without `log`, it reads HEAD unless `args` name a revision. `tell` gets
 * the warnings of a run that succeeds.
 */
export async function shortlog(
  cwd: string,
  args: readonly string[],
  { log, tell }: { log: Buffer | undefined; tell(stderr: string): void },
): Promise<Buffer> {
  // A line break stands in for an empty stdin, which simple-git would leave open.
  const input = log?.length ? log : "\n";
  const fallback = log?.length && !args.includes("--stdin") ? [] : ["--default", "HEAD"];
  const all = ["shortlog", ...fallback, ...args];
  const { code, stdout, stderr } = await tryGit(all, { ...asUser(cwd), input });
  if (code !== 0) throw new GitError(all, stderr);
  if (stderr) tell(stderr);
  return stdout;
}

/** Has git sort, count and wrap a log whose names are final: no mailmap applies. */
export async function layOutLog(log: Buffer, flags: readonly string[]): Promise<Buffer> {
  if (log.length === 0) return log;
  const cwd = join(PACKAGE_DIR, "hooks");
  const env = { GIT_DIR: join(cwd, "no-repository"), GIT_WORK_TREE: undefined };
  return git(["-c", "mailmap.file=", "shortlog", ...flags], { cwd, env, input: log });
}
