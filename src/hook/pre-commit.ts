import type { Repository } from "../git/repository.ts";
import type { Reporter } from "../reporter.ts";
import { applyPlan, type CommitResult } from "./commit/apply.ts";
import { planCommit } from "./commit/plan.ts";
import { readCommit } from "./commit/read.ts";
import { openStores } from "./commit/versions.ts";
import { registerDriverIfWanted } from "./driver-setup.ts";
import { stagingAllowed } from "./stage.ts";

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
    await registerDriverIfWanted(repo, plan.people.inputs.gitSettings);
    return result;
  } finally {
    stores.held?.close();
  }
}
