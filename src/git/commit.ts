/** Makes a commit with git's plumbing, so that no hook runs and staged changes are left out. */

import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type FileChange, TEMP_SUFFIX } from "../util/files/write.ts";
import type { Identity } from "../util/text/identity.ts";
import { parseAuthorLine } from "./pending-commit.ts";
import type { Repository } from "./repository.ts";
import { gitLines, gitText, tryGit } from "./run.ts";
import { readSetting } from "./settings.ts";
import { Staging } from "./staging.ts";

/** An author or committer, with the date as "seconds zone". */
export interface DatedIdentity {
  identity: Identity;
  date: string;
  /** False if git has no configured identity and the fallback is used. */
  isUser: boolean;
}

export interface NewCommit {
  parent: string;
  changes: readonly FileChange[];
  message: string;
  author: DatedIdentity;
  committer: DatedIdentity;
}

/** The configured identity, or `fallback` where git would invent one from the machine's name. */
export async function identityFor(
  repo: Repository,
  role: "AUTHOR" | "COMMITTER",
  fallback: Identity,
): Promise<DatedIdentity> {
  const args = ["-c", "user.useConfigOnly=true", "var", `GIT_${role}_IDENT`];
  const result = await tryGit(args, repo);
  const env = { ...repo.env, ...identityVariables(role, fallback) };
  const line = result.code === 0 ? `${result.stdout}` : await gitText(args, { ...repo, env });
  const { author: identity, authorDate: date } = parseAuthorLine(line);
  return { identity, date, isUser: result.code === 0 };
}

/** Writes the commit object and returns its id. No ref is moved. */
export async function writeCommit(repo: Repository, commit: NewCommit): Promise<string> {
  const { parent, changes, message, author, committer } = commit;
  const index = join(repo.stateDir, `index.${process.pid}${TEMP_SUFFIX}`);
  const env = {
    ...repo.env,
    ...identityVariables("AUTHOR", author.identity, author.date),
    ...identityVariables("COMMITTER", committer.identity, committer.date),
    GIT_INDEX_FILE: index,
  };
  const call = { ...repo, env };
  mkdirSync(repo.stateDir, { recursive: true });
  try {
    await gitLines(["read-tree", "--no-sparse-checkout", parent], call);
    await new Staging(repo, index).stage(changes);
    // --missing-ok: a partial clone lacks the blobs of files that it has not checked out.
    const tree = await gitText(["write-tree", "--missing-ok"], call);
    const shouldSign =
      committer.isUser && (await readSetting(repo, "commit.gpgSign", "--bool")) === "true";
    const args = ["commit-tree", ...(shouldSign ? ["-S"] : []), "-p", parent, tree];
    const inUtf8 = ["-c", "i18n.commitEncoding=UTF-8"];
    const [id = ""] = await gitLines([...inUtf8, ...args], { ...call, input: message });
    return id;
  } finally {
    rmSync(index, { force: true });
  }
}

/** Points HEAD at the new commit. Fails if HEAD has moved since the commit's parent was read. */
export async function moveHead(repo: Repository, id: string, commit: NewCommit): Promise<void> {
  const reason = `commit: ${commit.message.split("\n", 1)[0]}`;
  await gitLines(["update-ref", "-m", reason, "HEAD", id, commit.parent], repo);
}

function identityVariables(role: string, identity: Identity, date?: string): NodeJS.ProcessEnv {
  const dated = date && { [`GIT_${role}_DATE`]: `@${date}` };
  return { [`GIT_${role}_NAME`]: identity.name, [`GIT_${role}_EMAIL`]: identity.email, ...dated };
}
