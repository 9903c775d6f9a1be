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

/** Sums up `rows`, but for the row `skip`. The result depends on the commits alone. This uses up the graph. */
export function tally(
  graph: CommitGraph,
  rows: Uint32Array,
  { scoped, skip }: { scoped: boolean; skip: number | undefined },
): Contribution[] {
  const { signatures, scopes } = graph.facts;
  const groups = new Map<number, { commits: number; first: number }>();
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at] as number;
    if (row === skip) continue;
    const kind = (scoped ? graph.get(row, RowPart.Scope) * 2 : 0) + (graph.isMerge(row) ? 1 : 0);
    const key = kind * signatures.length + graph.get(row, RowPart.Signature);
    const group = groups.get(key);
    if (!group) {
      groups.set(key, { commits: 1, first: row });
      continue;
    }
    group.commits++;
    if (isEarlier(graph, row, group.first)) group.first = row;
  }
  const contributions = Array.from(groups.values(), ({ commits, first }) => {
    const signature = signatures[graph.get(first, RowPart.Signature) - 1] ?? "";
    return {
      signature,
      identities: parseSignature(signature),
      merge: graph.isMerge(first),
      paths: (scoped && scopes[graph.get(first, RowPart.Scope) - 1]) || [],
      commits,
      first: {
        id: graph.id(first),
        time: graph.get(first, RowPart.Time),
        depth: graph.get(first, RowPart.Depth),
        day: graph.get(first, RowPart.Day),
      },
    };
  });
  graph.release();
  return contributions;
}

function isEarlier(graph: CommitGraph, a: number, b: number): boolean {
  const order =
    graph.get(a, RowPart.Time) - graph.get(b, RowPart.Time) ||
    graph.get(a, RowPart.Depth) - graph.get(b, RowPart.Depth) ||
    graph.get(a, RowPart.Day) - graph.get(b, RowPart.Day) ||
    compareText(graph.id(a), graph.id(b));
  return order < 0;
}
