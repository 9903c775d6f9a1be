import { type FileResult, resultOf } from "../../plan/result.ts";
import { warnOfFaults } from "../../plan/warnings.ts";
import { unique } from "../../util/collections.ts";
import { assertWritable, type FileChange, writeChanges } from "../../util/files/write.ts";
import { type CommitPlan, changesIn } from "./plan.ts";
import type { CommitInputs } from "./read.ts";
import { VERSIONS, type Version } from "./versions.ts";

export interface CommitResult {
  files: (FileResult & { staged: boolean })[];
  lock: "staged" | "written" | undefined;
}

/** Writes the plan to the work tree and, if `mayStage`, to the staging area. */
export async function applyPlan(
  { project, storage, journal }: CommitInputs,
  plan: CommitPlan,
  mayStage: boolean,
): Promise<CommitResult> {
  const { repo, reporter } = project;
  const { people, lists, locks, warnings } = plan;
  const versions: readonly Version[] = mayStage ? VERSIONS : ["disk"];
  const changes = (version: Version): FileChange[] =>
    versions.includes(version) ? changesIn(plan, version) : [];
  for (const warning of unique(warnings)) reporter.warn(warning);
  const plans = unique(versions.flatMap((version) => lists[version]));
  if (plans.length > 0) {
    warnOfFaults(plans, people, reporter);
    journal.record(plans, { pending: true });
  }

  // The steps that can fail come first, so a locked index or a read-only file changes nothing.
  for (const { path } of changes("disk")) assertWritable(repo.root, path);
  await storage.staging.stage(changes("commit"));
  await storage.trees.remaining?.stage(changes("remaining"));
  writeChanges(repo, changes("disk"));

  const staged = mayStage ? lists.commit : [];
  const written = lists.disk.filter(({ path }) => !staged.some((it) => it.path === path));
  const locked = locks.commit.length > 0;
  return {
    files: [...staged, ...written].map((it) => ({ ...resultOf(it), staged: staged.includes(it) })),
    lock: locked ? (mayStage ? "staged" : "written") : undefined,
  };
}
