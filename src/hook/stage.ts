import { commitsBeingMerged } from "../git/operations.ts";
import { runningManagers } from "../integrations/hook-managers/registry.ts";

/** The name of the git hook that we run in, or "pre-commit" for a run by hand. */
export function currentStage(args: readonly string[]): string {
  const [stage] = runningManagers(args).flatMap(({ runtime }) => runtime?.gitStage?.(args) ?? []);
  return stage ?? (commitsBeingMerged().length > 0 ? "pre-merge-commit" : "pre-commit");
}

/** Whether the hook manager fails the commit if we change a file, for the user to stage it. */
export function failsOnChanges(args: readonly string[]): boolean {
  return runningManagers(args).some(({ runtime }) => runtime?.failsOnChanges);
}
