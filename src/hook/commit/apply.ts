import { type FileResult, resultOf } from "../../plan/result.ts";
import { warnOfFaults } from "../../plan/warnings.ts";
import { unique } from "../../util/collections.ts";
import { assertWritable, writeChanges } from "../../util/files/write.ts";
import { type CommitPlan, changesIn } from "./plan.ts";
import { VERSIONS, type Version } from "./versions.ts";

export interface CommitResult {
  files: (FileResult & { staged: boolean })[];
  lock: "staged" | "written" | undefined;
}

/** Writes the plan to the work tree and, if `mayStage`, to the staging area. */
export async function applyPlan(plan: CommitPlan, mayStage: boolean): Promise<CommitResult> {
  const { project, trees, journal, people, lists, locks, warnings } = plan;
  const { repo, reporter } = project;
  const versions: readonly Version[] = mayStage ? VERSIONS : ["disk"];
  for (const warning of unique(warnings)) reporter.warn(warning);
  const plans = unique(versions.flatMap((version) => lists[version]));
  if (plans.length > 0) {
    warnOfFaults(plans, people, reporter);
    journal.record(plans, { pending: true });
  }

  // The steps that can fail come first, so a locked index or a read-only file changes nothing.
  for (const { path } of changesIn(plan, "disk")) assertWritable(repo.root, path);
  if (mayStage) {
    await trees.staging.stage(changesIn(plan, "commit"));
    await trees.remaining?.stage(changesIn(plan, "remaining"));
  }
  writeChanges(repo, changesIn(plan, "disk"));

  const staged = mayStage ? lists.commit : [];
  const written = lists.disk.filter(({ path }) => !staged.some((it) => it.path === path));
  const locked = locks.commit.length > 0;
  return {
    files: [...staged, ...written].map((it) => ({ ...resultOf(it), staged: staged.includes(it) })),
    lock: locked ? (mayStage ? "staged" : "written") : undefined,
  };
}
