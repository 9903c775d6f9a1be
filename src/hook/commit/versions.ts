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
export interface Trees {
  /** The index that will be committed, which `commit` reads. */
  staging: Staging;
  commit: CachedTree;
  remaining: Staging | undefined;
  disk: CachedTree;
}

export function openTrees(repo: Repository): Trees {
  const staging = new Staging(repo);
  const remainingIndex = indexAfterPartialCommit(repo.gitDir);
  const remaining = remainingIndex ? new Staging(repo, remainingIndex) : undefined;
  const disk = new CachedTree(folderTree(repo.root));
  return { staging, commit: new CachedTree(staging), remaining, disk };
}
