/**
 * Some hook managers take the unstaged changes out of a staged file while we run, and put them
 * back by line number. If a list has grown meanwhile, a line from below it would land inside it.
 */

import { readObjects } from "../../git/objects.ts";
import type { Repository } from "../../git/repository.ts";
import { gitLines } from "../../git/run.ts";
import type { UnstagedHiding } from "../../integrations/hook-managers/hook-manager.ts";
import { likelyManagers } from "../../integrations/hook-managers/registry.ts";
import { LIMITS } from "../../util/files/read.ts";
import type { FileChange } from "../../util/files/write.ts";
import { sameButForLineEnds } from "../../util/text/lines.ts";
import { type CommitPlan, changesIn } from "./plan.ts";
import { VERSIONS } from "./versions.ts";

/** Takes the files that cannot be changed safely out of the plan, and adds a warning for each. */
export async function skipPartiallyStaged(
  plan: CommitPlan,
  args: readonly string[],
): Promise<void> {
  const changes = VERSIONS.flatMap((version) => changesIn(plan, version));
  if (changes.length === 0) return;
  const manager = likelyManagers(args).find(({ runtime }) => runtime?.hidesUnstaged);
  const hiding = manager?.runtime?.hidesUnstaged;
  if (!hiding) return;
  const { repo } = plan.project;
  const stash = await findStash(repo, hiding);
  if (!stash && !hiding.isStashOptional) return;
  for (const path of new Set(changes.map((change) => change.path))) {
    const isUnsafe =
      (await mayHaveHiddenChanges(repo, path, stash)) ||
      (hiding.stagesWholeFiles && (await keepsUnstagedChanges(plan, path)));
    if (!isUnsafe) continue;
    const isOther = (change: FileChange): boolean => change.path !== path;
    for (const version of VERSIONS) {
      plan.lists[version] = plan.lists[version].filter(isOther);
      plan.locks[version] = plan.locks[version].filter(isOther);
    }
    const warning = `${path} ${stash ? "has" : "may have"} unstaged changes, and cannot be updated safely under ${manager.name}. It is left to the next commit.`;
    plan.warnings.push(hiding.advice ? `${warning} ${hiding.advice}` : warning);
  }
}

/** The manager's stash for this commit. A stash left from an earlier commit has another parent. */
async function findStash(repo: Repository, hiding: UnstagedHiding): Promise<string | undefined> {
  const args = ["log", "-g", "--max-count=1", "--no-show-signature", "--format=%H %P %gs"];
  const [line = ""] = await gitLines([...args, "refs/stash", "--"], repo).catch(() => []);
  const [id, parent] = line.split(" ");
  return parent === repo.head && line.includes(hiding.stashMessage) ? id : undefined;
}

/** Changes are hidden only from a staged file. Without a stash, any staged file may have some. */
async function mayHaveHiddenChanges(
  repo: Repository,
  path: string,
  stash: string | undefined,
): Promise<boolean> {
  const trees = stash ? [`${stash}^1`, `${stash}^2`, stash] : ["HEAD", ""];
  const names = trees.map((tree) => `${tree}:${path}`);
  const [committed, staged, whole] = await readObjects(repo, names);
  return !sameButForLineEnds(committed, staged) && !(stash && sameButForLineEnds(staged, whole));
}

/** Whether the file on disk would still differ from the staged file after the plan is applied. */
async function keepsUnstagedChanges(plan: CommitPlan, path: string): Promise<boolean> {
  const afterPlan = async (version: "commit" | "disk"): Promise<Buffer | undefined> =>
    changesIn(plan, version).find((it) => it.path === path)?.after ??
    plan.trees[version].read(path, LIMITS.document);
  const [staged, onDisk] = await Promise.all([afterPlan("commit"), afterPlan("disk")]);
  return staged !== undefined && !sameButForLineEnds(staged, onDisk);
}
