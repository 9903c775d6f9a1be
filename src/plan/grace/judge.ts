/** `check --grace` forgives a list that lags behind recent commits, and no other difference. */

import { distanceFrom, tipsOf } from "../../git/branches.ts";
import { type RecentHistory, readRecentHistory } from "../../history/recent-history.ts";
import { isOnOtherBranch, listBranches } from "../../project/branch.ts";
import { derive } from "../../project/derived.ts";
import { type Document, textWith } from "../../project/document.ts";
import { currentCommits, type People } from "../../project/people.ts";
import { historyNeeds, type Project } from "../../project/project.ts";
import { isList } from "../../targets/target.ts";
import { UserError } from "../../util/errors.ts";
import { ADD_ONLY } from "../add-only.ts";
import type { Plan } from "../plan.ts";
import { lastChangeOf } from "./last-change.ts";
import { historyAt, UNEXPLAINED, whyNotForgiven } from "./stale-list.ts";

const DAY_SECONDS = 24 * 60 * 60;
const DIFFERS_FROM_SOURCE = "it lacks people whom its data has";

export function assertCanJudge({ repo }: Project, days: unknown): void {
  if (!Number.isSafeInteger(days) || (days as number) < 0) {
    throw new UserError(`--grace must be a whole number of days, not ${JSON.stringify(days)}.`, {
      hint: "Write it as in `--grace 30`.",
    });
  }
  if (repo.shallow.length === 0) return;
  throw new UserError("a shallow clone cannot tell how long anyone has waited.", {
    hint: ADD_ONLY.shallow.fix,
  });
}

/** The stale plans that a grace period of `days` does not forgive, each with the reason. */
export async function objectionsTo(
  { project, people, plans }: { project: Project; people: People; plans: readonly Plan[] },
  days: number,
): Promise<Map<Plan, string>> {
  const stalePlans = plans.filter(({ changed }) => changed);
  const objections = new Map(stalePlans.map((plan) => [plan, UNEXPLAINED]));
  if (stalePlans.length === 0 || !project.repo.head) return objections;
  const recent = await readRecent(project, days);
  const recentPeople = people.with({ history: historyAt(recent, 0) });
  for (const plan of stalePlans) {
    const { document, changes } = plan;
    // No commit explains a difference such as conflict markers or the blank lines around a list.
    if (textWith(document, document.blocks) !== document.text) continue;
    let objection: string | undefined;
    for (const [at, list] of document.blocks.entries()) {
      if (objection || changes[at]?.block.print() === list.print()) continue;
      if (!isList(list)) {
        objection = matchesSource(document) ? undefined : DIFFERS_FROM_SOURCE;
        continue;
      }
      const change = await lastChangeOf(project.repo, { list, document, people }, recent);
      const isAddOnly = changes[at]?.addOnly !== undefined;
      const stale = { list, isAddOnly, people: recentPeople, recent, change };
      objection = await whyNotForgiven(project.repo, stale, days);
    }
    if (objection) objections.set(plan, objection);
    else objections.delete(plan);
  }
  // A derived file is forgiven only if the list that it shows is forgiven.
  for (const plan of stalePlans.filter((it) => !objections.has(it))) {
    const source = stalePlans.find(({ path }) => path === plan.document.sourceList?.config.path);
    const objection = source && objections.get(source);
    if (objection) objections.set(plan, objection);
  }
  return objections;
}

/** Whether a derived file matches its source list, so that it is stale only because the list is. */
function matchesSource({ file, blocks, sourceList }: Document): boolean {
  return derive(file, blocks, sourceList).every(({ source }, at) => source === blocks[at]?.source);
}

/** Commits that have not reached the branch that keeps the lists count as recent, however old. */
async function readRecent(project: Project, days: number): Promise<RecentHistory> {
  const { repo, settings } = project;
  const kept = (await isOnOtherBranch(project)) ? await tipsOf(repo, listBranches(settings)) : [];
  const { ahead = 0, isBehind = false } = kept.length > 0 ? await distanceFrom(repo, kept) : {};
  // A branch that is behind cannot know who was listed since, so it is judged as of its fork.
  const recency = { seconds: days * DAY_SECONDS, unmerged: ahead, now: isBehind ? ahead : 0 };
  return readRecentHistory(repo, { ...currentCommits(repo), ...historyNeeds(project) }, recency);
}
