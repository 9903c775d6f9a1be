import { randomUUID } from "node:crypto";
import { obtain } from "../collections.ts";
import type { Identity } from "../text/contact.ts";
import { type GitCall, git, gitText, records, streamGit } from "./run.ts";
import { parseSignature, signatureArgs } from "./signature.ts";

export interface LoggedCommit {
  id: string;
  /** Committer date, in seconds. */
  time: number;
  /** The author, then the co-authors. */
  authors: [Identity, ...Identity[]];
  committer: Identity;
  /** What `format` gave, each byte as one character. */
  text: string;
}

/** The commits that `git rev-list` selects with `args`, newest first. This needs no index. */
export async function readLog(
  call: GitCall,
  args: readonly string[],
  { format = "", coAuthors = false }: { format?: string; coAuthors?: boolean } = {},
): Promise<LoggedCommit[]> {
  // The user's format can print anything, NUL too, but not this.
  const gap = randomUUID();
  const fields = `${gap}%H %ct${gap}%cn%x00%ce${gap}${format}${gap}`;
  const commits: LoggedCommit[] = [];
  const signatures = new Map<string, LoggedCommit["authors"]>();
  const parse = (signature: string): LoggedCommit["authors"] =>
    obtain(signatures, signature, () => parseSignature(signature));
  const listed = await git([...signatureArgs(fields, coAuthors), ...args], call);
  const parts = listed.toString("latin1").split(gap);
  for (let at = 1; at + 3 < parts.length; at += 4) {
    const [head = "", committer = "", text = "", rest = ""] = parts.slice(at, at + 4);
    const [id = "", time] = head.split(" ");
    const authors = parse(rest.slice(1, rest.indexOf("\n")));
    commits.push({ id, time: Number(time), authors, committer: parse(committer)[0], text });
  }
  return commits;
}

/** Every identity in the commits of all refs: authors, co-authors and committers. */
export async function allIdentities(call: GitCall): Promise<Identity[]> {
  const lines = new Set<string>();
  const take = records("\n", (line) => {
    if (line.includes("\0")) lines.add(line);
  });
  await streamGit([...signatureArgs("%cn%x00%ce%n", true), "--all", "--"], call, take);
  return [...lines].flatMap((line) =>
    parseSignature(line.split("\0").length > 2 ? line.slice(1) : line),
  );
}

/** Those of `args` that are revisions, as ids; an excluded one starts with "^". */
export async function revisionsAmong(call: GitCall, args: readonly string[]): Promise<string[]> {
  const listed = await gitText(["rev-parse", "--revs-only", ...args], call);
  return listed.split("\n").filter((line) => /^\^?[\da-f]{40,64}$/.test(line));
}
