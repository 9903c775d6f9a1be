/**
 * Reads who made which commits. The tally up to one commit is stored as a summary, so that runs on
 * that commit's descendants need no history index.
 */

import { join } from "node:path";
import { currentBranch } from "../git/branches.ts";
import { readCommits } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import type { Reporter } from "../util/reporter.ts";
import { counted } from "../util/text/lines.ts";
import { Column, type CommitGraph } from "./graph.ts";
import { loadGraph, saveGraph } from "./graph-file.ts";
import { openHistoryIndex } from "./open-index.ts";
import { type CommitGroup, groupsIn, tally } from "./tally.ts";
import { walk } from "./walk.ts";

export interface HistoryNeeds {
  coAuthors: boolean;
  paths: readonly string[];
}

export interface HistoryRequest extends HistoryNeeds {
  tips: readonly string[];
  /** A tip that is not counted, although its ancestors are. */
  without?: string | undefined | Promise<string | undefined>;
}

/** A summary of history, and how many commits had to be read from git for it. */
type Tallied = { summary: CommitGraph; read: number };

const MAX_NEW_COMMITS = 500;
const SAVE_AFTER_COMMITS = 20;
const SLOW_AFTER_MS = 1000;
const SLOW_NOTICE = "reading the history of this clone; later runs read new commits only.";
const PULL_REQUEST_MERGE = /^Merge [\da-f]{40,64} into [\da-f]{40,64}\s*$/;

/** Who made the commits that `tips` reach. Git is asked only about commits not seen before. */
export async function readHistory(
  repo: Repository,
  request: HistoryRequest,
  reporter: Reporter,
): Promise<CommitGroup[]> {
  if (request.tips.length === 0) return [];
  const fromSummary = await readFromSummary(repo, request);
  const { summary, read } = fromSummary ?? (await readFromIndex(repo, request, reporter));
  const isWorthSaving = request.paths.length === 0 && (!fromSummary || read > SAVE_AFTER_COMMITS);
  if (isWorthSaving && (await isForHead(repo, request))) saveGraph(summaryFile(repo), summary);
  const total = summary.facts.commits?.reduce((sum, count) => sum + count, 0) ?? 0;
  reporter.debug(`history: ${counted(total, "commit")}, ${read} new`);
  return groupsIn(summary);
}

/** Whether the request is for exactly the commits that HEAD reaches. */
export async function isForHead({ head }: Repository, request: HistoryRequest): Promise<boolean> {
  return request.tips.join() === head && !(await request.without);
}

/** The stored summary plus the newer commits; `undefined` if it is unusable. */
async function readFromSummary(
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

function summaryFile({ stateDir }: Repository): string {
  return join(stateDir, "summary");
}

async function readFromIndex(
  repo: Repository,
  request: HistoryRequest,
  reporter: Reporter,
): Promise<Tallied> {
  const { tips, paths } = request;
  const notice = setTimeout(() => reporter.info(SLOW_NOTICE), SLOW_AFTER_MS);
  const opening = openHistoryIndex(repo, request).finally(() => clearTimeout(notice));
  const [{ graph, rows, read }, without] = await Promise.all([opening, request.without]);
  return { summary: tally(graph, rows, { tips, scoped: paths.length > 0, without }), read };
}

/**
 * HEAD, if it is the merge that GitHub makes to test a pull request. That commit never reaches
 * the branch, so its author does not count.
 */
export async function pullRequestMerge(repo: Repository): Promise<string | undefined> {
  if (!repo.head || (await currentBranch(repo))) return undefined;
  const [commit] = await readCommits(repo, [repo.head]);
  const synthetic = commit?.parents.length === 2 && PULL_REQUEST_MERGE.test(commit.message);
  return synthetic ? repo.head : undefined;
}
