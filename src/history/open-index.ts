import { dirname, join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { UserError } from "../util/errors.ts";
import { removeOldTempFiles } from "../util/files/write.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import { Column, CommitGraph } from "./graph.ts";
import { loadGraph, saveGraph } from "./graph-file.ts";
import type { HistoryRequest } from "./read.ts";
import { readScopes } from "./scopes.ts";
import { walk, walkInHalves } from "./walk.ts";

// Reading a few commits again is cheaper than rewriting a large index after every commit.
const SAVE_AFTER_SHARE = 1 / 1000;

/** Loads and completes the history index. `rows` are what `tips` reach; `read` counts new rows. */
export async function openHistoryIndex(
  repo: Repository,
  request: HistoryRequest,
): Promise<{ graph: CommitGraph; rows: Uint32Array; read: number }> {
  const { tips, paths } = request;
  const file = join(repo.commonDir, PACKAGE_NAME, "history");
  const stored = loadGraph(file, { ...repo, ...request });
  const known = stored?.size ?? 0;
  let graph = stored ?? emptyGraph(repo, request);
  if (!stored && !(await walkInHalves(repo, graph, tips))) graph = emptyGraph(repo, request);
  await walk(repo, graph, tips);
  const rows = graph.reachableFrom(tips.map((id) => graph.row(id)));
  assertComplete(graph, known);
  const read = graph.size - known;
  const diffed = paths.length > 0 ? await readScopes(repo, graph, { rows, paths }) : 0;
  if (Math.max(read, diffed) > graph.size * SAVE_AFTER_SHARE) {
    removeOldTempFiles(dirname(file));
    saveGraph(file, graph);
  }
  return { graph, rows, read };
}

function emptyGraph({ shallow }: Repository, { tips, coAuthors }: HistoryRequest): CommitGraph {
  const empty = { hiddenParents: {}, moreParents: {}, signatures: [], paths: [], scopes: [] };
  const idLength = tips[0]?.length ?? 0;
  return new CommitGraph({ ...empty, idLength, shallow, coAuthors, wholeMessages: true, tips: [] });
}

function assertComplete(graph: CommitGraph, start: number): void {
  for (let row = start; row < graph.size; row++) {
    if (graph.get(row, Column.Signature) !== 0) continue;
    throw new UserError(`the commit ${graph.id(row)} is missing from this clone.`, {
      hint: "Run `git fsck` to see the damage, or clone again.",
    });
  }
}
