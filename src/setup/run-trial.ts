/** Runs our part of a hook for real. The command then only reports that it was reached. */

import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { TERMS } from "../git/environment.ts";
import type { Repository } from "../git/repository.ts";
import { streamGit } from "../git/run.ts";
import { type HookName, TRIAL_VARIABLE } from "./hook-names.ts";
import type { Trial } from "./host.ts";

export interface Outcome {
  reached: boolean;
  /** Whether the hook would let a commit through. */
  passed: boolean;
  output: string;
}

// A framework may first have to install the package.
const TIMEOUT_MS = 5 * 60 * 1000;
// What npx, `npm run` and Yarn lend to us alone. Git will not have it.
const LENT_FOLDER = /[/\\]node_modules[/\\]\.bin[/\\]?$|[/\\]xfs-\w+$/;

export async function runTrial(repo: Repository, hook: HookName, trial: Trial): Promise<Outcome> {
  mkdirSync(repo.stateDir, { recursive: true });
  const folder = mkdtempSync(join(repo.stateDir, "trial-"));
  try {
    if (trial.config) writeFileSync(join(folder, "config.yaml"), trial.config);
    const outcomes: Outcome[] = [];
    for (const command of trial.commands) {
      const outcome = {
        ...(await run(repo, command, folder)),
        reached: existsSync(join(folder, hook)),
      };
      if (outcome.reached) return outcome;
      outcomes.push(outcome);
    }
    return outcomes.find(({ output }) => !trial.refusal?.test(output)) ?? (outcomes[0] as Outcome);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Through an alias, the command gets the sh and the PATH that git gives a hook, on Windows too. */
async function run(
  repo: Repository,
  command: string,
  folder: string,
): Promise<Omit<Outcome, "reached">> {
  const env: NodeJS.ProcessEnv = {
    ...repo.env,
    ...Object.fromEntries(Object.keys(TERMS).map((name) => [name, process.env[name]])),
    [TRIAL_VARIABLE]: folder.replaceAll("\\", "/"),
    MD_AUTHORS_FULL: "1",
    MD_AUTHORS_COMMAND: command,
    // With nothing staged, no manager holds the user's changes aside.
    GIT_INDEX_FILE: join(folder, "index"),
    NODE_OPTIONS: process.versions.pnp ? undefined : process.env.NODE_OPTIONS,
    npm_config_yes: "false",
  };
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
  const folders = (process.env.PATH ?? "").split(delimiter);
  env[pathName] = folders.filter((it) => !LENT_FOLDER.test(it)).join(delimiter);
  const alias = 'alias.md-authors-trial=!exec 2>&1; eval "$MD_AUTHORS_COMMAND"';
  const chunks: Buffer[] = [];
  const call = { cwd: repo.root, env, signal: AbortSignal.timeout(TIMEOUT_MS) };
  const passed = await streamGit(["-c", alias, "md-authors-trial"], call, (it) =>
    chunks.push(it),
  ).then(
    () => true,
    () => false,
  );
  return { passed, output: Buffer.concat(chunks).toString() };
}
