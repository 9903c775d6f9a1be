import { currentBranch } from "../git/branches.ts";
import { readCommits } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import type { Reporter } from "../util/reporter.ts";
import { counted } from "../util/text/lines.ts";
import { openHistoryIndex } from "./open-index.ts";
import { readFromSummary, saveSummary, type Tallied } from "./summary.ts";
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

const SLOW_AFTER_MS = 1000;
const PULL_REQUEST_MERGE = /^Merge [\da-f]{40,64} into [\da-f]{40,64}\s*$/;

/** Who made the commits that `tips` reach. Git is asked only about commits not seen before. */
export async function readHistory(
  repo: Repository,
  request: HistoryRequest,
  reporter: Reporter,
): Promise<CommitGroup[]> {
  if (request.tips.length === 0) return [];
  const { summary, read } =
    (await readFromSummary(repo, request)) ??
    (await announceIfSlow(readFromIndex(repo, request), reporter));
  const total = summary.facts.commits?.reduce((sum, count) => sum + count, 0) ?? 0;
  reporter.debug(`history: ${counted(total, "commit")}, ${read} new`);
  return groupsIn(summary);
}

function announceIfSlow<T>(walk: Promise<T>, reporter: Reporter): Promise<T> {
  const notice = setTimeout(() => {
    reporter.info("reading the history of this clone; later runs read new commits only.");
  }, SLOW_AFTER_MS);
  return walk.finally(() => clearTimeout(notice));
}

async function readFromIndex(repo: Repository, request: HistoryRequest): Promise<Tallied> {
  const { tips, paths } = request;
  const [index, without] = await Promise.all([openHistoryIndex(repo, request), request.without]);
  const summary = tally(index.graph, index.rows, { tips, scoped: paths.length > 0, without });
  await saveSummary(repo, request, summary);
  return { summary, read: index.read };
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
