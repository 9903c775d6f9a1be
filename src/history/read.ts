import { currentBranch } from "../git/branches.ts";
import { readCommits } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import type { Reporter } from "../util/reporter.ts";
import { counted } from "../util/text/lines.ts";
import { saveGraph } from "./graph-file.ts";
import { openHistoryIndex } from "./open-index.ts";
import { isForHead, readFromSummary, summaryFile, type Tallied } from "./summary.ts";
import { type CommitGroup, groupsIn, tally } from "./tally.ts";

export interface HistoryNeeds {
  coAuthors: boolean;
  paths: readonly string[];
}

export interface HistoryRequest extends HistoryNeeds {
  tips: readonly string[];
  /** A tip that is not counted, although its ancestors are. */
  without?: string | undefined | Promise<string | undefined>;
}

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
