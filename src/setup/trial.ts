/** Runs our part of a hook for real. The command then only reports that it was reached. */

import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { TERMS } from "../git/environment.ts";
import type { Repository } from "../git/repository.ts";
import { streamGit } from "../git/run.ts";
import { shellWord } from "../text/shell.ts";
import { firstBlock } from "./blocks.ts";
import { type HookName, TRIAL_VARIABLE } from "./hook-names.ts";
import type { Diagnosis, Setup, Trial } from "./host.ts";
import { callsUs, END_OF_TRIAL, isLintStagedLine, KEPT_SUFFIX } from "./scripts.ts";

export interface Outcome {
  reached: boolean;
  /** Whether the hook would let a commit through. */
  passed: boolean;
  output: string;
}

// A framework may first have to install the package.
const TIMEOUT_MS = 5 * 60 * 1000;
const PREAMBLE = /^\s*(?:#|$|set [-+]\w+\s*$|\. .*\/_\/husky\.sh)/;
// What npx, `npm run` and Yarn lend to us alone. Git will not have it.
const LENT_FOLDER = /[/\\]node_modules[/\\]\.bin[/\\]?$|[/\\]xfs-\w+$/;

/** The whole hook, as git starts it. */
export function asGitWould(
  { hooksDir }: Setup,
  hook: HookName,
  args: readonly string[] = [],
): string {
  return [join(hooksDir, hook).replaceAll("\\", "/"), ...args].map(shellWord).join(" ");
}

/**
 * For a hook whose sh is `text`. It runs whole if our lines come first and end a trial; else they
 * run alone, after `prefix`.
 */
export function scriptTrial(
  setup: Setup,
  hook: HookName,
  text: string,
  prefix = "",
): Pick<Diagnosis, "trial" | "problem"> {
  const { above = [], inside } = firstBlock(text) ?? {};
  if (above.some((line) => /^(?:exit|exec)\b(?! *\d*[<>])/.test(line)))
    return {
      problem: { why: "ends before our lines", fix: "Move them to the top of its script." },
    };
  if (inside?.includes(END_OF_TRIAL) && above.every((line) => PREAMBLE.test(line)))
    return { trial: { commands: [asGitWould(setup, hook)] } };
  const own = inside?.filter((line) => !line.includes(KEPT_SUFFIX) && !isLintStagedLine(line));
  return { trial: linesTrial(setup, hook, prefix + (own ?? callsIn(text)).join("\n")) };
}

/** For lines of sh that stand in the hook's script. */
export function linesTrial(setup: Setup, hook: HookName, lines: string): Trial {
  return { commands: [`sh -ec ${shellWord(lines)} ${asGitWould(setup, hook)}`] };
}

/** The commands that call us in lines that were written by hand, without their neighbours. */
export function callsIn(text: string): string[] {
  const lines = text.split(/\r?\n/).filter(callsUs);
  const commands = lines.flatMap((line) => line.split(/&&|\|\||;|\b(?:then|else)\b/));
  return commands.filter((it) => callsUs(it) || /^\s*cd /.test(it)).map((it) => it.trim());
}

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
