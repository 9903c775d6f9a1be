import type { Repository } from "../git/repository.ts";
import { splitRecords, streamGit } from "../git/run.ts";
import { chunks, getOrCreate } from "../util/collections.ts";
import { decodeByteString } from "../util/text/encoding.ts";
import { Column, type CommitGraph } from "./graph.ts";
import { trackedPathMatcher } from "./pathspec.ts";

const COMMITS_PER_CALL = 100_000;

/**
 * Records the scope of each of `rows`: which of the tracked `paths` the commit touches. A merge
 * touches none. All paths are read in one pass. Returns how many commits had to be read.
 */
export async function readScopes(
  repo: Repository,
  graph: CommitGraph,
  { rows, paths }: { rows: Uint32Array; paths: readonly string[] },
): Promise<number> {
  const { facts } = graph;
  if (!facts.gitGlobs || !paths.every((path) => facts.paths.includes(path))) {
    Object.assign(facts, { paths: [...paths], scopes: [[]], gitGlobs: true });
    for (let row = 0; row < graph.size; row++) graph.set(row, Column.Scope, 0);
  }
  const unread = [...rows.filter((row) => graph.get(row, Column.Scope) === 0)];
  for (const row of unread) graph.set(row, Column.Scope, 1);

  // A commit whose parent a shallow clone lacks would seem to add every file, so it is skipped.
  const diffable = unread.filter((row) => !graph.isMerge(row) && !facts.hiddenParents[row]);
  const options = ["--raw", "--no-renames", "--ignore-submodules=none", "--root", "-r", "-z"];
  const onChunk = splitRecords("\0", diffReader(graph));
  for (const batch of chunks(diffable, COMMITS_PER_CALL)) {
    const input = batch.map((row) => `${graph.id(row)}\n`).join("");
    await streamGit(["diff-tree", "--stdin", ...options], { ...repo, input }, onChunk);
  }
  return unread.length;
}

/** Parses the fields of `git diff-tree`: a commit's id, then ":modes" and a path for each file. */
function diffReader(graph: CommitGraph): (field: string) => void {
  const { scopes } = graph.facts;
  const scopeNumbers = new Map(scopes.map((scope, at) => [scope.join("\0"), at + 1]));
  const match = trackedPathMatcher(graph.facts.paths);
  const matches = new Map<string, string[]>();
  let row = 0;
  let touched = new Set<string>();
  let pathIsNext = false;
  return (field) => {
    if (pathIsNext) {
      const before = touched.size;
      const matched = getOrCreate(matches, field, () => match(decodeByteString(field)));
      for (const path of matched) touched.add(path);
      if (touched.size > before) {
        const scope = [...touched].sort();
        const number = getOrCreate(scopeNumbers, scope.join("\0"), () => scopes.push(scope));
        graph.set(row, Column.Scope, number);
      }
      pathIsNext = false;
    } else if (field.startsWith(":")) {
      pathIsNext = true;
    } else {
      row = graph.row(field);
      touched = new Set();
    }
  };
}
