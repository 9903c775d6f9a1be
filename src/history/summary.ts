/** The tally up to one commit is stored, so runs on its descendants need no history index. */

import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { Column, type CommitGraph } from "./graph.ts";
import { loadGraph } from "./graph-file.ts";
import type { HistoryRequest } from "./read.ts";
import { tally } from "./tally.ts";
import { walk } from "./walk.ts";

/** A summary of history, and how many commits had to be read from git for it. */
export type Tallied = { summary: CommitGraph; read: number };

const MAX_NEW_COMMITS = 500;

/** Whether the request is for exactly the commits that HEAD reaches. */
export async function isForHead({ head }: Repository, request: HistoryRequest): Promise<boolean> {
  return request.tips.join() === head && !(await request.without);
}

/** The stored summary plus the newer commits; `undefined` if it is unusable. */
export async function readFromSummary(
  repo: Repository,
  request: HistoryRequest,
): Promise<Tallied | undefined> {
  const { tips, paths } = request;
  if (paths.length > 0) return undefined;
  const graph = loadGraph(summaryFile(repo), { ...repo, ...request });
  if (!graph?.facts.commits) return undefined;
  const [summed, [base = ""]] = [graph.size, graph.facts.tips];
  const limit = [`--max-count=${MAX_NEW_COMMITS}`];
  const [without] = await Promise.all([request.without, walk(repo, graph, tips, limit)]);
  const baseRow = graph.row(base);
  const tipRows = tips.map((id) => graph.row(id));
  const fresh = graph.reachableFrom(tipRows).filter((row) => row !== baseRow);
  // A new row without a parent means that some history does not pass through the base.
  if (without === base || fresh.some((row) => graph.get(row, Column.Parent) === 0))
    return undefined;

  const rows = new Uint32Array(summed + fresh.length).map((_zero, at) => at);
  rows.set(fresh, summed);
  return { summary: tally(graph, rows, { tips, scoped: false, without }), read: fresh.length };
}

export function summaryFile({ stateDir }: Repository): string {
  return join(stateDir, "summary");
}
