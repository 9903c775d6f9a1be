import { parseSignature } from "../git/signature.ts";
import type { Identity } from "../text/contact.ts";
import { compareText } from "../text/fold.ts";
import { type CommitGraph, RowPart } from "./graph.ts";

/** A commit's place in history. */
export interface Moment {
  /** Empty for a commit that is still being made. */
  readonly id: string;
  /** Committer date, in seconds. */
  readonly time: number;
  readonly depth: number;
  /** Author date, as `dayOf` gives it; -1 for none. */
  readonly day: number;
}

/** The depth of a commit that is not in the graph yet. */
export const DEEPEST = 2 ** 30;

const NO_PATHS: readonly string[] = [];

/** Commits that are alike in all that a list can ask about. */
export interface Contribution {
  signature: string;
  /** The author, then the co-authors. */
  identities: readonly [Identity, ...Identity[]];
  merge: boolean;
  /** The configured paths that these commits touch. */
  paths: readonly string[];
  commits: number;
  first: Moment;
}

/** For a commit that does not come from the index. */
export function oneCommit(identities: Contribution["identities"], first: Moment): Contribution {
  return { signature: "", identities, merge: false, paths: [], commits: 1, first };
}

/** Earliest committer date first; within one second, ancestors first. */
export function compareMoments(a: Moment, b: Moment): number {
  return a.time - b.time || a.depth - b.depth;
}

/**
 * Sums up `rows`, but for the commit `without`, into a graph that has the first commit of each
 * contribution, and the tips. The result depends on the commits alone. This uses up `graph`.
 */
export function tally(
  graph: CommitGraph,
  rows: Uint32Array,
  { tips, scoped, without }: { tips: readonly string[]; scoped: boolean; without?: string },
): CommitGraph {
  const { signatures, scopes, commits: summed = [] } = graph.facts;
  const ends = graph.lastLookUp(without ? [...tips, without] : tips);
  const skip = ends[tips.length] ?? -1;
  const groups = new Map<number, { commits: number; first: number }>();
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number;
    const count = row < summed.length ? (summed[row] as number) : 1;
    if (row === skip || count === 0) continue;
    const kind = (scoped ? graph.get(row, RowPart.Scope) * 2 : 0) + (graph.isMerge(row) ? 1 : 0);
    const key = kind * signatures.length + graph.get(row, RowPart.Signature);
    const group = groups.get(key);
    if (!group) {
      groups.set(key, { commits: count, first: row });
      continue;
    }
    group.commits += count;
    if (isEarlier(graph, row, group.first)) group.first = row;
  }
  // In this order, sorting the people takes little more than one pass.
  const kept = [...groups.values()].sort(
    (a, b) => graph.get(a.first, RowPart.Time) - graph.get(b.first, RowPart.Time),
  );
  for (const row of ends) {
    if (!kept.some(({ first }) => first === row)) kept.push({ commits: 0, first: row });
  }
  const firsts = kept.map(({ first }) => first);
  return graph.excerpt(firsts, {
    commits: kept.map(({ commits }) => commits),
    tips: [...tips],
    scopes: scoped ? scopes : [],
  });
}

export function contributionsIn(summary: CommitGraph): Contribution[] {
  const all = (summary.facts.commits ?? []).map((count, row) =>
    contributionAt(summary, row, count),
  );
  return all.filter((contribution) => contribution.commits > 0);
}

export function contributionAt(graph: CommitGraph, row: number, commits: number): Contribution {
  const { signatures, scopes } = graph.facts;
  const signature = signatures[graph.get(row, RowPart.Signature) - 1] ?? "";
  return {
    signature,
    identities: parseSignature(signature),
    merge: graph.isMerge(row),
    paths: (scopes.length > 0 && scopes[graph.get(row, RowPart.Scope) - 1]) || NO_PATHS,
    commits,
    first: new RowMoment(graph, row),
  };
}

function isEarlier(graph: CommitGraph, a: number, b: number): boolean {
  const order =
    graph.get(a, RowPart.Time) - graph.get(b, RowPart.Time) ||
    graph.get(a, RowPart.Depth) - graph.get(b, RowPart.Depth) ||
    graph.get(a, RowPart.Day) - graph.get(b, RowPart.Day) ||
    compareText(graph.id(a), graph.id(b));
  return order < 0;
}

/** Spells out the id only for those who ask. */
class RowMoment implements Moment {
  readonly time: number;
  readonly depth: number;
  readonly day: number;
  readonly #graph: CommitGraph;
  readonly #row: number;

  constructor(graph: CommitGraph, row: number) {
    this.time = graph.get(row, RowPart.Time);
    this.depth = graph.get(row, RowPart.Depth);
    this.day = graph.get(row, RowPart.Day);
    this.#graph = graph;
    this.#row = row;
  }

  get id(): string {
    return this.#graph.id(this.#row);
  }
}
