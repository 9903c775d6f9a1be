import { readCommits } from "../git/objects.ts";
import type { Repository } from "../git/repository.ts";
import { records, streamGit } from "../git/run.ts";
import { signatureArgs } from "../git/signature.ts";
import { dayOf } from "./dates.ts";
import { type CommitGraph, RowPart } from "./graph.ts";

const COMMIT_WORD = "commit ";
const LONG_WALK_CHUNKS = 10;
const FULL_CHUNK_BYTES = 48 * 1024;
const REST_MS = 1.5;
const MAX_TIPS = 16;
const MAX_TIME = 2 ** 32 - 1;

/** Adds to the graph those commits of `tips` that it lacks. */
export async function walk(
  repo: Repository,
  graph: CommitGraph,
  tips: readonly string[],
  options: readonly string[] = [],
): Promise<void> {
  const { facts } = graph;
  const start = graph.size;
  const isUnread = (tip: string): boolean => graph.get(graph.row(tip), RowPart.Signature) === 0;
  const missing = tips.filter(isUnread);
  if (missing.length === 0) return;

  // Git has the time and the parents at hand, and would work out %ct and %P anew for each commit.
  const format = [...signatureArgs("%ad", facts.coAuthors), "--timestamp", "--parents"];
  // A known tip may have been pruned since. With skewed clocks git may also list commits that
  // a known tip reaches; they land on their old rows.
  const known = ["--ignore-missing", ...facts.tips.map((tip) => `^${tip}`)];
  // With glibc, git then grows its heap in a few steps instead of thousands.
  const env = { ...repo.env, MALLOC_TOP_PAD_: String(16 * 1024 * 1024) };
  const take = unhurried(records("\n", commitReader(graph)));
  const args = [...format, "--date=raw", ...options, ...missing, ...known, "--"];
  await streamGit(args, { ...repo, env }, take);

  graph.measureDepths(start);
  await countHiddenParents(repo, graph, start);
  facts.tips = [...missing, ...facts.tips].slice(0, MAX_TIPS);
}

/** Takes the lines of `git rev-list` in turn: "TIME commit ID PARENTS", then date and signature. */
function commitReader(graph: CommitGraph): (line: string) => void {
  const { signatures, idLength } = graph.facts;
  const known = new Map(signatures.map((signature, at) => [signature, at + 1]));
  let row: number | undefined;
  return (line) => {
    if (row === undefined) {
      const start = line.indexOf(COMMIT_WORD) + COMMIT_WORD.length;
      row = graph.row(line, start);
      const parents: number[] = [];
      for (let at = start + idLength + 1; at < line.length; at += idLength + 1)
        parents.push(graph.row(line, at));
      graph.setParents(row, parents);
      graph.set(row, RowPart.Time, Math.min(Number.parseInt(line, 10), MAX_TIME));
      return;
    }
    const afterDate = line.indexOf("\0");
    const signature = line.slice(afterDate + 1);
    let place = known.get(signature);
    if (place === undefined) {
      // A slice would keep the whole chunk that it came in alive.
      const own = Buffer.from(signature, "latin1").toString("latin1");
      place = signatures.push(own);
      known.set(own, place);
    }
    graph.set(row, RowPart.Signature, place);
    graph.set(row, RowPart.Day, dayOf(line.slice(0, afterDate)));
    row = undefined;
  };
}

/**
 * Git writes 4 KiB at a time, and waking us for each costs it a twentieth of a long walk. After
 * a short rest, many writes are waiting.
 */
function unhurried(take: (chunk: Buffer) => void): (chunk: Buffer) => void {
  const never = new Int32Array(new SharedArrayBuffer(4));
  let chunks = 0;
  return (chunk) => {
    take(chunk);
    if (++chunks > LONG_WALK_CHUNKS && chunk.length < FULL_CHUNK_BYTES)
      Atomics.wait(never, 0, 0, REST_MS);
  };
}

/** In a shallow clone, git shows the oldest commits as roots even if they are merges. */
async function countHiddenParents(
  repo: Repository,
  graph: CommitGraph,
  start: number,
): Promise<void> {
  if (repo.shallow.length === 0) return;
  const roots: number[] = [];
  for (let row = start; row < graph.size; row++) {
    if (graph.get(row, RowPart.Parent) === 0) roots.push(row);
  }
  const ids = roots.map((row) => graph.id(row));
  const commits = await readCommits(repo, ids);
  roots.forEach((row, at) => {
    graph.facts.hiddenParents[row] = commits[at]?.parents.length ?? 0;
  });
}
