/** Whether a list is what `update` writes, from today's files, for an earlier state of history. */

import type { RecentHistory } from "../../history/recent-history.ts";
import { type CommitGroup, groupOfOne, PENDING_DEPTH } from "../../history/tally.ts";
import type { Entry } from "../../matching/entry.ts";
import { matchEntries } from "../../matching/match.ts";
import type { Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { List } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";
import { formatIdentity, type Identity } from "../../util/text/identity.ts";
import type { LastChange, Rewrite } from "./last-change.ts";

// Each state costs a merge of all people. Only a list with counts has this many.
const MOST_STATES = 300;
const REBASE_SECONDS = 5;

/** A stale list, and all that is known of it. */
export interface Case {
  list: List;
  isAddOnly: boolean;
  /** With the history of `recent`, in the same objects. */
  people: People;
  recent: RecentHistory;
  change: LastChange;
}

/** History up to and with the arrival at this place. */
export function historyAt({ steps, older }: RecentHistory, at: number): CommitGroup[] {
  return [...older, ...steps.slice(at).flatMap(({ groups }) => groups)];
}

export function fits({ list, isAddOnly, people }: Case, history: readonly CommitGroup[]): boolean {
  const listed = people.with({ history }).listed(list.config);
  if (isAddOnly) return matchEntries(list, listed).missing.length === 0;
  return list.readsAs(list.withSource("").withPeople(listed));
}

/**
 * For a list that was made on another branch, or carried onto later commits: it knows the history
 * up to where it forked, and of the people who came since only those that it has.
 */
export function fitsFork(given: Case, rewrite: Rewrite | undefined): boolean {
  const { list, people, recent, change } = given;
  const { steps, base } = recent;
  const matters = (at: number): boolean => hasCounts(list) || steps[at]?.hasFirstCommit === true;
  const forks = [...steps.keys()]
    .filter((at) => at === change.at || (at > change.at && matters(at)))
    .map((at) => at + 1)
    .filter((fork) => fork < steps.length || base);
  const stepByCommit = new Map<CommitGroup, number>();
  for (const [at, { groups }] of steps.entries())
    for (const group of groups) stepByCommit.set(group, at);
  const stepOf = (group: CommitGroup): number => stepByCommit.get(group) ?? Infinity;
  const commitsByPerson = peopleWithEntry(list, people.listed(list.config)).map(commitsOf);
  return forks.slice(0, MOST_STATES).some((fork) => {
    const sinceFork = commitsByPerson.filter((own) => own.every((it) => stepOf(it) < fork));
    const known = sinceFork.flat().filter((group) => stepOf(group) >= change.at);
    const history = [...historyAt(recent, fork), ...known];
    return fits(given, history) || (rewrite && fitsButForItsMakers(given, history, rewrite));
  });
}

function hasCounts({ showsCounts, config }: List): boolean {
  const { sort, minCommits, filter } = config;
  return showsCounts || sort === "commits" || minCommits > 1 || filter !== null;
}

/** The people of `everyone` whom a list does not lack. */
export function peopleWithEntry(list: List, everyone: readonly Person[]): Person[] {
  const missing = new Set(matchEntries(list, everyone).missing);
  return everyone.filter((person) => !missing.has(person));
}

/**
 * A squash or rebase has replaced the commits that the list was made with. So the entries of their
 * authors may have other numbers and places, and one may have the name from before the button.
 */
function fitsButForItsMakers(given: Case, rest: readonly CommitGroup[], rewrite: Rewrite): boolean {
  const { list, people, recent, change } = given;
  const last = { id: "", time: Number.MAX_SAFE_INTEGER, depth: PENDING_DEPTH, day: 0 };
  const own = new Set([
    ...madeTogether(recent, change.at),
    ...rewrite.coAuthors.map((identity) => groupOfOne([identity], last)),
  ]);
  const others = rest.filter((each) => !own.has(each));
  const listed = people.with({ history: [...others, ...own] }).listed(list.config);
  const isOwn = (group: CommitGroup): boolean => own.has(group);
  const makers = listed.filter((person) =>
    hasCounts(list) ? commitsOf(person).some(isOwn) : commitsOf(person).every(isOwn),
  );
  const expected = list.withSource("").withPeople(listed);
  const isEditedAround =
    isSame(list.entries, expected.entries) || list.withEntries(list.entries).source !== list.source;
  if (given.isAddOnly || isEditedAround) return false;

  const [has, wants] = [entriesBut(list, makers), entriesBut(expected, makers)];
  if (isSame(has, wants)) return true;
  const { renamedAuthor } = rewrite;
  const isAuthor = (identity: Identity): boolean =>
    renamedAuthor !== undefined && formatIdentity(identity) === formatIdentity(renamedAuthor);
  const author = makers.filter(({ aliases }) => aliases.some(({ raw }) => isAuthor(raw)));
  const lacksEntry = author.length > 0 && entriesBut(list, author).length === list.entries.length;
  if (!lacksEntry || others.some(({ identities }) => identities.some(isAuthor))) return false;
  const extra = has.findIndex(({ key }, at) => key !== wants[at]?.key);
  return extra >= 0 && isSame(has.toSpliced(extra, 1), wants);
}

/** The commits that came with an arrival, and those below it that one rebase has dated alike. */
function madeTogether({ steps }: RecentHistory, at: number): CommitGroup[] {
  const [own = [], ...below] = steps.slice(at).map(({ groups }) => groups);
  if (own[0]?.merge) return own;
  const earliest = (own[0]?.first.time ?? 0) - REBASE_SECONDS;
  const end = below.findIndex(([tip]) => !tip || tip.merge || tip.first.time < earliest);
  return [own, ...below.slice(0, Math.max(end, 0))].flat();
}

/** The entries that are not, numbers aside, exactly what these people get. */
function entriesBut(list: List, people: readonly Person[]): Entry[] {
  const { unmatchedEntries, edited } = matchEntries(list, people);
  const kept = new Set([...unmatchedEntries, ...[...edited.values()].flat()]);
  return list.entries.filter((entry) => kept.has(entry));
}

function isSame(a: readonly Entry[], b: readonly Entry[]): boolean {
  return a.length === b.length && a.every(({ key }, at) => key === b[at]?.key);
}

export function commitsOf({ aliases }: Person): CommitGroup[] {
  return unique(aliases.flatMap(({ groups }) => groups));
}
