/** Tells which merge, rebase, cherry-pick or revert is in progress, and on which commits. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Repository, readGitFile } from "./repository.ts";
import { gitSync, tryGit } from "./run.ts";

const ID = /[\da-f]{40,64}/;
const REBASE_FOLDERS = ["rebase-merge", "rebase-apply"];

export function isRebasing({ gitDir }: Repository): boolean {
  return REBASE_FOLDERS.some((name) => existsSync(join(gitDir, name)));
}

/** True from `git merge --squash` until its result is committed. */
export function isSquashing(repo: Repository): boolean {
  return readGitFile(repo, "SQUASH_MSG") !== undefined;
}

/** The commits whose files a merge, squash, cherry-pick or revert has brought into the index. */
export function incomingCommits(repo: Repository): string[] {
  const firstId = (text: string | undefined): string[] => ID.exec(text ?? "")?.slice(0, 1) ?? [];
  return [
    ...mergeHeads(repo),
    ...firstId(readGitFile(repo, "SQUASH_MSG")),
    ...firstId(stateRef(repo, "CHERRY_PICK_HEAD")),
    ...firstId(stateRef(repo, "REVERT_HEAD")).map((id) => `${id}^`),
  ];
}

/** The commit that a running rebase is applying. `folded` means a squash or fixup. */
export function replayedCommit(repo: Repository): { id: string; folded: boolean } | undefined {
  const applied = readGitFile(repo, "rebase-apply/original-commit")?.trim();
  if (applied) return { id: applied, folded: false };
  const step = readGitFile(repo, "rebase-merge/done")?.trimEnd().split("\n").at(-1) ?? "";
  const [, command, id] =
    /^(p|pick|r|reword|e|edit|s|squash|f|fixup) (?:-[Cc] )?([\da-f]+)/.exec(step) ?? [];
  return command && id ? { id, folded: /^[sf]/.test(command) } : undefined;
}

/** The commits that a running `git merge` is merging, before it has written MERGE_HEAD. */
export function commitsBeingMerged(): string[] {
  const variables = Object.keys(process.env);
  return variables.flatMap((name) => /^GITHEAD_([\da-f]{40,64})$/.exec(name)?.[1] ?? []);
}

/** The recent stashes, and the autostash of a running merge or rebase. */
export async function stashedCommits(repo: Repository): Promise<string[]> {
  const log = await tryGit(["rev-list", "-g", "--max-count=20", "refs/stash", "--"], repo);
  const ofRebase = REBASE_FOLDERS.map((folder) => readGitFile(repo, `${folder}/autostash`));
  const texts = [stateRef(repo, "MERGE_AUTOSTASH"), ...ofRebase, log.stdout.toString()];
  return texts.join("\n").match(/^[\da-f]{40,64}/gm) ?? [];
}

/** The best common ancestor of two commits; empty if they have none. */
export async function mergeBase(repo: Repository, a: string, b: string): Promise<string> {
  return (await tryGit(["merge-base", a, b], repo)).stdout.toString().trim();
}

/** The commits in MERGE_HEAD, which exists while a merge is stopped or being committed. */
export function mergeHeads(repo: Repository): string[] {
  return readGitFile(repo, "MERGE_HEAD")?.match(/^[\da-f]{40,64}/gm) ?? [];
}

/** The commit whose conflict stopped a rebase. A stop for `edit` has applied its commit already. */
export function conflictedReplay(repo: Repository): string | undefined {
  const replayed = replayedCommit(repo);
  if (!replayed || replayed.folded) return undefined;
  if (readGitFile(repo, "rebase-merge/amend") !== undefined) return undefined;
  return stateRef(repo, "REBASE_HEAD")?.startsWith(replayed.id) ? replayed.id : undefined;
}

/** With reftable, only MERGE_HEAD and FETCH_HEAD are files, so git is asked for other refs. */
function stateRef(repo: Repository, name: string): string | undefined {
  if (!existsSync(join(repo.commonDir, "reftable"))) return readGitFile(repo, name);
  const output = gitSync(["cat-file", "--batch-check"], { ...repo, input: `${name}\n` });
  return ID.exec(output.toString())?.[0];
}
