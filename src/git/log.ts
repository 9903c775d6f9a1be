import { randomUUID } from "node:crypto";
import { obtain } from "../collections.ts";
import type { Identity } from "../text/contact.ts";
import { type GitCall, git, gitText, records, streamGit } from "./run.ts";
import { parseSignature, signatureArgs, signatureAt, signatureOf } from "./signature.ts";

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
    const authors = parse(signatureAt(rest, 1, coAuthors));
    commits.push({ id, time: Number(time), authors, committer: parse(committer)[0], text });
  }
  return commits;
}

/** Every identity in the commits of all refs: authors, co-authors and committers. */
export async function allIdentities(call: GitCall): Promise<Identity[]> {
  const signatures = new Set<string>();
  let fields: string[] = [];
  const take = records("\0", (field) => {
    // What comes first is the line of the id, with the end of the commit before.
    if (fields.push(field) < 6) return;
    signatures.add(fields.slice(1, 3).join("\0"));
    signatures.add(signatureOf(`${fields.slice(3).join("\0")}\0`, true));
    fields = [];
  });
  await streamGit([...signatureArgs("%x00%cn%x00%ce", true), "--all", "--"], call, take);
  return [...signatures].flatMap(parseSignature);
}

/** Those of `args` that are revisions, as ids; an excluded one starts with "^". */
export async function revisionsAmong(call: GitCall, args: readonly string[]): Promise<string[]> {
  const listed = await gitText(["rev-parse", "--revs-only", ...args], call);
  return listed.split("\n").filter((line) => /^\^?[\da-f]{40,64}$/.test(line));
}
