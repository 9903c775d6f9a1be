import { mapSides, mergeTexts, type Sides } from "../../git/merge-file.ts";
import { readObjects, treeOfCommit } from "../../git/objects.ts";
import {
  commitsBeingMerged,
  mergeBase,
  replayedCommit,
  stashedCommits,
} from "../../git/operations.ts";
import { currentAuthor, type PendingCommit, replayOf } from "../../git/pending-commit.ts";
import type { Repository } from "../../git/repository.ts";
import { namedTarget } from "../../targets/registry.ts";
import type { Limit } from "../../util/files/read.ts";
import { overlayTrees, type Tree } from "../../util/files/tree.ts";

/** The commit that a merge or rebase is about to make, seen from inside its merge driver. */
export interface PendingMerge {
  /** The merged mailmap, lock and configuration, which git may not have merged yet. */
  tree: Tree;
  /** The three versions of a file that go into the merge. */
  versionsOf(path: string, limit: Limit): Promise<Sides<Buffer | undefined>>;
  /** `undefined` if the merge brings no new author, as in a fixup. */
  pending: PendingCommit | undefined;
  /** The files that the pending commit changes. */
  files: string[];
}

type FilesOfMerge = Pick<PendingMerge, "tree" | "versionsOf">;

/**
 * `undefined` when git does not say what it is merging, as in a cherry-pick or a stash pop.
 * `theirs` is compared with the other commit, since git applies an autostash in the same
 * environment.
 */
export async function pendingMerge(
  repo: Repository,
  path: string,
  theirs: Buffer,
): Promise<PendingMerge | undefined> {
  const { head } = repo;
  const replayed = replayedCommit(repo);
  const others = replayed ? [replayed.id] : commitsBeingMerged();
  const [other] = others;
  if (!head || !other || others.length > 1) return undefined;
  const [version] = await readObjects(repo, [`${other}:${path}`]);
  if (!version?.equals(theirs)) return undefined;

  if (!replayed) {
    const [author, base] = await Promise.all([currentAuthor(repo), mergeBase(repo, head, other)]);
    const pending = { ...author, tips: [head, other], merge: true, parent: head };
    return { ...mergedFiles(repo, { base, ours: head, theirs: other }), pending, files: [] };
  }
  const { pending, files, base } = await replayOf(repo, other, head);
  const merged = mergedFiles(repo, { base, ours: head, theirs: other });
  return { ...merged, pending: replayed.folded ? undefined : pending, files };
}

export async function isStashed(repo: Repository, path: string, bytes: Buffer): Promise<boolean> {
  const names = (await stashedCommits(repo)).map((commit) => `${commit}:${path}`);
  return (await readObjects(repo, names)).some((version) => version?.equals(bytes));
}

function mergedFiles(repo: Repository, commits: Sides<string | undefined>): FilesOfMerge {
  const trees = mapSides(commits, (id) => (id ? treeOfCommit(repo, id) : undefined));
  const versionsOf: PendingMerge["versionsOf"] = async (path, limit) => {
    const [base, ours, theirs] = await Promise.all(
      [trees.base, trees.ours, trees.theirs].map((tree) => tree?.read(path, limit)),
    );
    return { base, ours, theirs };
  };
  const tree: Tree = {
    names: overlayTrees(trees.ours as Tree, trees.theirs as Tree).names,
    async read(path, limit) {
      const versions = await versionsOf(path, limit);
      const { base, ours, theirs } = versions;
      const same = (x?: Buffer, y?: Buffer): boolean => (x && y ? x.equals(y) : x === y);
      if (same(base, theirs) || same(ours, theirs)) return ours;
      if (same(base, ours)) return theirs;
      // A union merge suits a mailmap or a lock, but would break JSON. If a JSON or YAML list
      // conflicts, either both sides added people, whom history has too, or the merge stops anyway.
      const options = namedTarget(path) ? [] : ["--union"];
      const texts = mapSides(versions, (it) => it ?? "");
      const { merged, clean } = await mergeTexts(repo, texts, options);
      return clean ? merged : (ours ?? theirs);
    },
  };
  return { tree, versionsOf };
}
