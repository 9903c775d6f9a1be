/** Runs a `Trial`. During a trial, our hook command does nothing but record that it was reached. */

import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ENV_OVERRIDES } from "../../git/environment.ts";
import type { Repository } from "../../git/repository.ts";
import { streamGit } from "../../git/run.ts";
import type { Trial } from "../../integrations/hook-managers/hook-manager.ts";
import { type HookName, TRIAL_VARIABLE } from "../../integrations/hook-managers/hook-names.ts";

interface Run {
  /** Whether the hook would let a commit through. */
  passed: boolean;
  output: string;
}

export type TrialResult = Run & { reached: boolean };

// A hook manager may first have to install this package.
const TIMEOUT_MS = 5 * 60 * 1000;
// npx, `npm run` and Yarn add these folders to our PATH, but a real hook would not have them.
const TEMPORARY_PATH_ENTRY = /[/\\]node_modules[/\\]\.bin[/\\]?$|[/\\]xfs-\w+$/;

export async function runTrial(
  repo: Repository,
  hook: HookName,
  trial: Trial,
): Promise<TrialResult> {
  mkdirSync(repo.stateDir, { recursive: true });
  const folder = mkdtempSync(join(repo.stateDir, "trial-"));
  const reachedFile = join(folder, hook);
  try {
    if (trial.config) writeFileSync(join(folder, "config.yaml"), trial.config);
    const results: TrialResult[] = [];
    for (const command of trial.commands) {
      const result = { ...(await run(repo, command, folder)), reached: existsSync(reachedFile) };
      if (result.reached) return result;
      results.push(result);
    }
    const notRefused = results.find(({ output }) => !trial.refusal?.test(output));
    return notRefused ?? (results[0] as TrialResult);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs the command as a git alias, so that it gets the sh and PATH of a hook, on Windows too. */
async function run(repo: Repository, command: string, folder: string): Promise<Run> {
  const env: NodeJS.ProcessEnv = {
    ...repo.env,
    ...Object.fromEntries(Object.keys(ENV_OVERRIDES).map((name) => [name, process.env[name]])),
    [TRIAL_VARIABLE]: folder.replaceAll("\\", "/"),
    MD_AUTHORS_FULL: "1",
    MD_AUTHORS_COMMAND: command,
    // With nothing staged, no hook manager hides the user's unstaged changes.
    GIT_INDEX_FILE: join(folder, "index"),
    NODE_OPTIONS: process.versions.pnp ? undefined : process.env.NODE_OPTIONS,
    npm_config_yes: "false",
  };
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const folders = (process.env.PATH ?? "").split(delimiter);
  env[pathName] = folders.filter((it) => !TEMPORARY_PATH_ENTRY.test(it)).join(delimiter);
  const alias = 'alias.md-authors-trial=!exec 2>&1; eval "$MD_AUTHORS_COMMAND"';
  const chunks: Buffer[] = [];
  const call = { cwd: repo.root, env, signal: AbortSignal.timeout(TIMEOUT_MS) };
  const running = streamGit(["-c", alias, "md-authors-trial"], call, (it) => chunks.push(it));
  const passed = await running.then(() => true).catch(() => false);
  return { passed, output: Buffer.concat(chunks).toString() };
}
