/** The tally up to one commit. While all new commits descend from it, the index stays closed. */

import { join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { type CommitGraph, RowPart } from "./graph.ts";
import { loadGraph, saveGraph } from "./graph-file.ts";
import type { HistoryRequest } from "./read.ts";
import { tally } from "./tally.ts";
import { walk } from "./walk.ts";

const MOST_NEW_COMMITS = 500;
const SAVE_AFTER_COMMITS = 20;

/** Whether the request is for what HEAD reaches, no more and no less. */
export async function isForHead({ head }: Repository, request: HistoryRequest): Promise<boolean> {
  return request.tips.join() === head && !(await request.without);
}

/** Keeps a tally if it is that of HEAD. */
export async function saveSummary(
  repo: Repository,
  request: HistoryRequest,
  summary: CommitGraph,
): Promise<void> {
  if (request.paths.length === 0 && (await isForHead(repo, request)))
    saveGraph(fileOf(repo), summary);
}

/** The stored tally with the commits on top of it, and their number; `undefined` if none fits. */
export async function readFromSummary(
  repo: Repository,
  request: HistoryRequest,
): Promise<[CommitGraph, number] | undefined> {
  const { tips, paths } = request;
  const graph = paths.length > 0 ? undefined : loadGraph(fileOf(repo), { ...repo, ...request });
  if (!graph?.facts.commits) return undefined;
  const [summed, [base = ""]] = [graph.size, graph.facts.tips];
  const limit = [`--max-count=${MOST_NEW_COMMITS}`];
  const [without] = await Promise.all([request.without, walk(repo, graph, tips, limit)]);
  const baseRow = graph.row(base);
  const fresh = graph.reach(tips.map((id) => graph.row(id))).filter((row) => row !== baseRow);
  // From any other row without a parent, a way down leads past the base.
  if (without === base || fresh.some((row) => graph.get(row, RowPart.Parent) === 0))
    return undefined;

  const rows = new Uint32Array(summed + fresh.length).map((_zero, at) => at);
  rows.set(fresh, summed);
  const summary = tally(graph, rows, { tips, scoped: false, without });
  if (fresh.length > SAVE_AFTER_COMMITS) await saveSummary(repo, request, summary);
  return [summary, fresh.length];
}

function fileOf({ stateDir }: Repository): string {
  return join(stateDir, "summary");
}
