import { commitsBeingMerged } from "../../git/operations.ts";
import type { HookManager } from "./hook-manager.ts";
import { plainGit } from "./managers/git.ts";
import { husky } from "./managers/husky.ts";
import { lefthook } from "./managers/lefthook.ts";
import { lintStaged } from "./managers/lint-staged.ts";
import { preCommitCom, prek } from "./managers/pre-commit.ts";
import { simpleGitHooks } from "./managers/simple-git-hooks.ts";

export const PLAIN_GIT: HookManager = plainGit;

/** Every hook manager. If several are detected, the first is used. Plain git must stay last. */
export const HOOK_MANAGERS: readonly HookManager[] = [
  lintStaged,
  husky,
  lefthook,
  simpleGitHooks,
  preCommitCom,
  prek,
  plainGit,
];

/** The managers that are known to have started this hook. One manager may have started another. */
function runningManagers(args: readonly string[]): HookManager[] {
  return HOOK_MANAGERS.filter(({ runtime }) => runtime?.isRunningUs?.(args));
}

/** Like `runningManagers`, but falls back on guesses, which can be slow. */
export function likelyManagers(args: readonly string[]): HookManager[] {
  const known = runningManagers(args);
  if (known.length > 0) return known;
  return HOOK_MANAGERS.filter(({ runtime }) => runtime?.seemsToRunUs?.(args));
}

/** The name of the git hook that we run in, or "pre-commit" for a run by hand. */
export function currentStage(args: readonly string[]): string {
  const [stage] = runningManagers(args).flatMap(({ runtime }) => runtime?.gitStage?.(args) ?? []);
  return stage ?? (commitsBeingMerged().length > 0 ? "pre-merge-commit" : "pre-commit");
}

/** Whether the hook manager fails the commit if we change a file, for the user to stage it. */
export function failsOnChanges(args: readonly string[]): boolean {
  return runningManagers(args).some(({ runtime }) => runtime?.failsOnChanges);
}
