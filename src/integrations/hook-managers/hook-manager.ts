import type { Workspace } from "../../workspace/workspace.ts";
import { type HookName, TRIAL_VARIABLE } from "./hook-names.ts";

/** One hook manager. Each has a file in managers/ and a line in registry.ts. */
export interface HookManager {
  /** What `--manager` takes. */
  name: string;
  /** What `doctor` calls the manager, if not by its name. */
  label?: string;
  /** `init` prefers a manager that already runs the hooks to one that the project only declares. */
  detect(setup: Setup): "running" | "declared" | undefined;
  /** Edits go into `setup.workspace`, and commands into `setup.afterwards`. */
  install(setup: Setup, source: HookSource | undefined): void;
  /** Removes what `install` adds, if it is there. */
  uninstall(setup: Setup): void;
  /** Returns `undefined` if this manager is not configured to call us in that hook. */
  diagnose(setup: Setup, hook: HookName): Diagnosis | undefined;
  /** Whether the manager can install this package itself, from `--repo` and `--rev`. */
  takesSource?: boolean;
  /** What a teammate has to do to get the hooks. */
  reminder?: string;
  /** The folder that the manager keeps beside package.json. */
  folder?: string;
  /** For a manager whose hooks are sh scripts. Such a script can also start another manager. */
  scripts?: Scripts;
  /** Whether the manager writes this hook script, and would overwrite our lines in it. */
  generates?(script: string): boolean;
  /** Matches the line by which a hook script loads this manager. Our lines must come after it. */
  preamble?: RegExp;
  /** Matches a line in our block of a hook script that starts this manager. A trial omits it. */
  startLine?: RegExp;
  /** Environment variables that keep the manager from installing hooks in a CI job. */
  ciVariables?: Record<string, string>;
  /** For a manager under which a hook must act otherwise than under plain git. */
  runtime?: Runtime;
}

/** What a hook manager does while it runs our hook. `args` are the arguments of that hook. */
export interface Runtime {
  /** Whether the manager has started this process. Every full run asks, so this must be quick. */
  isRunningUs?(args: readonly string[]): boolean;
  /** For a manager that leaves no sure sign. It is asked only if no other manager runs us. */
  seemsToRunUs?(args: readonly string[]): boolean;
  /** The git hook that is running, for a manager that calls us from several git hooks. */
  gitStage?(args: readonly string[]): string | undefined;
  /** The manager fails the commit when a hook changes a file, and the user stages that file. */
  failsOnChanges?: boolean;
  /** For a manager that takes unstaged changes out of staged files, and puts them back by line. */
  hidesUnstaged?: UnstagedHiding;
}

export interface UnstagedHiding {
  /** Part of the message of the stash in which the manager saves the work tree first. */
  stashMessage: string;
  /** The stash can be turned off, so changes may be hidden although there is no stash. */
  isStashOptional?: boolean;
  /** The manager stages the whole of each file that a hook changes, unstaged changes included. */
  stagesWholeFiles?: boolean;
  /** A sentence on how to avoid the problem, for the warning about a file that was skipped. */
  advice?: string;
}

export interface Scripts {
  read(setup: Setup, hook: HookName): string;
  /** Adds our lines to both hooks. `next` is a further line for pre-commit, to run after ours. */
  add(setup: Setup, next?: string): void;
  /** Whether git runs the script in this clone, and how to try it. */
  diagnose(setup: Setup, hook: HookName): Diagnosis;
}

export interface Diagnosis {
  /** Whether git hands the hook to this manager in this clone. */
  reached: boolean;
  /** `why` completes a sentence that begins "the pre-commit hook". */
  problem?: { why: string; fix: string; isAdvice?: boolean } | undefined;
  /** Without a trial, `doctor` just calls our command by its name. */
  trial?: Trial;
}

/** How to run our part of a hook as git would, and no other part. */
export interface Trial {
  /** Commands in sh. They are run in the root, one by one, until our hook has been reached. */
  commands: readonly string[];
  /** Matches the output of a command that this version of the manager does not support. */
  refusal?: RegExp;
  /** The text of a temporary file, whose path the commands give as `TRIAL_CONFIG`. */
  config?: string;
}

/** A git URL of this package, and a tag or commit in it. */
export interface HookSource {
  repo: string;
  rev: string;
}

/** What every step of `init`, `uninstall` and `doctor` works with. */
export interface Setup {
  workspace: Workspace;
  managers: readonly HookManager[];
  /** The folder of the nearest package.json, from the root; "." for the root. */
  packageDir: string;
  /** Where git looks for hooks now. */
  hooksDir: string;
  /** Whether this clone's git settings say where the package is, and name the merge driver. */
  registered: boolean;
  /** Names for the changes by `init` that no comment marks. The clone's git settings store them. */
  added: Set<string>;
  /** Commands to run once the files are saved. */
  afterwards: (() => Promise<unknown>)[];
}

export const TRIAL_CONFIG: string = `"$${TRIAL_VARIABLE}/config.yaml"`;

export const RUN_INIT = "Run `md-authors-hook init`.";

/** The first of `managers` that runs the project's hooks, or else the first that it declares. */
export function detectManager(setup: Setup, managers = setup.managers): HookManager | undefined {
  const running = managers.find((it) => it.detect(setup) === "running");
  return running ?? managers.find((it) => it.detect(setup));
}

/** For a hook that the project has configured, but that git does not run in this clone. */
export function notReached(why: string, fix: string): Diagnosis {
  return { reached: false, problem: { why, fix } };
}

/** For a hook that git starts, but that cannot get to our command. */
export function broken(why: string, fix: string): Diagnosis {
  return { reached: true, problem: { why, fix } };
}

export function switchedOff(variable: string): Diagnosis {
  return broken("is switched off", `Unset ${variable}.`);
}
