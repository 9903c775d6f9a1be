import { randomUUID } from "node:crypto";
import { addTo, getOrCreate, unique } from "../util/collections.ts";
import type { Authors, Identity } from "../util/text/identity.ts";
import type { Repository } from "./repository.ts";
import { type GitCall, git, gitLines, gitText, splitRecords, streamGit } from "./run.ts";
import { endOfSignature, parseSignature, signatureArgs, toSignature } from "./signature.ts";

export interface LoggedCommit {
  id: string;
  /** Committer date, in seconds. */
  time: number;
  authors: Authors;
  committer: Identity;
  /** The output of `format`, with one character for each byte. */
  text: string;
}

/** The commits that `git rev-list` selects with `args`, newest first, read straight from git. */
export async function readLog(
  call: GitCall,
  args: readonly string[],
  { format = "", coAuthors = false }: { format?: string; coAuthors?: boolean } = {},
): Promise<LoggedCommit[]> {
  // The user's format can print anything, even NUL, so only a random separator is safe.
  const separator = randomUUID();
  const fields = `${separator}%H %ct${separator}%cn%x00%ce${separator}${format}${separator}`;
  const commits: LoggedCommit[] = [];
  const signatures = new Map<string, Authors>();
  const parse = (signature: string): Authors =>
    getOrCreate(signatures, signature, () => parseSignature(signature));
  const listed = await git([...signatureArgs(fields, coAuthors), ...args], call);
  const parts = listed.toString("latin1").split(separator);
  for (let at = 1; at + 3 < parts.length; at += 4) {
    const [head = "", committer = "", text = "", rest = ""] = parts.slice(at, at + 4);
    const [id = "", time] = head.split(" ");
    const printed = rest.slice(1, endOfSignature(rest, 1, coAuthors));
    const authors = parse(toSignature(printed, coAuthors));
    commits.push({ id, time: Number(time), authors, committer: parse(committer)[0], text });
  }
  return commits;
}

/** Every identity in the commits of all refs: authors, co-authors and committers. */
export async function allIdentities(call: GitCall): Promise<Identity[]> {
  const signatures = new Set<string>();
  let fields: string[] = [];
  const onChunk = splitRecords("\0", (field) => {
    // Field 0 holds the id line, 1 and 2 the committer, 3 and 4 the author, and 5 the message.
    if (fields.push(field) < 6) return;
    signatures.add(fields.slice(1, 3).join("\0"));
    signatures.add(toSignature(`${fields.slice(3).join("\0")}\0`, true));
    fields = [];
  });
  await streamGit([...signatureArgs("%x00%cn%x00%ce", true), "--all", "--"], call, onChunk);
  return [...signatures].flatMap(parseSignature);
}

/** The ids of the revisions among `args`. An excluded revision starts with "^". */
export async function revisionsAmong(call: GitCall, args: readonly string[]): Promise<string[]> {
  const listed = await gitText(["rev-parse", "--revs-only", ...args], call);
  return listed.split("\n").filter((line) => /^\^?[\da-f]{40,64}$/.test(line));
}

/** The files that each of these commits changed. A merge commit counts as changing none. */
export async function filesChangedBy(
  repo: Repository,
  ids: readonly string[],
): Promise<Map<string, string[]>> {
  // A commit whose parent a shallow clone lacks would seem to add every file, so it is skipped.
  const wanted = unique(ids).filter((id) => id && !repo.shallow.includes(id));
  const files = new Map<string, string[]>();
  if (wanted.length === 0) return files;
  const args = ["diff-tree", "--stdin", "--raw", "--no-renames", "--root", "-r", "-z"];
  const input = wanted.map((id) => `${id}\n`).join("");
  // Git prints a commit's id, then two fields for each file: ":modes" and the path.
  const fields = await gitLines(args, { ...repo, input }, "\0");
  for (let [at, id] = [0, ""]; at < fields.length; at++) {
    if (fields[at]?.startsWith(":")) addTo(files, id, fields[++at] ?? "");
    else id = fields[at] ?? "";
  }
  return files;
}
