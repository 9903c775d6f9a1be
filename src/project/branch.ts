import type { Settings } from "../config/types.ts";
import { currentBranch } from "../git/branches.ts";
import type { Project } from "./project.ts";

/** The days that the hooks and the CI job let a change wait for the one writer. */
export const USUAL_GRACE = 30;

/** The branches on which the lists are kept; none if every branch keeps its own. */
export function listBranches({ branch }: Pick<Settings, "branch">): string[] {
  return branch ? [branch].flat() : [];
}

/** Whether the lists are kept on other branches than `branch`, by default HEAD's. */
export async function isOnOtherBranch(
  { repo, settings }: Project,
  branch?: string,
): Promise<boolean> {
  const kept = listBranches(settings);
  return kept.length > 0 && !kept.includes(branch ?? (await currentBranch(repo)) ?? "");
}
