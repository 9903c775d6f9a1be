/** The tally up to one commit. While all new commits descend from it, the index stays closed. */

import { join } from "node:path";
import { readCache, writeCache } from "../files/cache-file.ts";
import type { Repository } from "../git/repository.ts";
import { digest } from "../text/hash.ts";
import { CommitGraph, RowPart } from "./graph.ts";
import type { HistoryRequest } from "./read.ts";
import { type Contribution, compareMoments, tally } from "./tally.ts";
import { walk } from "./walk.ts";

const MOST_NEW_COMMITS = 500;
const SAVE_AFTER_COMMITS = 20;

interface Base {
  tip: string;
  depth: number;
  coAuthors: boolean;
}

/** The tally of HEAD, as two lines of JSON. They are in ASCII, which is read in half the time. */
export function saveSummary(repo: Repository, base: Base, tallied: Contribution[]): void {
  const text = `${JSON.stringify(base)}\n${JSON.stringify(tallied)}`.replace(
    /[^\0-~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeCache(fileOf(repo), labelOf(repo), Buffer.from(text, "latin1"));
}

/** The stored tally with the commits on top of it, and their number; `undefined` if none fits. */
export async function readFromSummary(
  repo: Repository,
  request: HistoryRequest,
): Promise<[Contribution[], number] | undefined> {
  const bytes = request.paths.length === 0 && readCache(fileOf(repo), labelOf(repo));
  if (!bytes) return undefined;
  const gap = bytes.indexOf("\n");
  const { tip, depth, coAuthors }: Base = JSON.parse(bytes.toString("latin1", 0, gap));
  if (request.coAuthors && !coAuthors) return undefined;

  const graph = CommitGraph.empty({ idLength: tip.length, shallow: [], coAuthors, tips: [tip] });
  const base = graph.row(tip);
  graph.set(base, RowPart.Signature, -1);
  graph.set(base, RowPart.Depth, depth);
  const walking = walk(repo, graph, request.tips, [`--max-count=${MOST_NEW_COMMITS}`]);
  const tallied: Contribution[] = JSON.parse(bytes.toString("latin1", gap));
  const [without] = await Promise.all([request.without, walking]);
  const rows = graph.reach(request.tips.map((id) => graph.row(id))).filter((row) => row !== base);
  // A row without a parent is a root or was not listed, so a way down leads past the base.
  if (without === tip || rows.some((row) => graph.get(row, RowPart.Parent) === 0)) return undefined;

  const skip = without ? graph.row(without) : undefined;
  const fresh = tally(graph, rows, { scoped: false, skip });
  const signatures = new Set(fresh.map(({ signature }) => signature));
  const regulars = tallied.filter(({ signature }) => signatures.has(signature));
  for (const more of fresh) {
    const same = regulars.find((c) => c.signature === more.signature && c.merge === more.merge);
    if (!same) tallied.push(more);
    else same.commits += more.commits;
    if (same && compareMoments(more.first, same.first) < 0) same.first = more.first;
  }
  if (rows.length > SAVE_AFTER_COMMITS && !without && request.tips.join() === repo.head) {
    const depth = graph.get(graph.row(repo.head), RowPart.Depth);
    saveSummary(repo, { tip: repo.head, depth, coAuthors }, tallied);
  }
  return [tallied, rows.length];
}

function fileOf({ stateDir }: Repository): string {
  return join(stateDir, "summary");
}

function labelOf({ shallow }: Repository): string {
  return `md-authors-hook summary 1 ${digest(shallow.join())}`;
}
