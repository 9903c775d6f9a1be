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

/** Access to all versions of the files. `staging` is the index that will be committed. */
export interface VersionStorage {
  staging: Staging;
  trees: Trees;
}

export function openVersionStorage(repo: Repository): VersionStorage {
  const staging = new Staging(repo);
  const remainingIndex = indexAfterPartialCommit(repo.gitDir);
  const remaining = remainingIndex ? new Staging(repo, remainingIndex) : undefined;
  const disk = new CachedTree(folderTree(repo.root));
  return { staging, trees: { commit: new CachedTree(staging), remaining, disk } };
}
