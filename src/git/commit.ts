/** Making a commit of our own, by plumbing: no hook runs, and what is staged plays no part. */

import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type FileChange, TEMP_SUFFIX } from "../files/write.ts";
import type { Identity } from "../text/contact.ts";
import { parseAuthorLine } from "./pending.ts";
import type { Repository } from "./repository.ts";
import { gitLines, gitText, tryGit } from "./run.ts";
import { readSetting } from "./settings.ts";
import { Staging } from "./staging.ts";

/** Who makes a commit, and when, as "seconds zone". */
export interface Signer {
  identity: Identity;
  date: string;
  /** The user's own, and not the stand-in. */
  isUser: boolean;
}

export interface NewCommit {
  parent: string;
  changes: readonly FileChange[];
  message: string;
  author: Signer;
  committer: Signer;
}

/** Git's identity, or `standIn` where git has none and would make one up from the host's name. */
export async function signerOf(
  repo: Repository,
  role: "AUTHOR" | "COMMITTER",
  standIn: Identity,
): Promise<Signer> {
  const args = ["-c", "user.useConfigOnly=true", "var", `GIT_${role}_IDENT`];
  const own = await tryGit(args, repo);
  const env = { ...repo.env, ...identityVariables(role, standIn) };
  const line = own.code === 0 ? `${own.stdout}` : await gitText(args, { ...repo, env });
  const { author: identity, authored: date } = parseAuthorLine(line);
  return { identity, date, isUser: own.code === 0 };
}

/** Returns its id. No ref moves. */
export async function writeCommit(repo: Repository, commit: NewCommit): Promise<string> {
  const { parent, changes, message, author, committer } = commit;
  const index = join(repo.stateDir, `index.${process.pid}${TEMP_SUFFIX}`);
  const env = {
    ...repo.env,
    ...identityVariables("AUTHOR", author.identity, author.date),
    ...identityVariables("COMMITTER", committer.identity, committer.date),
    GIT_INDEX_FILE: index,
  };
  mkdirSync(repo.stateDir, { recursive: true });
  try {
    await gitLines(["read-tree", "--no-sparse-checkout", parent], { ...repo, env });
    await new Staging(repo, index).stage(changes);
    // A partial clone lacks the files that it has not checked out.
    const tree = await gitText(["write-tree", "--missing-ok"], { ...repo, env });
    const signs =
      committer.isUser && (await readSetting(repo, "commit.gpgSign", "--bool")) === "true";
    const args = ["commit-tree", ...(signs ? ["-S"] : []), "-p", parent, tree];
    const [id = ""] = await gitLines(["-c", "i18n.commitEncoding=UTF-8", ...args], {
      ...repo,
      env,
      input: message,
    });
    return id;
  } finally {
    rmSync(index, { force: true });
  }
}

/** Fails if HEAD has moved since the commit's parent was read. */
export async function moveHead(repo: Repository, id: string, commit: NewCommit): Promise<void> {
  const reason = `commit: ${commit.message.split("\n", 1)[0]}`;
  await gitLines(["update-ref", "-m", reason, "HEAD", id, commit.parent], repo);
}

function identityVariables(
  role: string,
  { name, email }: Identity,
  date?: string,
): NodeJS.ProcessEnv {
  const dated = date && { [`GIT_${role}_DATE`]: `@${date}` };
  return { [`GIT_${role}_NAME`]: name, [`GIT_${role}_EMAIL`]: email, ...dated };
}
