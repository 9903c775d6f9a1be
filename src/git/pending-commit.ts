/** Describes the commit that is being made, from the little that git tells a hook. */

import { formatIdentity, type Identity, parseIdentity } from "../util/text/identity.ts";
import { ALLOW_EMPTY, AMEND, hasCommitFlag, NEW_AUTHORSHIP } from "./commit-flags.ts";
import { readLog } from "./log.ts";
import { readCommits } from "./objects.ts";
import { mergeHeads } from "./operations.ts";
import { parentProcesses } from "./parent-processes.ts";
import type { Repository } from "./repository.ts";
import { gitLines, gitText } from "./run.ts";

export interface PendingCommit {
  /** The commits from which its history is read: HEAD, and any that are being merged. */
  tips: readonly string[];
  /** In an amend, the replaced commit, which must not be counted. */
  without?: string;
  author: Identity;
  /** The author date, as "seconds zone". */
  authorDate: string;
  merge: boolean;
  /** The first parent, against which the changed files are found. */
  parent: string | undefined;
}

type Authorship = Pick<PendingCommit, "author" | "authorDate">;

/**
 * Describes the commit that `git commit` is making, whose author git exports to hooks. `undefined`
 * if no commit is being made, as under `pre-commit run --all-files`.
 */
export async function pendingCommit(repo: Repository): Promise<PendingCommit | undefined> {
  const { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: date } = process.env;
  const authorDate = /^@?(\d+ [+-]\d{4})$/.exec(date ?? "")?.[1];
  if (name === undefined || email === undefined || !authorDate) return undefined;

  const { head } = repo;
  const merging = mergeHeads(repo);
  const tips = head ? [head, ...merging] : [];
  const author = { name, email };
  const plain = { author, authorDate, tips, merge: merging.length > 0, parent: head };
  if (!head || plain.merge || hasCommitFlag(AMEND) === false) return plain;

  const [last] = await readCommits(repo, [head]);
  if (!last || !isAmend(last.author, plain)) return plain;
  return { ...plain, without: head, merge: last.parents.length > 1, parent: last.parents[0] };
}

/** Decides when git's flags seem to include `--amend`, or cannot be read at all. */
function isAmend(headAuthor: string, { author, authorDate }: Authorship): boolean {
  const processes = parentProcesses();
  if (processes.isExact && processes.commands.length > 0) return true;
  // An amend exports HEAD's author and date, unless a flag changes them.
  if (headAuthor === `${formatIdentity(author)} ${authorDate}`) return true;
  // Without such a flag, the "--amend" that `ps` printed was probably part of the message.
  if (processes.commands.length > 0) return hasCommitFlag(NEW_AUTHORSHIP) === true;
  // Only a change of author can take someone off a list, so only that justifies PowerShell.
  const isSameAuthor = headAuthor.startsWith(`${formatIdentity(author)} `);
  return !isSameAuthor && hasCommitFlag(AMEND, parentProcesses(true)) === true;
}

/** The commit that a rebase makes of `id` on `head`, with the files and the old parent of `id`. */
export async function replayOf(
  repo: Repository,
  id: string,
  head: string,
): Promise<{ pending: PendingCommit; files: string[]; base: string | undefined }> {
  const options = ["-r", "-z", "--root", "--no-commit-id", "--name-only", "--no-renames"];
  const [[commit], files] = await Promise.all([
    readCommits(repo, [id]),
    gitLines(["diff-tree", ...options, id], repo, "\0"),
  ]);
  const author = parseAuthorLine(commit?.author ?? "");
  const pending = { ...author, tips: [head], merge: false, parent: head };
  return { pending, files, base: commit?.parents[0] };
}

/** Splits git's "Name <email> seconds zone". */
export function parseAuthorLine(line: string): Authorship {
  const author = parseIdentity(line) ?? { name: "", email: "" };
  return { author, authorDate: line.slice(line.lastIndexOf(">") + 1).trim() };
}

export async function currentAuthor(repo: Repository): Promise<Authorship> {
  return parseAuthorLine(await gitText(["var", "GIT_AUTHOR_IDENT"], repo));
}

/** The committer date that a commit made now will get, in seconds. */
export async function commitTime(repo: Repository): Promise<number> {
  if (!process.env.GIT_COMMITTER_DATE) return Math.floor(Date.now() / 1000);
  // `git var` prints the date only as part of an identity, and the user may have set none.
  const env = { ...repo.env, GIT_COMMITTER_NAME: "any", GIT_COMMITTER_EMAIL: "any" };
  const line = await gitText(["var", "GIT_COMMITTER_IDENT"], { ...repo, env });
  return Number.parseInt(parseAuthorLine(line).authorDate, 10);
}

/** The co-authors of an amended commit. The new message, not yet written, usually keeps them. */
export async function keptCoAuthors(repo: Repository, id: string): Promise<Identity[]> {
  const [amended] = await readLog(repo, ["--max-count=1", id, "--"], { coAuthors: true });
  return amended?.authors.slice(1) ?? [];
}

/** Whether git refuses this commit if it changes no file. */
export function needsChanges({ without, merge }: PendingCommit): boolean {
  // If the flags are unknown, assume no --allow-empty under git, which sets GIT_EXEC_PATH.
  const allowsEmpty = hasCommitFlag(ALLOW_EMPTY) ?? !process.env.GIT_EXEC_PATH;
  return !without && !merge && !allowsEmpty;
}
