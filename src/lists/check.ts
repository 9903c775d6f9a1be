import { exportedAuthor, pendingCommit } from "../git/pending.ts";
import { Staging } from "../git/staging.ts";
import { diffOf } from "./diff.ts";
import { censusWithPending, changedPaths } from "./pending.ts";
import { type Plan, planCopy } from "./plan.ts";
import { type Options, openProject, type Project } from "./project.ts";
import { type FileResult, resultOf } from "./result.ts";
import type { Copy } from "./slots.ts";
import { collectWarnings, survey, warnAbout } from "./update.ts";

export interface CheckedFile extends FileResult {
  /** What `update` would change, as a unified diff; empty if the file is current. */
  diff: string;
}

export interface CheckResult {
  /** Whether every list is current. */
  ok: boolean;
  files: CheckedFile[];
  warnings: string[];
}

/** Compares the lists with what `update` would write, without network or user cache. */
export async function check(options: Options = {}): Promise<CheckResult> {
  const { reporter, warnings } = collectWarnings(options.reporter);
  const project = await openProject({ ...options, reporter });
  const { census, copies } = await survey(project);
  let plans = copies.map((copy) => planCopy(copy, census));
  if (plans.some((plan) => plan.changed))
    plans = (await currentWithPending(project, copies)) ?? plans;
  warnAbout(plans, census, reporter);
  const files = plans.map((plan) => ({
    ...resultOf(plan),
    diff: plan.changed ? diffOf(plan) : "",
  }));
  return { ok: files.every((file) => !file.changed), files, warnings };
}

/** Inside `git commit`, a list that already has that commit's author is right too. */
async function currentWithPending(
  project: Project,
  copies: readonly Copy[],
): Promise<Plan[] | undefined> {
  const exported = exportedAuthor();
  if (!exported || !process.env.GIT_INDEX_FILE) return undefined;
  const pending = await pendingCommit(project.repo, exported);
  const censusFor = await censusWithPending(project, pending);
  const census = censusFor(await changedPaths(project, pending, new Staging(project.repo)));
  const plans = copies.map((copy) => planCopy(copy, census));
  return plans.some((plan) => plan.changed) ? undefined : plans;
}
