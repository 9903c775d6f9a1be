import type { Repository } from "../git/repository.ts";
import type { GitSettings } from "../git/settings.ts";
import type { Reporter } from "../reporter.ts";
import { applyPlan, type CommitResult } from "./commit/apply.ts";
import { type CommitPlan, planCommit } from "./commit/plan.ts";
import { type Commit, readCommit } from "./commit/read.ts";
import { openStores } from "./commit/versions.ts";
import { withDriverIfWanted } from "./driver-setup.ts";
import { stagingAllowed } from "./stage.ts";
import { writeStamp } from "./stamp/stamp.ts";

/** Updates the lists for the commit that is being made, its author counted. */
export async function preCommit(
  repo: Repository,
  args: readonly string[],
  reporter: Reporter,
): Promise<CommitResult> {
  const stores = await openStores(repo);
  try {
    const commit = await readCommit(repo, stores, reporter);
    const plan = await planCommit(commit);
    const result = await applyPlan(commit, plan, stagingAllowed(args));
    stamp(commit, plan, await withDriverIfWanted(repo, plan.people.inputs.gitSettings));
    return result;
  } finally {
    stores.held?.close();
  }
}

/** The stamp is about the commit's version of each file, so that version must have every list. */
function stamp(commit: Commit, plan: CommitPlan, gitSettings: GitSettings): void {
  const { people, lists, locks, warnings } = plan;
  const documents = commit.files.flatMap((versions) => versions.get("commit") ?? []);
  if (warnings.length > 0 || documents.length < commit.files.length) return;
  const files = new Map(commit.project.tree.files);
  for (const { path, after } of [...locks.commit, ...lists.commit]) files.set(path, after);
  writeStamp({ ...commit, people, documents, files, gitSettings });
}
