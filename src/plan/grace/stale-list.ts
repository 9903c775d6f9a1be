/** Forgives a stale list if `update`, with today's files, would write it for a recent history. */

import type { Repository } from "../../git/repository.ts";
import type { RecentHistory } from "../../history/recent-history.ts";
import { type CommitGroup, groupOfOne, PENDING_DEPTH } from "../../history/tally.ts";
import type { Entry } from "../../matching/entry.ts";
import { matchEntries } from "../../matching/match.ts";
import type { Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { List } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";
import { orOnUserError } from "../../util/errors.ts";
import { formatIdentity, type Identity } from "../../util/text/identity.ts";
import { counted, someNames } from "../../util/text/lines.ts";
import { type LastChange, type Rewrite, readRewrite, wasCurrentAt } from "./last-change.ts";

export const UNEXPLAINED =
  "no recent commit explains the difference: the list was edited, or does not reflect the mailmap, lock or configuration";
// Each fork that is tried joins all aliases again. Only a list with counts has this many.
const MAX_FORKS = 300;
// Commits whose committer dates are at most this far apart are taken to come from one rebase.
const REBASE_SECONDS = 5;

interface StaleList {
  list: List;
  isAddOnly: boolean;
  /** The people of `recent`, made from its own commit groups so that those can be compared. */
  people: People;
  recent: RecentHistory;
  change: LastChange;
}

export async function whyNotForgiven(
  repo: Repository,
  stale: StaleList,
  days: number,
): Promise<string | undefined> {
  const { list, people, recent, change } = stale;
  const id = recent.steps[change.at]?.id;
  if (matchesHistory(stale, historyAt(recent, change.at))) return undefined;

  const everyone = people.listed(list.config);
  // A list at its `limit` has no room for people who have moved up, so they are not missing.
  const isFull = list.config.limit > 0 && list.entries.length >= list.config.limit;
  const missing = isFull ? [] : matchEntries(list, everyone).missing;
  const hadEntry = new Set(change.before ? peopleWithEntry(change.before, everyone) : []);
  const removed = missing.filter((person) => hadEntry.has(person));
  if (removed.length > 0) return `the entry of ${namesOf(removed)} was taken out or replaced`;
  const overdue = overdueAmong(missing, stale);
  if (overdue.length > 0)
    return `${namesOf(overdue)} should have been listed over ${counted(days, "day")} ago`;

  if (id === undefined) return UNEXPLAINED;
  // If the list was current when committed, no fork explains it: the mailmap, lock or configuration
  // has changed since.
  if (id && (await orOnUserError(() => wasCurrentAt(repo, id, list.config.path), false)))
    return UNEXPLAINED;
  const rewrite = id ? await readRewrite(repo, id) : undefined;
  return matchesForkedHistory(stale, rewrite) ? undefined : UNEXPLAINED;
}

function overdueAmong(missing: readonly Person[], { list, people, recent }: StaleList): Person[] {
  // Someone whose login has only just become known could not have been listed before.
  const listedEarlier = people.with({ history: recent.older }).listed(list.config);
  const early = listedEarlier.filter((person) => !list.obstacleFor?.(person));
  const commits = new Set(early.flatMap(commitsOf));
  return missing.filter((person) => commitsOf(person).some((group) => commits.has(group)));
}

function namesOf(people: readonly Person[]): string {
  return someNames(people.map(({ name }) => name));
}

/** The history up to and including the step at index `at`. Index 0 is the newest step. */
export function historyAt({ steps, older }: RecentHistory, at: number): CommitGroup[] {
  return [...older, ...steps.slice(at).flatMap(({ groups }) => groups)];
}

function matchesHistory(stale: StaleList, history: readonly CommitGroup[]): boolean {
  const { list, isAddOnly, people } = stale;
  const listed = people.with({ history }).listed(list.config);
  if (isAddOnly) return matchEntries(list, listed).missing.length === 0;
  return list.readsAs(list.withSource("").withPeople(listed));
}

/**
 * A list that was made on another branch, or rebased, reflects the history up to its fork, plus the
 * newcomers since then who are in the list. This tries each recent step as that fork.
 */
function matchesForkedHistory(stale: StaleList, rewrite: Rewrite | undefined): boolean {
  const { list, people, recent, change } = stale;
  const { steps, base } = recent;
  const matters = (at: number): boolean =>
    dependsOnCounts(list) || steps[at]?.hasFirstCommit === true;
  const forks = [...steps.keys()]
    .filter((at) => at === change.at || (at > change.at && matters(at)))
    .map((at) => at + 1)
    .filter((fork) => fork < steps.length || base);
  const stepByCommit = new Map<CommitGroup, number>();
  for (const [at, { groups }] of steps.entries())
    for (const group of groups) stepByCommit.set(group, at);
  const stepOf = (group: CommitGroup): number => stepByCommit.get(group) ?? Infinity;
  const commitsByPerson = peopleWithEntry(list, people.listed(list.config)).map(commitsOf);
  return forks.slice(0, MAX_FORKS).some((fork) => {
    const sinceFork = commitsByPerson.filter((own) => own.every((it) => stepOf(it) < fork));
    const known = sinceFork.flat().filter((group) => stepOf(group) >= change.at);
    const history = [...historyAt(recent, fork), ...known];
    return matchesHistory(stale, history) || (rewrite && matchesRewrite(stale, history, rewrite));
  });
}

function dependsOnCounts({ showsCounts, config }: List): boolean {
  const { sort, minCommits, filter } = config;
  return showsCounts || sort === "commits" || minCommits > 1 || filter !== null;
}

/** The people of `everyone` whom a list does not lack. */
function peopleWithEntry(list: List, everyone: readonly Person[]): Person[] {
  const missing = new Set(matchEntries(list, everyone).missing);
  return everyone.filter((person) => !missing.has(person));
}

/**
 * A squash or rebase has replaced the commits from which the list was made. Their authors' entries
 * may therefore have other counts and places, and one entry may have its author's earlier name.
 */
function matchesRewrite(stale: StaleList, history: CommitGroup[], rewrite: Rewrite): boolean {
  const { list, people, recent, change } = stale;
  const last = { id: "", time: Number.MAX_SAFE_INTEGER, depth: PENDING_DEPTH, day: 0 };
  const own = new Set([
    ...commitsRewrittenWith(recent, change.at),
    ...rewrite.coAuthors.map((identity) => groupOfOne([identity], last)),
  ]);
  const others = history.filter((group) => !own.has(group));
  const listed = people.with({ history: [...others, ...own] }).listed(list.config);
  const isOwn = (group: CommitGroup): boolean => own.has(group);
  const authors = listed.filter((person) =>
    dependsOnCounts(list) ? commitsOf(person).some(isOwn) : commitsOf(person).every(isOwn),
  );
  const expected = list.withSource("").withPeople(listed);
  if (stale.isAddOnly || sameKeys(list.entries, expected.entries)) return false;
  // A rewrite explains only differences in the entries, and none in the text around them.
  if (list.withEntries(list.entries).source !== list.source) return false;

  const [actual, wanted] = [entriesExcept(list, authors), entriesExcept(expected, authors)];
  if (sameKeys(actual, wanted)) return true;
  // One extra entry is allowed, for a renamed author who is new and has no entry of their own.
  if (!rewrite.renamedAuthor) return false;
  const renamed = formatIdentity(rewrite.renamedAuthor);
  const isAuthor = (identity: Identity): boolean => formatIdentity(identity) === renamed;
  const author = authors.filter(({ aliases }) => aliases.some(({ raw }) => isAuthor(raw)));
  if (author.length === 0 || entriesExcept(list, author).length < list.entries.length) return false;
  if (others.some(({ identities }) => identities.some(isAuthor))) return false;
  const extra = actual.findIndex(({ key }, at) => key !== wanted[at]?.key);
  return extra >= 0 && sameKeys(actual.toSpliced(extra, 1), wanted);
}

/** The commits of a step, and of the steps below it that were committed by the same rebase. */
function commitsRewrittenWith({ steps }: RecentHistory, at: number): CommitGroup[] {
  const [own = [], ...below] = steps.slice(at).map(({ groups }) => groups);
  if (own[0]?.merge) return own;
  const earliest = (own[0]?.first.time ?? 0) - REBASE_SECONDS;
  const end = below.findIndex(([tip]) => !tip || tip.merge || tip.first.time < earliest);
  return [own, ...below.slice(0, Math.max(end, 0))].flat();
}

/** The list's entries, without those that are exactly what `people` would get, numbers aside. */
function entriesExcept(list: List, people: readonly Person[]): Entry[] {
  const { unmatchedEntries, edited } = matchEntries(list, people);
  const kept = new Set([...unmatchedEntries, ...[...edited.values()].flat()]);
  return list.entries.filter((entry) => kept.has(entry));
}

function sameKeys(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every(({ key }, at) => key === b[at]?.key);
}

function commitsOf({ aliases }: Person): CommitGroup[] {
  return unique(aliases.flatMap(({ groups }) => groups));
}
