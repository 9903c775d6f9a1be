import { type FileResult, resultOf } from "../../plan/result.ts";
import { warnOfFaults } from "../../plan/warnings.ts";
import { unique } from "../../util/collections.ts";
import { assertWritable, type FileChange, writeChanges } from "../../util/files/write.ts";
import { type CommitPlan, changesIn } from "./plan.ts";
import type { Commit } from "./read.ts";
import { VERSIONS, type Version } from "./versions.ts";

export interface CommitResult {
  files: (FileResult & { staged: boolean })[];
  lock: "staged" | "written" | undefined;
}

/** Writes the plan; unless `mayStage`, only to the work tree. */
export async function applyPlan(
  { project, stores, journal }: Commit,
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

  // What can fail is tried first: if the index is locked or a file read-only, nothing changes.
  for (const { path } of changes("disk")) assertWritable(repo.root, path);
  await stores.commit.stage(changes("commit"));
  await stores.trees.remaining?.stage(changes("remaining"));
  writeChanges(repo, changes("disk"));

  const staged = mayStage ? lists.commit : [];
  const written = lists.disk.filter(({ path }) => !staged.some((it) => it.path === path));
  const locked = locks.commit.length > 0;
  return {
    files: [...staged, ...written].map((it) => ({ ...resultOf(it), staged: staged.includes(it) })),
    lock: locked ? (mayStage ? "staged" : "written") : undefined,
  };
}
