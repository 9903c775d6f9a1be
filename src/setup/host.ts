import { type HookName, TRIAL_VARIABLE } from "./hook-names.ts";
import type { Workspace } from "./workspace.ts";

/** One hook manager. Each has a file in hosts/ and a line in registry.ts. */
export interface Host {
  /** What `--manager` takes. */
  name: string;
  /** What `doctor` calls it, if not by its name. */
  label?: string;
  /** A manager that runs the project's hooks already beats one that is only declared. */
  detect(setup: Setup): "running" | "declared" | undefined;
  /** Edits go into `setup.workspace`, and commands into `setup.afterwards`. */
  install(setup: Setup, source: HookSource | undefined): void;
  /** Removes what `install` adds, if it is there. */
  uninstall(setup: Setup): void;
  /** `undefined` if the hook is not wired to us through this manager. */
  diagnose(setup: Setup, hook: HookName): Diagnosis | undefined;
  /** Whether it can install the package itself, from `--repo` and `--rev`. */
  takesSource?: boolean;
  /** What a teammate has to do to get the hooks. */
  reminder?: string;
  /** The folder that it keeps beside package.json. */
  folder?: string;
  /** For a manager whose hooks are sh scripts, which can also start another manager. */
  scripts?: Scripts;
  /** Whether it generates this script in git's hooks folder, and would overwrite our lines there. */
  generates?(script: string): boolean;
  /** Matches the line by which a hook script loads this manager. Our lines must come after it. */
  preamble?: RegExp;
  /** Matches a line in our block of a hook script that starts this manager. A trial omits it. */
  startLine?: RegExp;
  /** Environment variables that keep it from installing hooks in a CI job. */
  ciVariables?: Record<string, string>;
  /** For a manager under which a hook must act otherwise than under plain git. */
  runtime?: Runtime;
}

/** What a hook manager does while it runs our hook. `args` are the arguments of that hook. */
export interface Runtime {
  /** Whether it has started this process. This is asked in every commit, so it must be quick. */
  isRunningUs?(args: readonly string[]): boolean;
  /** For a manager that leaves no sure sign. This is asked only if no other manager is running us. */
  seemsToRunUs?(args: readonly string[]): boolean;
  /** The git hook that it is serving, for a manager that calls us from several. */
  gitStage?(args: readonly string[]): string | undefined;
  /** It fails the commit when a hook changes a file, and leaves it to the user to stage the file. */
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
  /** Wires both hooks. `next` is a further line for pre-commit, after ours. */
  add(setup: Setup, next?: string): void;
  /** How git gets to the script. */
  diagnose(setup: Setup, hook: HookName): Diagnosis;
}

export interface Diagnosis {
  /** Whether git hands the hook to this manager in this clone. */
  reached: boolean;
  /** `why` completes "the pre-commit hook". */
  problem?: { why: string; fix: string; isAdvice?: boolean } | undefined;
  /** Without one, the command is called by name. */
  trial?: Trial;
}

/** How to run our part of a hook as git would, and no other part. */
export interface Trial {
  /** Lines of sh, for the root. Each is tried until one has got to us. */
  commands: readonly string[];
  /** The output of a command that does not suit this version, and so tells of no fault. */
  refusal?: RegExp;
  /** For the file that they find as `TRIAL_CONFIG`. */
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
  hosts: readonly Host[];
  /** The folder of the nearest package.json, from the root; "." for the root. */
  packageDir: string;
  /** Where git looks for hooks now. */
  hooksDir: string;
  /** Whether this clone's git settings say where the package is, and name the merge driver. */
  registered: boolean;
  /** What `init` has added that no marker shows. It is kept in the clone's git settings. */
  added: Set<string>;
  /** Commands to run once the files are saved. */
  afterwards: (() => Promise<unknown>)[];
}

export const TRIAL_CONFIG: string = `"$${TRIAL_VARIABLE}/config.yaml"`;

export const RUN_INIT = "Run `md-authors-hook init`.";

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
