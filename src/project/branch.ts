import type { Settings } from "../config/types.ts";
import { currentBranch } from "../git/branches.ts";
import type { Project } from "./project.ts";

/** How many days the hooks and the CI job let a list lag behind history when `branch` is set. */
export const USUAL_GRACE = 30;

/** The branches that the `branch` setting names; none if the lists are kept on every branch. */
export function listBranches({ branch }: Pick<Settings, "branch">): string[] {
  return branch ? [branch].flat() : [];
}

/** Whether `branch`, by default the current branch, is one on which the lists are not kept. */
export async function isOnOtherBranch(
  { repo, settings }: Project,
  branch?: string,
): Promise<boolean> {
  const kept = listBranches(settings);
  return kept.length > 0 && !kept.includes(branch ?? (await currentBranch(repo)) ?? "");
}
