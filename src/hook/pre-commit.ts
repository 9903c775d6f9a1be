import { pendingCommit } from "../git/pending-commit.ts";
import type { Repository } from "../git/repository.ts";
import type { GitSettings } from "../git/settings.ts";
import { failsOnChanges } from "../integrations/hook-managers/registry.ts";
import { listBranches, USUAL_GRACE } from "../project/branch.ts";
import type { Project } from "../project/project.ts";
import type { Reporter } from "../util/reporter.ts";
import { applyPlan, type CommitResult } from "./commit/apply.ts";
import { skipPartiallyStaged } from "./commit/partially-staged.ts";
import { type CommitPlan, planCommit } from "./commit/plan.ts";
import { readCommit } from "./commit/read.ts";
import { stagedProject } from "./commit/staged-project.ts";
import { openTrees } from "./commit/versions.ts";
import { writeStamp } from "./gate/stamp.ts";
import { withDriverIfWanted } from "./merge-driver/register.ts";
import { skipOnOtherBranch } from "./other-branch.ts";

const NOTHING: CommitResult = { files: [], lock: undefined };

/** Updates the lists for the pending commit, counting its author. */
export async function preCommit(
  repo: Repository,
  args: readonly string[],
  reporter: Reporter,
): Promise<CommitResult> {
  const trees = openTrees(repo);
  const [project, pending] = await Promise.all([
    stagedProject(repo, trees, reporter),
    pendingCommit(repo),
  ]);
  const files = new Map(project.tree.files);
  if (await skipOnOtherBranch(project, files, pending)) return NOTHING;
  if (!pending && failsOnChanges(args) && (await isWithinGrace(project))) return NOTHING;
  const commit = await readCommit(project, trees, pending);
  if (!commit) return NOTHING;
  const plan = await planCommit(commit);
  await skipPartiallyStaged(plan, args);
  const mayStage = !failsOnChanges(args) || args.includes("--stage");
  const result = await applyPlan(plan, mayStage);
  writeStampFor(plan, await withDriverIfWanted(repo, plan.people.inputs.gitSettings));
  return result;
}

/**
 * When no commit is pending, a manager that fails on changes is running as a check in CI. The
 * lists are then left alone for as long as `check --grace` would accept them.
 */
async function isWithinGrace({ repo, settings }: Project): Promise<boolean> {
  if (listBranches(settings).length === 0) return false;
  if (repo.shallow.length > 0) return true;
  const { compare } = await import("../plan/compare.ts");
  return (await compare({ cwd: repo.root }, USUAL_GRACE)).objections?.size === 0;
}

/** The stamp describes the committed version of each file, so each list must be in that version. */
function writeStampFor(plan: CommitPlan, gitSettings: GitSettings): void {
  const { lists, locks, warnings } = plan;
  const documents = plan.files.flatMap((versions) => versions.get("commit") ?? []);
  if (warnings.length > 0 || documents.length < plan.files.length) return;
  const files = new Map(plan.project.tree.files);
  for (const { path, after } of [...locks.commit, ...lists.commit]) files.set(path, after);
  writeStamp({ ...plan, documents, files, gitSettings });
}
