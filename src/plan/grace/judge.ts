/** `check --grace`: what commits have changed lately may wait. What was done to files may not. */

import { distanceFrom, tipsOf } from "../../git/branches.ts";
import { type RecentHistory, readRecentHistory } from "../../history/recent-history.ts";
import { matchEntries } from "../../matching/match.ts";
import type { Person } from "../../people/select.ts";
import { isOnOtherBranch, listBranches } from "../../project/branch.ts";
import { derive } from "../../project/derived.ts";
import { type Document, textWith } from "../../project/document.ts";
import { currentCommits, type People } from "../../project/people.ts";
import { historyNeeds, type Project } from "../../project/project.ts";
import { isList } from "../../targets/target.ts";
import { orOnUserError, UserError } from "../../util/errors.ts";
import { counted, someNames } from "../../util/text/lines.ts";
import { ADD_ONLY } from "../add-only.ts";
import type { Plan } from "../plan.ts";
import { lastChangeOf, readRewrite, wasCurrentAt } from "./last-change.ts";
import { type Case, commitsOf, fits, fitsFork, historyAt, peopleWithEntry } from "./states.ts";

const DAY_SECONDS = 24 * 60 * 60;
const UNEXPLAINED =
  "no recent commit explains the difference: the list was edited, or does not reflect the mailmap, lock or configuration";
const OUT_OF_STEP = "it lacks people whom its data has";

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

/** For each stale plan that the grace does not forgive, why not. */
export async function objectionsTo(
  plans: readonly Plan[],
  { project, people, days }: { project: Project; people: People; days: number },
): Promise<Map<Plan, string>> {
  const stale = plans.filter(({ changed }) => changed);
  const objections = new Map(stale.map((plan) => [plan, UNEXPLAINED]));
  if (stale.length === 0 || !project.repo.head) return objections;
  const recent = await readRecent(project, days);
  const now = people.with({ history: historyAt(recent, 0) });
  for (const plan of stale) {
    const { document, changes } = plan;
    // Such as conflict markers, or the blank lines around a list.
    if (textWith(document, document.blocks) !== document.text) continue;
    let objection: string | undefined;
    for (const [at, list] of document.blocks.entries()) {
      if (objection || changes[at]?.block.print() === list.print()) continue;
      if (!isList(list)) {
        objection = isInStep(document) ? undefined : OUT_OF_STEP;
        continue;
      }
      const change = await lastChangeOf(project.repo, { list, document, people }, recent);
      const isAddOnly = changes[at]?.addOnly !== undefined;
      const given = { list, isAddOnly, people: now, recent, change };
      objection = await objectionTo(project, given, days);
    }
    if (objection) objections.set(plan, objection);
    else objections.delete(plan);
  }
  for (const plan of stale.filter((it) => !objections.has(it))) {
    const source = stale.find(({ path }) => path === plan.document.sourceList?.config.path);
    const objection = source && objections.get(source);
    if (objection) objections.set(plan, objection);
  }
  return objections;
}

/** Whether a derived file shows all that its source list has now, and so only waits along with it. */
function isInStep({ file, blocks, sourceList }: Document): boolean {
  return derive(file, blocks, sourceList).every(({ source }, at) => source === blocks[at]?.source);
}

/** Work that has not reached the branch that keeps the lists has not begun to wait. */
async function readRecent(project: Project, days: number): Promise<RecentHistory> {
  const { repo, settings } = project;
  const kept = (await isOnOtherBranch(project)) ? await tipsOf(repo, listBranches(settings)) : [];
  const { ahead = 0, isBehind = false } = kept.length > 0 ? await distanceFrom(repo, kept) : {};
  // A branch that is behind cannot know who has been listed since it forked.
  const recency = { seconds: days * DAY_SECONDS, unmerged: ahead, now: isBehind ? ahead : 0 };
  return readRecentHistory(repo, { ...currentCommits(repo), ...historyNeeds(project) }, recency);
}

async function objectionTo(
  { repo }: Project,
  given: Case,
  days: number,
): Promise<string | undefined> {
  const { list, people, recent, change } = given;
  const id = recent.steps[change.at]?.id;
  if (fits(given, historyAt(recent, change.at))) return undefined;

  const everyone = people.listed(list.config);
  // A full list has no room for those who have moved up.
  const isFull = list.config.limit > 0 && list.entries.length >= list.config.limit;
  const missing = isFull ? [] : matchEntries(list, everyone).missing;
  const hadEntry = new Set(change.before ? peopleWithEntry(change.before, everyone) : []);
  const struck = missing.filter((person) => hadEntry.has(person));
  if (struck.length > 0) return `the entry of ${namesOf(struck)} was taken out or replaced`;
  const overdue = overdueAmong(missing, given);
  if (overdue.length > 0)
    return `${namesOf(overdue)} should have been listed over ${counted(days, "day")} ago`;

  if (id === undefined) return UNEXPLAINED;
  // A list that was right when it was committed has come from no earlier state.
  if (id && (await orOnUserError(() => wasCurrentAt(repo, id, list.config.path), false)))
    return UNEXPLAINED;
  const rewrite = id ? await readRewrite(repo, id) : undefined;
  return fitsFork(given, rewrite) ? undefined : UNEXPLAINED;
}

function overdueAmong(missing: readonly Person[], { list, people, recent }: Case): Person[] {
  // Someone whose login has only just become known could not have been listed before.
  const listedEarlier = people.with({ history: recent.older }).listed(list.config);
  const early = listedEarlier.filter((person) => !list.obstacleFor?.(person));
  const commits = new Set(early.flatMap(commitsOf));
  return missing.filter((person) => commitsOf(person).some((group) => commits.has(group)));
}

function namesOf(people: readonly Person[]): string {
  return someNames(people.map(({ name }) => name));
}
