import { existsSync } from "node:fs";
import { join } from "node:path";
import type { AccountResults } from "../forge/account-result.ts";
import { listsOf, type Project } from "../project/project.ts";
import type { ProjectState } from "../project/state.ts";
import { removeOldTempFiles, writeChanges } from "../util/files/write.ts";
import { Journal } from "./journal.ts";
import { fetchAccounts, type LockUpdate, updateLock } from "./lock-update.ts";
import { addOnlyReason, type Plan, planDocuments } from "./plan.ts";
import { type FileResult, resultOf } from "./result.ts";
import { warnAbout } from "./warnings.ts";

/** All that an update would write. */
export interface Planned extends LockUpdate {
  plans: Plan[];
}

/** Asks the forge for accounts, which are saved in the user's cache, and then plans. */
export async function fetchAndPlan(project: Project, state: ProjectState): Promise<Planned> {
  const { people } = state;
  const isToldLater = listsOf(project).every((list) => addOnlyReason(list, people) === "forge");
  return planLists(project, state, await fetchAccounts(project, people, { isToldLater }));
}

/** Plans the lock with the `fresh` account results in it, and the lists with that lock. */
export async function planLists(
  project: Project,
  state: ProjectState,
  fresh: AccountResults = new Map(),
): Promise<Planned> {
  const update = updateLock(project, state, fresh);
  if (update.warning) project.reporter.warn(update.warning);
  return { ...update, plans: await planDocuments(state.documents, update.people) };
}

/** Reports the warnings, notes the lists in the journal, and writes the changed files and lock. */
export function writeLists(
  project: Project,
  { people, lock, plans: allPlans }: Planned,
): { files: FileResult[]; lockChanged: boolean } {
  const { repo, reporter } = project;
  const plans = allPlans.filter((plan) => isOnDisk(project, plan));
  warnAbout(plans, people, reporter);

  const changed = plans.filter((plan) => plan.changed);
  new Journal(repo).record(plans);
  removeOldTempFiles(repo.stateDir);
  writeChanges(repo, lock ? [lock, ...changed] : changed);
  return { files: plans.map(resultOf), lockChanged: lock !== undefined };
}

/** In a sparse checkout, a list can be read from the staging area but has no file to write. */
export function isOnDisk({ repo, reporter }: Project, { path, before, changed }: Plan): boolean {
  if (!changed || !before || existsSync(join(repo.root, path))) return true;
  reporter.warn(`${path} is stale, but outside the sparse checkout. The next commit updates it.`);
  return false;
}
