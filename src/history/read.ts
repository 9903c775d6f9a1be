import { dirname, join } from "node:path";
import { UserError } from "../errors.ts";
import { sweepTemps } from "../files/write.ts";
import { readCommits } from "../git/objects.ts";
import { type Repository, readGitFile } from "../git/repository.ts";
import { tryGit } from "../git/run.ts";
import { PACKAGE_NAME } from "../package.ts";
import type { Reporter } from "../reporter.ts";
import { counted } from "../text/lines.ts";
import { CommitGraph, RowPart } from "./graph.ts";
import { loadGraph, saveGraph } from "./graph-file.ts";
import { readScopes } from "./scopes.ts";
import { readFromSummary, saveSummary } from "./summary.ts";
import { type Contribution, contributionsIn, tally } from "./tally.ts";
import { walk, walkInHalves } from "./walk.ts";

export interface HistoryNeeds {
  coAuthors: boolean;
  paths: readonly string[];
}

export interface HistoryRequest extends HistoryNeeds {
  tips: readonly string[];
  /** A tip that does not count itself, though its ancestors do. */
  without?: string | undefined | Promise<string | undefined>;
}

const INDEX_FILE = "history";
const SLOW_AFTER_MS = 1000;
// Reading a few commits again is cheaper than writing a large index for each.
const SAVE_AFTER_SHARE = 1 / 1000;
const PULL_REQUEST_MERGE = /^Merge [\da-f]{40,64} into [\da-f]{40,64}\s*$/;

/** Who made the commits that `tips` reach. Git is asked only about commits not seen before. */
export async function readHistory(
  repo: Repository,
  request: HistoryRequest,
  reporter: Reporter,
): Promise<Contribution[]> {
  if (request.tips.length === 0) return [];
  const notice = setTimeout(() => {
    reporter.info("reading the history of this clone; later runs read new commits only.");
  }, SLOW_AFTER_MS);
  try {
    const [summary, read] =
      (await readFromSummary(repo, request)) ?? (await readFromIndex(repo, request));
    const total = summary.facts.commits?.reduce((sum, count) => sum + count, 0) ?? 0;
    reporter.debug(`history: ${counted(total, "commit")}, ${read} new`);
    return contributionsIn(summary);
  } finally {
    clearTimeout(notice);
  }
}

async function readFromIndex(
  repo: Repository,
  request: HistoryRequest,
): Promise<[CommitGraph, number]> {
  const { tips, paths } = request;
  const file = join(repo.commonDir, PACKAGE_NAME, INDEX_FILE);
  const stored = loadGraph(file, { ...repo, ...request });
  const known = stored?.size ?? 0;
  const [graph, without] = await Promise.all([completed(repo, stored, request), request.without]);
  const rows = graph.reach(tips.map((id) => graph.row(id)));
  assertComplete(graph, known);
  const read = graph.size - known;
  const scoped = paths.length > 0;
  const diffed = scoped ? await readScopes(repo, graph, { rows, paths }) : 0;
  if (Math.max(read, diffed) > graph.size * SAVE_AFTER_SHARE) {
    sweepTemps(dirname(file));
    saveGraph(file, graph);
  }
  const summary = tally(graph, rows, { tips, scoped, without });
  await saveSummary(repo, request, summary);
  return [summary, read];
}

/**
 * HEAD, if it is the merge that GitHub makes to test a pull request. That commit never reaches
 * the branch, so its author does not count.
 */
export async function pullRequestMerge(repo: Repository): Promise<string | undefined> {
  // This saves a process. With reftable the file names a dummy branch, and git must be asked.
  if (!repo.head || /^ref: (?!refs\/heads\/\.invalid)/.test(readGitFile(repo, "HEAD") ?? ""))
    return undefined;
  if ((await tryGit(["symbolic-ref", "HEAD"], repo)).code === 0) return undefined;
  const [commit] = await readCommits(repo, [repo.head]);
  const synthetic = commit?.parents.length === 2 && PULL_REQUEST_MERGE.test(commit.message);
  return synthetic ? repo.head : undefined;
}

async function completed(
  repo: Repository,
  stored: CommitGraph | undefined,
  request: HistoryRequest,
): Promise<CommitGraph> {
  let graph = stored ?? emptyGraph(repo, request);
  if (!stored && !(await walkInHalves(repo, graph, request.tips)))
    graph = emptyGraph(repo, request);
  await walk(repo, graph, request.tips);
  return graph;
}

function emptyGraph({ shallow }: Repository, { tips, coAuthors }: HistoryRequest): CommitGraph {
  const empty = { hiddenParents: {}, moreParents: {}, signatures: [], paths: [], scopes: [] };
  return new CommitGraph({
    ...empty,
    idLength: tips[0]?.length ?? 0,
    shallow,
    coAuthors,
    tips: [],
  });
}

function assertComplete(graph: CommitGraph, start: number): void {
  for (let row = start; row < graph.size; row++) {
    if (graph.get(row, RowPart.Signature) !== 0) continue;
    throw new UserError(`the commit ${graph.id(row)} is missing from this clone.`, {
      hint: "Run `git fsck` to see the damage, or clone again.",
    });
  }
}
