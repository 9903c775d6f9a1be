/** Whether a list is what `update` writes, from today's files, for an earlier state of history. */

import type { RecentHistory } from "../../history/recent-history.ts";
import { type CommitGroup, groupOfOne, PENDING_DEPTH } from "../../history/tally.ts";
import type { Entry } from "../../matching/entry.ts";
import { matchEntries } from "../../matching/match.ts";
import type { Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import type { List } from "../../targets/target.ts";
import { formatIdentity } from "../../util/text/identity.ts";
import type { LastChange, Making } from "./last-change.ts";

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
export function fitsFork(given: Case, making: Making | undefined): boolean {
  const { list, recent, change } = given;
  const { steps, base } = recent;
  const forks = [...steps.keys()]
    .filter(
      (at) =>
        at === change.at || (at > change.at && (hasCounts(list) || steps[at]?.hasFirstCommit)),
    )
    .map((at) => at + 1)
    .filter((fork) => fork < steps.length || base);
  const latecomers = listedLatecomers(given);
  return forks.slice(0, MOST_STATES).some((fork) => {
    const history = historyAt(recent, fork);
    const known = latecomers.filter(({ since }) => since < fork).flatMap(({ made }) => made);
    if (fits(given, [...history, ...known])) return true;
    return making?.isRemade === true && fitsButForItsMakers(given, [...history, ...known], making);
  });
}

function hasCounts({ showsCounts, config }: List): boolean {
  return (
    showsCounts || config.sort === "commits" || config.minCommits > 1 || config.filter !== null
  );
}

/** Recent people whom the list has: where they came, and their commits up to its last change. */
function listedLatecomers({
  list,
  people,
  recent,
  change,
}: Case): { since: number; made: CommitGroup[] }[] {
  const places = new Map(
    recent.steps.flatMap(({ groups }, at) => groups.map((each) => [each, at] as const)),
  );
  const placeOf = (each: CommitGroup): number => places.get(each) ?? Infinity;
  const everyone = people.listed(list.config);
  const missing = new Set(matchEntries(list, everyone).missing);
  return everyone
    .filter((person) => !missing.has(person))
    .map(contributionsOf)
    .map((all) => ({
      since: all.reduce((most, each) => Math.max(most, placeOf(each)), 0),
      made: all.filter((each) => placeOf(each) >= change.at),
    }));
}

/**
 * A squash or rebase has replaced the commits that the list was made with. So the entries of their
 * authors may have other numbers and places, and one may have the name from before the button.
 */
function fitsButForItsMakers(given: Case, rest: readonly CommitGroup[], making: Making): boolean {
  const { list, people, recent, change } = given;
  const last = { id: "", time: Number.MAX_SAFE_INTEGER, depth: PENDING_DEPTH, day: 0 };
  const own = new Set([
    ...madeTogether(recent, change.at),
    ...making.coAuthors.map((identity) => groupOfOne([identity], last)),
  ]);
  const others = rest.filter((each) => !own.has(each));
  const listed = people.with({ history: [...others, ...own] }).listed(list.config);
  const makers = listed.filter((person) =>
    contributionsOf(person)[hasCounts(list) ? "some" : "every"]((each) => own.has(each)),
  );
  const expected = list.withSource("").withPeople(listed);
  const isEditedAround =
    isSame(list.entries, expected.entries) || list.withEntries(list.entries).source !== list.source;
  if (given.isAddOnly || isEditedAround) return false;

  const [has, wants] = [entriesBut(list, makers), entriesBut(expected, makers)];
  if (isSame(has, wants)) return true;
  const { renamed } = making;
  const isAuthor = (identity: CommitGroup["identities"][0]): boolean =>
    renamed !== undefined && formatIdentity(identity) === formatIdentity(renamed);
  const author = makers.filter(({ aliases }) => aliases.some(({ raw }) => isAuthor(raw)));
  const lacksEntry = author.length > 0 && entriesBut(list, author).length === list.entries.length;
  if (!lacksEntry || others.some(({ identities }) => identities.some(isAuthor))) return false;
  const extra = has.findIndex(({ key }, at) => key !== wants[at]?.key);
  return extra >= 0 && isSame(has.toSpliced(extra, 1), wants);
}

/** The commits that came with an arrival, and those below it that one rebase has dated alike. */
function madeTogether({ steps }: RecentHistory, at: number): CommitGroup[] {
  const [own = [], ...below] = steps.slice(at).map(({ groups }) => groups);
  const time = own[0]?.first.time ?? 0;
  const end = below.findIndex(
    ([tip]) => !tip || tip.merge || time - tip.first.time > REBASE_SECONDS,
  );
  return [own, ...below.slice(0, own[0]?.merge ? 0 : Math.max(end, 0))].flat();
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

function contributionsOf({ aliases }: Person): CommitGroup[] {
  return [...new Set(aliases.flatMap(({ groups }) => groups))];
}
