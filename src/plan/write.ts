import { existsSync } from "node:fs";
import { join } from "node:path";
import type { AccountResults } from "../forge/account-result.ts";
import type { Document } from "../project/document.ts";
import type { People } from "../project/people.ts";
import { listsOf, type Project } from "../project/project.ts";
import { LOCK_FILE } from "../util/files/names.ts";
import { type FileChange, removeOldTempFiles, writeChanges } from "../util/files/write.ts";
import { cleanText } from "../util/text/clean.ts";
import { Journal } from "./journal.ts";
import { type LockUpdate, updateLock } from "./lock-update.ts";
import { type Plan, planDocuments } from "./plan.ts";
import { type FileResult, resultOf } from "./result.ts";
import { warnAbout } from "./warnings.ts";

/** A survey, and the answers that are to go into the lock. */
interface Work {
  people: People;
  documents: readonly Document[];
  fresh: AccountResults;
  overrule?: boolean | undefined;
}

export function updateLockAndWarn(project: Project, work: Work): LockUpdate {
  const { reporter } = project;
  // With less in view, we cannot tell which lines are needed.
  const lists = project.isWhole && !work.people.shallow ? listsOf(project) : [];
  const forgetFor = lists.filter(({ source }) => source === "git");
  const settled = updateLock(work.people, work.fresh, { ...work, forgetFor });
  const { blockedBy } = settled;
  if (blockedBy) {
    reporter.warn(
      `${blockedBy.path} has a login that belongs to nobody in history: "${cleanText(blockedBy.entry)}". ` +
        `So as not to lose it, the list stays add-only and ${LOCK_FILE} is not made. ` +
        'Delete the entry, or add the person to "contributors" with "include: true".',
    );
  }
  return settled;
}

/** All that an update would write. */
export interface Planned extends LockUpdate {
  plans: Plan[];
}

export async function planLists(project: Project, work: Work): Promise<Planned> {
  const settled = updateLockAndWarn(project, work);
  return { ...settled, plans: await planDocuments(work.documents, settled.people) };
}

export function writeLists(
  project: Project,
  planned: Planned,
): { files: FileResult[]; lockChanged: boolean } {
  const { repo, reporter } = project;
  const { people, lock } = planned;
  const plans = planned.plans.filter((plan) => isOnDisk(project, plan));
  warnAbout(plans, people, reporter);

  const changed = plans.filter((plan) => plan.changed);
  const changes: FileChange[] = lock ? [lock, ...changed] : changed;
  new Journal(repo).record(plans);
  removeOldTempFiles(repo.stateDir);
  writeChanges(repo, changes);
  return { files: plans.map(resultOf), lockChanged: lock !== undefined };
}

/** In a sparse checkout, a list can be read from the staging area but has no file to write. */
export function isOnDisk({ repo, reporter }: Project, { path, before, changed }: Plan): boolean {
  if (!changed || !before || existsSync(join(repo.root, path))) return true;
  reporter.warn(`${path} is stale, but outside the sparse checkout. The next commit updates it.`);
  return false;
}
