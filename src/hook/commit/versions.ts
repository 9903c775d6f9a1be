import { folderTree, Snapshot, type Tree } from "../../files/tree.ts";
import { HeldPatch } from "../../git/held-patch.ts";
import type { Repository } from "../../git/repository.ts";
import { indexAfterPartialCommit, Staging } from "../../git/staging.ts";

/**
 * During a commit a file has up to four versions, which are rewritten separately: what is
 * committed, what stays staged after `git commit PATH`, the work tree, and what lint-staged holds
 * aside.
 */
export const VERSIONS = ["commit", "remaining", "disk", "held"] as const;

export type Version = (typeof VERSIONS)[number];

/** Where the versions are kept. */
export interface Stores {
  commit: Staging;
  remaining: Staging | undefined;
  held: HeldPatch | undefined;
  /** To read them. The commit's version comes first. */
  trees: Partial<Record<Version, Tree>> & Record<"commit" | "disk", Snapshot>;
}

/** The caller must close `held`. */
export async function openStores(repo: Repository): Promise<Stores> {
  const commit = new Staging(repo);
  const second = indexAfterPartialCommit(repo.gitDir);
  const remaining = second ? new Staging(repo, second) : undefined;
  const held = await HeldPatch.open(repo, commit);
  const trees = {
    commit: new Snapshot(commit),
    ...(remaining && { remaining }),
    disk: new Snapshot(folderTree(repo.root)),
    ...(held && { held: held.files }),
  };
  return { commit, remaining, held, trees };
}
