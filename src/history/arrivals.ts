/** History as it came to HEAD's first-parent line: what is old, and each recent step. */

import type { Repository } from "../git/repository.ts";
import { type CommitGraph, RowPart } from "./graph.ts";
import { openIndex } from "./open-index.ts";
import type { HistoryRequest } from "./read.ts";
import {
  type Contribution,
  compareMoments,
  contributionAt,
  contributionsIn,
  tally,
} from "./tally.ts";

/** A commit on the line, and all that came with it. */
export interface Arrival {
  /** Empty for the work tree, with which an open merge comes. */
  id: string;
  /** One for each commit, its own first. */
  contributions: Contribution[];
  /** Whether it can change more than counts. */
  isNews: boolean;
}

export interface RecentHistory {
  /** The work tree, then the recent commits of the line, newest first. */
  arrivals: Arrival[];
  /** The newest commit of the line that is not recent, and all that it reaches. */
  base: string | undefined;
  older: Contribution[];
}

export interface Recency {
  seconds: number;
  /** How many commits at the top of the line are recent whatever their dates. */
  unmerged: number;
  /** The place on the line, from 0 for HEAD, of the commit whose date counts as now. */
  now: number;
}

/** The first of the request's tips is HEAD. */
export async function readRecentHistory(
  repo: Repository,
  request: HistoryRequest,
  recency: Recency,
): Promise<RecentHistory> {
  const [{ graph }, without] = await Promise.all([openIndex(repo, request), request.without]);
  const tips = request.tips.map((id) => graph.row(id));
  const line: number[] = [];
  for (let row = tips[0] ?? -1; row >= 0; row = graph.get(row, RowPart.Parent) - 1) line.push(row);
  const count = countRecent(graph, line, recency);
  const below = line.slice(count, count + 1);
  const [base] = below.map((row) => graph.id(row));

  const [seen, scratch] = [new Uint8Array(graph.size), new Uint32Array(graph.size)];
  const oldRows = graph.reach(below, seen);
  const arrivalOf = (id: string, rows: readonly number[]): Arrival => {
    const all = Array.from(graph.reach(rows, seen, scratch), (row) => singleAt(graph, row));
    return { id, contributions: all.filter(({ first }) => first.id !== without), isNews: false };
  };
  const recent = line.slice(0, count).reverse();
  const arrivals = [...recent.map((row) => arrivalOf(graph.id(row), [row])), arrivalOf("", tips)];
  const older = contributionsIn(
    tally(graph, oldRows, { tips: [], scoped: request.paths.length > 0 }),
  );
  markNews(older, arrivals);
  return { arrivals: arrivals.reverse(), base, older };
}

/** A commit came no earlier than any below it, whatever it claims; a date after now is ignored. */
function countRecent(graph: CommitGraph, line: readonly number[], recency: Recency): number {
  const timeAt = (place: number): number => graph.get(line[place] ?? 0, RowPart.Time);
  const now = timeAt(Math.min(recency.now, line.length - 1));
  const oldest = line.findLastIndex(
    (_row, place) => timeAt(place) <= now && now - timeAt(place) <= recency.seconds,
  );
  return Math.max(oldest + 1, recency.unmerged);
}

/** It must outlive the graph, which the tally uses up. */
function singleAt(graph: CommitGraph, row: number): Contribution {
  const contribution = contributionAt(graph, row, 1);
  const { id, time, depth, day } = contribution.first;
  return { ...contribution, first: { id, time, depth, day } };
}

function markNews(older: readonly Contribution[], oldestFirst: readonly Arrival[]): void {
  const kindOf = ({ signature, merge, paths }: Contribution): string =>
    [signature, merge, ...paths].join("\n");
  const firsts = new Map(older.map((each) => [kindOf(each), each.first]));
  for (const arrival of oldestFirst) {
    for (const contribution of arrival.contributions) {
      const known = firsts.get(kindOf(contribution));
      if (known && compareMoments(known, contribution.first) < 0) continue;
      firsts.set(kindOf(contribution), contribution.first);
      arrival.isNews = true;
    }
  }
}
