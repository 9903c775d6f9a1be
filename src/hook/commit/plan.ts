import { cachedAccounts, lockChangeFor, updateLock } from "../../plan/lock-update.ts";
import { type Plan, planDocuments } from "../../plan/plan.ts";
import { newcomerWarnings, sharedAddressWarnings } from "../../plan/warnings.ts";
import type { Document } from "../../project/document.ts";
import { getOrCreate, unique } from "../../util/collections.ts";
import type { FileChange } from "../../util/files/write.ts";
import { handEditWarning, overwritesHandEdits } from "../hand-edits.ts";
import type { CommitInputs } from "./read.ts";
import { hasUnstagedInputs } from "./staged-project.ts";
import { VERSIONS, type Version } from "./versions.ts";

/** The inputs with the changes to make. `people` have the cached results that go into the lock. */
export interface CommitPlan extends CommitInputs {
  /** The documents that change. */
  lists: Record<Version, Plan[]>;
  /** The change to each version of the lock, if there is one. */
  locks: Record<Version, FileChange[]>;
}

/** Plans each version of each file, leaving out changes that would overwrite an edit by hand. */
export async function planCommit(commit: CommitInputs): Promise<CommitPlan> {
  const { project, trees, files, journal } = commit;
  const documents = files.flatMap((file) => file.get("commit") ?? file.get("disk") ?? []);
  const state = { people: commit.people, documents };
  const { people, lock } = updateLock(project, state, cachedAccounts(commit.people));
  const result: CommitPlan = {
    ...commit,
    people,
    lists: { commit: [], remaining: [], disk: [] },
    locks: { commit: [], remaining: [], disk: [] },
  };

  const all = unique(files.flatMap((versions) => [...versions.values()]));
  const plans = await planDocuments(all, people, journal.baseLists());
  const isEditedByHand = new Map<Plan, Promise<boolean>>();
  for (const versions of files) {
    for (const [version, document] of versions) {
      const plan = plans[all.indexOf(document)] as Plan;
      if (version === "commit")
        result.warnings.push(...newcomerWarnings(plan), ...sharedAddressWarnings(plan, people));
      if (!plan.changed) continue;
      const context = { repo: project.repo, journal, people };
      if (await getOrCreate(isEditedByHand, plan, () => overwritesHandEdits(plan, context))) {
        result.warnings.push(handEditWarning(plan.path));
        if (version === "commit") break;
        continue;
      }
      // Keep a list that the user made by `update` with an unstaged mailmap or configuration.
      const differsFromStaged = !sameBlocks(document, versions.get("commit") ?? document);
      if (!differsFromStaged || !(await hasUnstagedInputs(project, trees)))
        result.lists[version].push(plan);
    }
  }
  for (const version of VERSIONS) {
    const tree = trees[version];
    if (lock && tree) result.locks[version] = await lockChangeFor(tree, { people });
  }
  return result;
}

export function changesIn({ locks, lists }: CommitPlan, version: Version): FileChange[] {
  return [...locks[version], ...lists[version]];
}

function sameBlocks({ blocks: a }: Document, { blocks: b }: Document): boolean {
  return a.length === b.length && a.every(({ source }, at) => source === b[at]?.source);
}
