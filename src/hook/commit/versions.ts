import type { Repository } from "../../git/repository.ts";
import { indexAfterPartialCommit, Staging } from "../../git/staging.ts";
import { CachedTree, folderTree } from "../../util/files/tree.ts";

/**
 * During a commit a file has up to three versions, which are rewritten separately: what is
 * committed, what stays staged after `git commit PATH`, and the work tree.
 */
export const VERSIONS = ["commit", "remaining", "disk"] as const;

export type Version = (typeof VERSIONS)[number];

/** A tree for reading each version that exists. */
export type Trees = Record<"commit" | "disk", CachedTree> & { remaining: Staging | undefined };

/** Where the versions are kept. */
export interface Stores {
  commit: Staging;
  trees: Trees;
}

export function openStores(repo: Repository): Stores {
  const commit = new Staging(repo);
  const second = indexAfterPartialCommit(repo.gitDir);
  const remaining = second ? new Staging(repo, second) : undefined;
  const disk = new CachedTree(folderTree(repo.root));
  return { commit, trees: { commit: new CachedTree(commit), remaining, disk } };
}
