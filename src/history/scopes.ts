import { chunks, obtain } from "../collections.ts";
import type { Repository } from "../git/repository.ts";
import { records, streamGit } from "../git/run.ts";
import { fromBytes } from "../git/signature.ts";
import { type CommitGraph, RowPart } from "./graph.ts";
import { scopeMatcher } from "./pathspec.ts";

const COMMITS_PER_CALL = 100_000;

/**
 * Records which of `paths` each of `rows` touches, in one pass for all paths. Returns how many
 * commits it had to read. A merge touches nothing of its own.
 */
export async function readScopes(
  repo: Repository,
  graph: CommitGraph,
  { rows, paths }: { rows: Uint32Array; paths: readonly string[] },
): Promise<number> {
  const { facts } = graph;
  if (!facts.gitGlobs || !paths.every((path) => facts.paths.includes(path))) {
    Object.assign(facts, { paths: [...paths], scopes: [[]], gitGlobs: true });
    for (let row = 0; row < graph.size; row++) graph.set(row, RowPart.Scope, 0);
  }
  const unread = [...rows.filter((row) => graph.get(row, RowPart.Scope) === 0)];
  for (const row of unread) graph.set(row, RowPart.Scope, 1);

  // Cut off from its parent by a shallow clone, a commit would seem to add every file.
  const plain = unread.filter((row) => !graph.isMerge(row) && !facts.hiddenParents[row]);
  const options = ["--raw", "--no-renames", "--ignore-submodules=none", "--root", "-r", "-z"];
  const take = records("\0", diffReader(graph));
  for (const batch of chunks(plain, COMMITS_PER_CALL)) {
    const input = batch.map((row) => `${graph.id(row)}\n`).join("");
    await streamGit(["diff-tree", "--stdin", ...options], { ...repo, input }, take);
  }
  return unread.length;
}

/** Takes the fields of `git diff-tree`: a commit's id, then ":modes" and a path for each file. */
function diffReader(graph: CommitGraph): (field: string) => void {
  const { scopes } = graph.facts;
  const places = new Map(scopes.map((scope, at) => [scope.join("\0"), at + 1]));
  const match = scopeMatcher(graph.facts.paths);
  const matches = new Map<string, string[]>();
  let row = 0;
  let touched = new Set<string>();
  let pathIsNext = false;
  return (field) => {
    if (pathIsNext) {
      const before = touched.size;
      for (const path of obtain(matches, field, () => match(fromBytes(field)))) touched.add(path);
      if (touched.size > before) {
        const scope = [...touched].sort();
        const place = obtain(places, scope.join("\0"), () => scopes.push(scope));
        graph.set(row, RowPart.Scope, place);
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
