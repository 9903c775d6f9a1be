import { availableParallelism } from "node:os";
import { readCommits } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import { gitLines } from "../git/run.ts";
import { CommitReader } from "./commit-reader.ts";
import { Column, type CommitGraph } from "./graph.ts";

const MAX_TIPS = 16;
const LONG_WALK_COMMITS = 2500;

/** Adds to the graph the commits that `tips` reach and that it lacks. */
export async function walk(
  repo: Repository,
  graph: CommitGraph,
  tips: readonly string[],
  options: readonly string[] = [],
): Promise<void> {
  const start = graph.size;
  const missing = tips.filter((tip) => graph.get(graph.row(tip), Column.Signature) === 0);
  if (missing.length === 0) return;
  // A known tip may have been pruned, hence --ignore-missing. With skewed clocks, git may also list
  // commits that a known tip reaches; those keep their existing rows.
  const known = ["--ignore-missing", ...graph.facts.tips.map((tip) => `^${tip}`)];
  await new CommitReader(repo, graph).read([...options, ...missing, ...known]);
  await finishWalk(repo, graph, start, missing);
}

/**
 * Fills an empty graph. Git walks on one core, so a long walk gets a second git process, which
 * starts at a tag halfway down. Both are stopped once every parent has been read: excluding the
 * other's commits would make git walk them too. Returns `false` if a commit is missing, which may
 * concern only the tag's history, so the caller should walk again with one process.
 */
export async function walkInHalves(
  repo: Repository,
  graph: CommitGraph,
  tips: readonly string[],
): Promise<boolean> {
  const reader = new CommitReader(repo, graph);
  const { progress } = reader;
  for (const tip of tips) graph.row(tip);
  let secondWalk: Promise<unknown> | undefined;
  const afterChunk = (): void => {
    if (progress.commits === graph.size) throw new Error("no commit is missing");
    if (progress.commits < LONG_WALK_COMMITS || secondWalk) return;
    secondWalk = middleTag(repo, progress.time)
      .then((tag) => (tag ? reader.read([tag], afterChunk) : undefined))
      .catch(() => {});
  };
  await reader.read(tips, afterChunk).catch(() => {});
  await secondWalk;
  if (progress.commits < graph.size) return false;
  await finishWalk(repo, graph, 0, tips);
  return true;
}

async function middleTag(repo: Repository, before: number): Promise<string | undefined> {
  if (availableParallelism() < 2) return undefined;
  const args = ["rev-list", "--no-walk", `--min-age=${before}`, "--tags", "--"];
  const tagged = await gitLines(args, repo);
  return tagged[tagged.length >> 1];
}

async function finishWalk(
  repo: Repository,
  graph: CommitGraph,
  start: number,
  tips: readonly string[],
): Promise<void> {
  graph.computeDepths(start);
  graph.facts.tips = [...tips, ...graph.facts.tips].slice(0, MAX_TIPS);
  if (repo.shallow.length === 0) return;
  // In a shallow clone, git shows the oldest commits as roots even if they are merges.
  const roots: number[] = [];
  for (let row = start; row < graph.size; row++) {
    if (graph.get(row, Column.Parent) === 0) roots.push(row);
  }
  const ids = roots.map((row) => graph.id(row));
  const commits = await readCommits(repo, ids);
  const { hiddenParents } = graph.facts;
  for (const [at, row] of roots.entries()) hiddenParents[row] = commits[at]?.parents.length ?? 0;
}
