/** Splits history into the recent steps of HEAD's first-parent line and everything older. */

import type { Repository } from "../git/repository.ts";
import { Column, type CommitGraph } from "./graph.ts";
import { openHistoryIndex } from "./open-index.ts";
import type { HistoryRequest } from "./read.ts";
import { type CommitGroup, comparePositions, groupAt, groupsIn, tally } from "./tally.ts";

/** A first-parent commit, together with the commits that it merged. */
export interface FirstParentStep {
  /** Empty for the step that stands for the work tree, which holds an unfinished merge. */
  id: string;
  /** One group for each commit, starting with the first-parent commit. */
  groups: CommitGroup[];
  /** Whether the step has the earliest commit of a group, and so can change more than counts. */
  hasFirstCommit: boolean;
}

export interface RecentHistory {
  /** The work tree, then the recent first-parent commits, newest first. */
  steps: FirstParentStep[];
  /** The newest first-parent commit that is not recent. `older` sums up its history. */
  base: string | undefined;
  older: CommitGroup[];
}

export interface Recency {
  seconds: number;
  /** How many of the newest first-parent commits are recent whatever their dates. */
  unmerged: number;
  /** Which first-parent commit's date counts as the present: 0 for HEAD, 1 for its parent. */
  now: number;
}

/** The first of `request.tips` must be HEAD. */
export async function readRecentHistory(
  repo: Repository,
  request: HistoryRequest,
  recency: Recency,
): Promise<RecentHistory> {
  const opening = openHistoryIndex(repo, request);
  const [{ graph }, without] = await Promise.all([opening, request.without]);
  const tips = request.tips.map((id) => graph.row(id));
  const line: number[] = [];
  for (let row = tips[0] ?? -1; row >= 0; row = graph.get(row, Column.Parent) - 1) line.push(row);
  const count = countRecent(graph, line, recency);
  const below = line.slice(count, count + 1);
  const [base] = below.map((row) => graph.id(row));

  const [seen, scratch] = [new Uint8Array(graph.size), new Uint32Array(graph.size)];
  const oldRows = graph.reachableFrom(below, seen);
  const stepOf = (id: string, rows: readonly number[]): FirstParentStep => {
    const reached = graph.reachableFrom(rows, seen, scratch);
    const all = Array.from(reached, (row) => copyGroupAt(graph, row));
    return { id, groups: all.filter(({ first }) => first.id !== without), hasFirstCommit: false };
  };
  const recent = line.slice(0, count).reverse();
  const steps = [...recent.map((row) => stepOf(graph.id(row), [row])), stepOf("", tips)];
  const older = groupsIn(tally(graph, oldRows, { tips: [], scoped: request.paths.length > 0 }));
  markFirstCommits(older, steps);
  return { steps: steps.reverse(), base, older };
}

/** Commits above a recent commit are recent whatever their dates. Future dates are ignored. */
function countRecent(graph: CommitGraph, line: readonly number[], recency: Recency): number {
  const timeAt = (at: number): number => graph.get(line[at] ?? 0, Column.Time);
  const now = timeAt(Math.min(recency.now, line.length - 1));
  const isRecent = (time: number): boolean => time <= now && now - time <= recency.seconds;
  return Math.max(line.findLastIndex((_row, at) => isRecent(timeAt(at))) + 1, recency.unmerged);
}

/** Copies the commit's id out of the graph, because `tally` frees the graph's memory. */
function copyGroupAt(graph: CommitGraph, row: number): CommitGroup {
  const group = groupAt(graph, row, 1);
  const { id, time, depth, day } = group.first;
  return { ...group, first: { id, time, depth, day } };
}

/** `steps` must be oldest first. */
function markFirstCommits(older: readonly CommitGroup[], steps: readonly FirstParentStep[]): void {
  const keyOf = ({ signature, merge, paths }: CommitGroup): string =>
    [signature, merge, ...paths].join("\n");
  const firsts = new Map(older.map((group) => [keyOf(group), group.first]));
  for (const step of steps) {
    for (const group of step.groups) {
      const known = firsts.get(keyOf(group));
      if (known && comparePositions(known, group.first) < 0) continue;
      firsts.set(keyOf(group), group.first);
      step.hasFirstCommit = true;
    }
  }
}
