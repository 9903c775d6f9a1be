import { existsSync } from "node:fs";
import { join } from "node:path";
import { unique } from "../collections.ts";
import { LIMITS } from "../files/limits.ts";
import { LOCK_FILE } from "../files/names.ts";
import { type FileChange, sweepTemps, writeChanges } from "../files/write.ts";
import type { Answers } from "../forge/answer.ts";
import { type Reporter, silent } from "../reporter.ts";
import { cleanText } from "../text/clean.ts";
import { answersForLists, type Settled, settleLock } from "./answers.ts";
import { type Document, readDocuments } from "./document.ts";
import { Journal } from "./journal.ts";
import { currentPeople } from "./pending.ts";
import type { People } from "./people.ts";
import { type Plan, planDocuments } from "./plan.ts";
import { listsOf, type Options, openProject, type Project } from "./project.ts";
import { remarksOn } from "./remarks.ts";
import { type FileResult, resultOf } from "./result.ts";

export interface UpdateResult {
  files: FileResult[];
  /** Whether `.mdauthors.lock` was written. */
  lockChanged: boolean;
  warnings: string[];
}

/** Brings the lists up to date. It may ask the forge. */
export async function update(options: Options = {}): Promise<UpdateResult> {
  const { reporter, warnings } = collectWarnings(options.reporter);
  const project = await openProject({ ...options, reporter });
  const { people, documents } = await survey(project);
  const fresh = await answersForLists(project, people, options.refresh);
  const planned = await planLists(project, { people, documents, fresh, overrule: options.refresh });
  return { ...writeLists(project, planned), warnings };
}

/** The people and the documents of a project as they are. */
export async function survey(project: Project): Promise<{ people: People; documents: Document[] }> {
  // A file that cannot be read is reported before a long walk.
  await Promise.all(project.files.map(({ path }) => project.tree.read(path, LIMITS.document)));
  const people = await currentPeople(project);
  return { people, documents: await readDocuments(project, people) };
}

/** A survey, and the answers that are to go into the lock. */
interface Work {
  people: People;
  documents: readonly Document[];
  fresh: Answers;
  overrule?: boolean | undefined;
}

export function settleAndWarn(project: Project, work: Work): Settled {
  const { reporter } = project;
  // With less in view, we cannot tell which lines are needed.
  const lists = project.isWhole && !work.people.shallow ? listsOf(project) : [];
  const forgetFor = lists.filter(({ source }) => source === "git");
  const settled = settleLock(work.people, work.fresh, { ...work, forgetFor });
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
export interface Planned extends Settled {
  plans: Plan[];
}

export async function planLists(project: Project, work: Work): Promise<Planned> {
  const settled = settleAndWarn(project, work);
  return { ...settled, plans: await planDocuments(work.documents, settled.people) };
}

export function writeLists(project: Project, planned: Planned): Omit<UpdateResult, "warnings"> {
  const { repo, reporter } = project;
  const { people, lock } = planned;
  const plans = planned.plans.filter((plan) => isOnDisk(project, plan));
  warnAbout(plans, people, reporter);

  const changed = plans.filter((plan) => plan.changed);
  const changes: FileChange[] = lock ? [lock, ...changed] : changed;
  new Journal(repo).record(plans);
  sweepTemps(repo.stateDir);
  writeChanges(repo, changes);
  return { files: plans.map(resultOf), lockChanged: lock !== undefined };
}

/** For a command that someone has run, who can then look at the lists. */
export function warnAbout(plans: readonly Plan[], people: People, reporter: Reporter): void {
  warnOfFaults(plans, people, reporter);
  for (const remark of unique(plans.flatMap((plan) => remarksOn(plan, people))))
    reporter.warn(remark);
}

export function warnOfFaults(plans: readonly Plan[], people: People, reporter: Reporter): void {
  for (const problem of people.problems(plans.flatMap(({ document }) => document.file.lists)))
    reporter.warn(problem);
  for (const { path, changes } of plans) {
    if (!changes.some((change) => change.keptFilled)) continue;
    reporter.warn(
      `found nobody to list, so ${path} is left as it is. Check "ignore" and "paths", and that this branch has commits.`,
    );
  }
}

export function collectWarnings(inner = silent): { reporter: Reporter; warnings: string[] } {
  const warnings: string[] = [];
  const reporter: Reporter = {
    info: (message) => inner.info(message),
    debug: (message) => inner.debug(message),
    progress: (message, ifInterrupted) => inner.progress(message, ifInterrupted),
    warn(message) {
      warnings.push(message);
      inner.warn(message);
    },
  };
  return { reporter, warnings };
}

/** In a sparse checkout, a list can be read from the staging area but has no file to write. */
export function isOnDisk({ repo, reporter }: Project, { path, before, changed }: Plan): boolean {
  if (!changed || !before || existsSync(join(repo.root, path))) return true;
  reporter.warn(`${path} is stale, but outside the sparse checkout. The next commit updates it.`);
  return false;
}
