import { UserError } from "../errors.ts";
import { exportedAuthor, pendingCommit } from "../git/pending.ts";
import { Staging } from "../git/staging.ts";
import { diffOf } from "./diff.ts";
import type { Document } from "./document.ts";
import { assertCanJudge, objectionsTo } from "./grace/judge.ts";
import { peopleWithPending } from "./pending.ts";
import type { People } from "./people.ts";
import { type Plan, planDocuments } from "./plan.ts";
import { type Options, openProject, type Project } from "./project.ts";
import { type FileResult, resultOf } from "./result.ts";
import { collectWarnings, survey, warnAbout } from "./update.ts";

export interface CheckOptions extends Options {
  /** Forgive what commits have changed in this many days before HEAD. */
  grace?: number | undefined;
}

export interface CheckedFile extends FileResult {
  /** What `update` would change, as a unified diff; empty if the file is current. */
  diff: string;
  /** It would change, but only as `grace` forgives. */
  forgiven: boolean;
  /** Why `grace` does not forgive it. */
  objection?: string;
}

export interface CheckResult {
  /** Whether every list is current or forgiven. */
  ok: boolean;
  files: CheckedFile[];
  /** How many commits the lists were compared with. */
  commits: number;
  warnings: string[];
}

/** The lists beside what `update` would write. */
export interface Comparison {
  project: Project;
  people: People;
  plans: readonly Plan[];
  grace: number | undefined;
  warnings: string[];
}

/** Compares the lists with what `update` would write, without network or user cache. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  return judge(await compare(options));
}

export async function compare({ grace, ...options }: CheckOptions): Promise<Comparison> {
  const { reporter, warnings } = collectWarnings(options.reporter);
  const project = await openProject({ ...options, reporter });
  if (grace !== undefined) assertCanJudge(project, grace);
  const { people, documents } = await survey(project);
  let plans = await planDocuments(documents, people);
  if (plans.some((plan) => plan.changed))
    plans = (await currentWithPending(project, documents)) ?? plans;
  warnAbout(plans, people, reporter);
  return { project, people, plans, grace, warnings };
}

export async function judge(comparison: Comparison): Promise<CheckResult> {
  const { project, people, plans, grace, warnings } = comparison;
  const objections =
    grace === undefined ? undefined : await objectionsTo(plans, { project, people, days: grace });
  const files = plans.map((plan): CheckedFile => {
    const objection = objections?.get(plan);
    const forgiven = plan.changed && objections !== undefined && !objection;
    return { ...resultOf(plan), diff: diffOf(plan), forgiven, ...(objection && { objection }) };
  });
  const commits = people.inputs.history.reduce((sum, each) => sum + each.commits, 0);
  return { ok: files.every((file) => !file.changed || file.forgiven), files, commits, warnings };
}

/** False also in a clone that lacks what it takes to tell. */
export async function passesWithGrace(
  { project, people, plans }: Comparison,
  days: number,
): Promise<boolean> {
  try {
    assertCanJudge(project, days);
    return (await objectionsTo(plans, { project, people, days })).size === 0;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** Inside `git commit`, a list that already has that commit's author is right too. */
async function currentWithPending(
  project: Project,
  documents: readonly Document[],
): Promise<Plan[] | undefined> {
  const exported = exportedAuthor();
  if (!exported || !process.env.GIT_INDEX_FILE) return undefined;
  const pending = await pendingCommit(project.repo, exported);
  const peopleFor = await peopleWithPending(project, pending);
  const people = peopleFor(await new Staging(project.repo).changedSince(pending.parent));
  const plans = await planDocuments(documents, people);
  return plans.some((plan) => plan.changed) ? undefined : plans;
}
