import type { Repository } from "../../git/repository.ts";
import { indexAfterPartialCommit, Staging } from "../../git/staging.ts";
import { CachedTree, folderTree, type Tree } from "../../util/files/tree.ts";

/**
 * During a commit a file has up to three versions, which are rewritten separately: what is
 * committed, what stays staged after `git commit PATH`, and the work tree.
 */
export const VERSIONS = ["commit", "remaining", "disk"] as const;

export type Version = (typeof VERSIONS)[number];

/** Where the versions are kept. */
export interface Stores {
  commit: Staging;
  remaining: Staging | undefined;
  /** To read them. The commit's version comes first. */
  trees: Partial<Record<Version, Tree>> & Record<"commit" | "disk", CachedTree>;
}

export function openStores(repo: Repository): Stores {
  const commit = new Staging(repo);
  const second = indexAfterPartialCommit(repo.gitDir);
  const remaining = second ? new Staging(repo, second) : undefined;
  const trees = {
    commit: new CachedTree(commit),
    ...(remaining && { remaining }),
    disk: new CachedTree(folderTree(repo.root)),
  };
  return { commit, remaining, trees };
}
