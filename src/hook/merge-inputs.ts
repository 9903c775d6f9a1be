import { layered, type Tree } from "../files/tree.ts";
import { mergeTexts } from "../git/merge-file.ts";
import { commitTree, readObjects } from "../git/objects.ts";
import { mergeBase, mergedCommits, replayedCommit, stashedCommits } from "../git/operations.ts";
import { currentAuthor, type Pending, replayOf } from "../git/pending.ts";
import type { Repository } from "../git/repository.ts";

/** The commit that a merge or rebase is about to make, seen from inside its merge driver. */
export interface Outcome {
  /** Its mailmap, lock and configuration, which may not be merged yet. */
  tree: Tree;
  /** Absent where no new author comes in, as in a fixup. */
  pending: Pending | undefined;
  /** The files that it changes. */
  files: string[];
}

/**
 * `undefined` when git does not say what it is doing, as in a cherry-pick or a stash pop.
 * `theirs` must be the other commit's version: an autostash is applied in the same environment.
 */
export async function foreseeOutcome(
  repo: Repository,
  path: string,
  theirs: Buffer,
): Promise<Outcome | undefined> {
  const { head } = repo;
  const replayed = replayedCommit(repo);
  const others = replayed ? [replayed.id] : mergedCommits();
  const [other] = others;
  if (!head || !other || others.length > 1) return undefined;
  const [version] = await readObjects(repo, [`${other}:${path}`]);
  if (!version?.equals(theirs)) return undefined;

  if (!replayed) {
    const [author, base] = await Promise.all([currentAuthor(repo), mergeBase(repo, head, other)]);
    const pending = { ...author, tips: [head, other], merge: true, parent: head };
    return { tree: mergedTree(repo, base, head, other), pending, files: [] };
  }
  const { pending, files, base } = await replayOf(repo, other, head);
  const tree = mergedTree(repo, base, head, other);
  return { tree, pending: replayed.folded ? undefined : pending, files };
}

export async function isStashed(repo: Repository, path: string, bytes: Buffer): Promise<boolean> {
  const names = (await stashedCommits(repo)).map((commit) => `${commit}:${path}`);
  return (await readObjects(repo, names)).some((version) => version?.equals(bytes));
}

function mergedTree(
  repo: Repository,
  base: string | undefined,
  ours: string,
  theirs: string,
): Tree {
  const tips = [commitTree(repo, ours), commitTree(repo, theirs)] as const;
  const trees = [base ? commitTree(repo, base) : undefined, ...tips];
  return {
    names: layered(...tips).names,
    async read(path, limit) {
      const [old, a, b] = await Promise.all(trees.map((tree) => tree?.read(path, limit)));
      const same = (x?: Buffer, y?: Buffer): boolean => (x && y ? x.equals(y) : x === y);
      if (same(old, b) || same(a, b)) return a;
      if (same(old, a)) return b;
      // Right for a mailmap or a lock. Any other file that conflicts stops the merge anyway.
      const sides = { base: old ?? "", ours: a ?? "", theirs: b ?? "" };
      return (await mergeTexts(repo, sides, ["--union"])).merged;
    },
  };
}
