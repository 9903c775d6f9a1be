import { formatContact, type Identity, parseContact } from "../text/contact.ts";
import { type Ancestry, ancestry } from "./ancestry.ts";
import { ALLOW_EMPTY, AMEND, commitHas, NEW_AUTHORSHIP } from "./commit-flags.ts";
import { readCommits } from "./objects.ts";
import { mergeHeads } from "./operations.ts";
import type { Repository } from "./repository.ts";
import { git, gitText } from "./run.ts";
import { parseSignature, signatureArgs, signatureAt } from "./signature.ts";

/** A commit that is being made, and the history that it will have. */
export interface Pending {
  tips: readonly string[];
  /** The commit that it replaces. */
  without?: string;
  author: Identity;
  /** The author date, as "seconds zone". */
  authored: string;
  merge: boolean;
  /** The commit that it will be compared with. */
  parent: string | undefined;
}

type Authorship = Pick<Pending, "author" | "authored">;

/**
 * The author that `git commit` has exported to its hooks, with the date as "seconds zone".
 * Absent when no commit is being made, as under `pre-commit run --all-files`.
 */
export function exportedAuthor(): Authorship | undefined {
  const { GIT_AUTHOR_NAME: name, GIT_AUTHOR_EMAIL: email, GIT_AUTHOR_DATE: date } = process.env;
  const authored = /^@?(\d+ [+-]\d{4})$/.exec(date ?? "")?.[1];
  if (name === undefined || email === undefined || !authored) return undefined;
  return { author: { name, email }, authored };
}

/** The commit that `author`, as git exported them, is making. */
export async function pendingCommit(repo: Repository, given: Authorship): Promise<Pending> {
  const { head } = repo;
  const merging = mergeHeads(repo);
  const tips = head ? [head, ...merging] : [];
  const plain = { ...given, tips, merge: merging.length > 0, parent: head };
  const above = ancestry();
  if (!head || plain.merge || commitHas(AMEND, above) === false) return plain;

  const [last] = await readCommits(repo, [head]);
  if (!last || !isAmend(last.author, given, above)) return plain;
  return { ...plain, without: head, merge: last.parents.length > 1, parent: last.parents[0] };
}

/** For a command line that has `--amend`, or is out of sight. `replaced` is HEAD's author line. */
function isAmend(replaced: string, { author, authored }: Authorship, above: Ancestry): boolean {
  if (above.isExact && above.commands.length > 0) return true;
  // An amend exports HEAD's own author and date, unless it is told otherwise.
  if (replaced === `${formatContact(author)} ${authored}`) return true;
  // Then the word was perhaps only part of the message.
  if (above.commands.length > 0) return commitHas(NEW_AUTHORSHIP, above) === true;
  // Only a change of author can take someone off the list, and is worth a slow look.
  const isSameAuthor = replaced.startsWith(`${formatContact(author)} `);
  return !isSameAuthor && commitHas(AMEND, ancestry(true)) === true;
}

/** The commit that a rebase makes of `id` on top of `head`, and the files that it changes. */
export async function replayOf(
  repo: Repository,
  id: string,
  head: string,
): Promise<{ pending: Pending; files: string[]; base: string | undefined }> {
  const options = ["-r", "-z", "--root", "--no-commit-id", "--name-only", "--no-renames"];
  const [[commit], changed] = await Promise.all([
    readCommits(repo, [id]),
    gitText(["diff-tree", ...options, id], repo),
  ]);
  const author = parseAuthorLine(commit?.author ?? "");
  const pending = { ...author, tips: [head], merge: false, parent: head };
  return { pending, files: changed.split("\0"), base: commit?.parents[0] };
}

/** Splits git's "Name <email> seconds zone". */
export function parseAuthorLine(line: string): Authorship {
  const author = parseContact(line) ?? { name: "", email: "" };
  return { author, authored: line.slice(line.lastIndexOf(">") + 1).trim() };
}

/** Who a commit made now would be by. */
export async function currentAuthor(repo: Repository): Promise<Authorship> {
  return parseAuthorLine(await gitText(["var", "GIT_AUTHOR_IDENT"], repo));
}

/** The committer date that a commit made now will get, in seconds. */
export async function commitTime(repo: Repository): Promise<number> {
  if (!process.env.GIT_COMMITTER_DATE) return Math.floor(Date.now() / 1000);
  // Git reads the date only together with an identity, and may have none.
  const env = { ...repo.env, GIT_COMMITTER_NAME: "any", GIT_COMMITTER_EMAIL: "any" };
  const { authored } = parseAuthorLine(
    await gitText(["var", "GIT_COMMITTER_IDENT"], { ...repo, env }),
  );
  return Number.parseInt(authored, 10);
}

/** The new message is not written yet, but an amend nearly always keeps the old one's trailers. */
export async function keptCoAuthors(repo: Repository, { without }: Pending): Promise<Identity[]> {
  if (!without) return [];
  const listed = await git([...signatureArgs("", true), "--max-count=1", without, "--"], repo);
  const text = listed.toString("latin1");
  return parseSignature(signatureAt(text, text.indexOf("\0") + 1, true)).slice(1);
}

/** Whether git refuses this commit if it changes no file. */
export function needsChanges({ without, merge }: Pending): boolean {
  // Where the command line is out of sight, --allow-empty is the rarer case, if git runs us at all.
  const allowsEmpty = commitHas(ALLOW_EMPTY, ancestry()) ?? !process.env.GIT_EXEC_PATH;
  return !without && !merge && !allowsEmpty;
}
