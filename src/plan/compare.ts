import { pendingCommit } from "../git/pending-commit.ts";
import { Staging } from "../git/staging.ts";
import type { Document } from "../project/document.ts";
import { peopleWithPending } from "../project/pending.ts";
import type { People } from "../project/people.ts";
import { historyNeeds, type Options, openProject, type Project } from "../project/project.ts";
import { loadProjectState } from "../project/state.ts";
import { orOnUserError } from "../util/errors.ts";
import { collectWarnings } from "../util/reporter.ts";
import { assertCanJudge, objectionsTo } from "./grace/judge.ts";
import { type Plan, planDocuments } from "./plan.ts";
import { warnAbout } from "./warnings.ts";

/** The lists as they are, compared with what `update` would write. */
export interface Comparison {
  project: Project;
  people: People;
  plans: readonly Plan[];
  /** With a grace period, the stale plans that it does not forgive, each with the reason. */
  objections: Map<Plan, string> | undefined;
  warnings: string[];
}

export async function compare(options: Options, grace?: number): Promise<Comparison> {
  const { reporter, warnings } = collectWarnings(options.reporter);
  const project = await openProject({ ...options, reporter });
  if (grace !== undefined) assertCanJudge(project, grace);
  const { people, documents } = await loadProjectState(project);
  let plans = await planDocuments(documents, people);
  if (plans.some((plan) => plan.changed))
    plans = (await currentWithPending(project, documents)) ?? plans;
  warnAbout(plans, people, reporter);
  const objections =
    grace === undefined ? undefined : await objectionsTo({ project, people, plans }, grace);
  return { project, people, plans, objections, warnings };
}

/** Also returns false in a shallow or partial clone that lacks the history to decide. */
export async function passesWithGrace(comparison: Comparison, days: number): Promise<boolean> {
  if (comparison.people.shallow) return false;
  return (await orOnUserError(() => objectionsTo(comparison, days), undefined))?.size === 0;
}

/** During `git commit`, the plans that count the pending commit, if no list is then stale. */
async function currentWithPending(
  project: Project,
  documents: readonly Document[],
): Promise<Plan[] | undefined> {
  const pending = process.env.GIT_INDEX_FILE ? await pendingCommit(project.repo) : undefined;
  if (!pending) return undefined;
  const staging = new Staging(project.repo);
  const peopleFor = await peopleWithPending(project, pending, staging);
  const hasPaths = historyNeeds(project).paths.length > 0;
  const people = peopleFor(hasPaths ? await staging.changedSince(pending.parent) : []);
  const plans = await planDocuments(documents, people);
  return plans.some((plan) => plan.changed) ? undefined : plans;
}
