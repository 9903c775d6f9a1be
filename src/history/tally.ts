import { parseSignature } from "../git/signature.ts";
import { compareText } from "../util/text/fold.ts";
import type { Authors } from "../util/text/identity.ts";
import { Column, type CommitGraph } from "./graph.ts";

export interface CommitPosition {
  /** Empty for a commit that is still being made. */
  readonly id: string;
  /** Committer date, in seconds. */
  readonly time: number;
  readonly depth: number;
  /** Author date, as `dayOf` gives it; -1 for none. */
  readonly day: number;
}

/** The depth given to a commit that is not in the graph, which sorts it after its ancestors. */
export const PENDING_DEPTH = 2 ** 30;

const NO_PATHS: readonly string[] = [];

/** Commits that have the same authors and tracked paths, and are all merges or all not. */
export interface CommitGroup {
  signature: string;
  identities: Authors;
  merge: boolean;
  /** The tracked paths (see pathspec.ts) that these commits touch. */
  paths: readonly string[];
  commits: number;
  first: CommitPosition;
}

/** A group of one commit that does not come from the history index. */
export function groupOfOne(identities: Authors, first: CommitPosition): CommitGroup {
  return { signature: "", identities, merge: false, paths: [], commits: 1, first };
}

/** Earliest committer date first; within one second, ancestors first. */
export function comparePositions(a: CommitPosition, b: CommitPosition): number {
  return a.time - b.time || a.depth - b.depth;
}

/**
 * Groups the commits in `rows`, except `without`, into a summary: a graph of each group's first
 * commit and the tips. The result depends on the commits alone. `graph` is unusable afterwards.
 */
export function tally(
  graph: CommitGraph,
  rows: Uint32Array,
  { tips, scoped, without }: { tips: readonly string[]; scoped: boolean; without?: string },
): CommitGraph {
  const { signatures, scopes, commits: summed = [] } = graph.facts;
  const tipRows = graph.rowsThenFreeTable(without ? [...tips, without] : tips);
  const skippedRow = tipRows[tips.length] ?? -1;
  const groups = new Map<number, { commits: number; first: number }>();
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number;
    const count = row < summed.length ? (summed[row] as number) : 1;
    if (row === skippedRow || count === 0) continue;
    const kind = (scoped ? graph.get(row, Column.Scope) * 2 : 0) + (graph.isMerge(row) ? 1 : 0);
    const key = kind * signatures.length + graph.get(row, Column.Signature);
    const group = groups.get(key);
    if (!group) {
      groups.set(key, { commits: count, first: row });
      continue;
    }
    group.commits += count;
    if (isEarlier(graph, row, group.first)) group.first = row;
  }
  // With the groups sorted by time, sorting the people later takes little more than one pass.
  const kept = [...groups.values()].sort(
    (a, b) => graph.get(a.first, Column.Time) - graph.get(b.first, Column.Time),
  );
  for (const row of tipRows) {
    if (!kept.some(({ first }) => first === row)) kept.push({ commits: 0, first: row });
  }
  const firsts = kept.map(({ first }) => first);
  return graph.extractAndFree(firsts, {
    commits: kept.map(({ commits }) => commits),
    tips: [...tips],
    scopes: scoped ? scopes : [],
  });
}

export function groupsIn(summary: CommitGraph): CommitGroup[] {
  const all = (summary.facts.commits ?? []).map((count, row) => groupAt(summary, row, count));
  return all.filter((group) => group.commits > 0);
}

export function groupAt(graph: CommitGraph, row: number, commits: number): CommitGroup {
  const { signatures, scopes } = graph.facts;
  const signature = signatures[graph.get(row, Column.Signature) - 1] ?? "";
  return {
    signature,
    identities: parseSignature(signature),
    merge: graph.isMerge(row),
    paths: (scopes.length > 0 && scopes[graph.get(row, Column.Scope) - 1]) || NO_PATHS,
    commits,
    first: new RowPosition(graph, row),
  };
}

function isEarlier(graph: CommitGraph, a: number, b: number): boolean {
  const order =
    graph.get(a, Column.Time) - graph.get(b, Column.Time) ||
    graph.get(a, Column.Depth) - graph.get(b, Column.Depth) ||
    graph.get(a, Column.Day) - graph.get(b, Column.Day) ||
    compareText(graph.id(a), graph.id(b));
  return order < 0;
}

/** Builds the id string only when it is read. */
class RowPosition implements CommitPosition {
  readonly time: number;
  readonly depth: number;
  readonly day: number;
  readonly #graph: CommitGraph;
  readonly #row: number;

  constructor(graph: CommitGraph, row: number) {
    this.time = graph.get(row, Column.Time);
    this.depth = graph.get(row, Column.Depth);
    this.day = graph.get(row, Column.Day);
    this.#graph = graph;
    this.#row = row;
  }

  get id(): string {
    return this.#graph.id(this.#row);
  }
}
