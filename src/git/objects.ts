import { createHash } from "node:crypto";
import { assertWithin, type Limit } from "../util/files/read.ts";
import type { Tree } from "../util/files/tree.ts";
import type { Repository } from "./repository.ts";
import { gitText, streamGit, tryGit } from "./run.ts";

export interface RawCommit {
  /** The parents that the object names, even if a shallow clone lacks them. */
  parents: string[];
  /** "Name <email> seconds zone". */
  author: string;
  message: string;
}

/** The contents of objects such as `HEAD:AUTHORS.md`; `undefined` for a missing object. */
export async function readObjects(
  repo: Repository,
  names: readonly string[],
): Promise<(Buffer | undefined)[]> {
  if (names.length === 0) return [];
  const input = `${names.join("\n")}\n`;
  const { stdout } = await tryGit(["cat-file", "--batch"], { ...repo, input });
  let at = 0;
  return names.map(() => {
    const end = stdout.indexOf("\n", at);
    if (end < 0) return undefined;
    const size = /^[\da-f]+ \w+ (\d+)$/.exec(stdout.toString("latin1", at, end))?.[1];
    at = end + 1;
    if (size === undefined) return undefined;
    const content = stdout.subarray(at, at + Number(size));
    at += content.length + 1;
    return content;
  });
}

/** Throws if the blob is missing, or as soon as more than `limit` has been read. */
export async function readBlob(
  repo: Repository,
  id: string,
  { limit, file }: { limit: Limit; file: string },
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  await streamGit(["cat-file", "blob", id], repo, (chunk) => {
    size += chunk.length;
    assertWithin(limit, size, file);
    chunks.push(chunk);
  });
  return Buffer.concat(chunks);
}

export async function readCommits(repo: Repository, ids: readonly string[]): Promise<RawCommit[]> {
  return (await readObjects(repo, ids)).map((bytes) => {
    const [header = "", ...paragraphs] = (bytes?.toString() ?? "").split("\n\n");
    return {
      parents: header.match(/(?<=^parent ).*/gm) ?? [],
      author: /^author (.*)/m.exec(header)?.[1] ?? "",
      message: paragraphs.join("\n\n"),
    };
  });
}

export function writeBlob(repo: Repository, input: Buffer): Promise<string> {
  return gitText(["hash-object", "-w", "--no-filters", "--stdin"], { ...repo, input });
}

/** Computes a blob's id without git. `length` is that of the repository's ids, 40 or 64. */
export function blobId(bytes: Buffer, length: number): string {
  const hash = createHash(length === 64 ? "sha256" : "sha1");
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

/** The files of a commit. */
export function treeOfCommit(repo: Repository, commit: string): Tree {
  let listing: Promise<string[]> | undefined;
  const names = (): Promise<string[]> => {
    listing ??= gitText(["ls-tree", "-z", "--name-only", commit], repo).then((s) => s.split("\0"));
    return listing;
  };
  return {
    names,
    async read(path, limit) {
      if (!(await names()).includes(path.split("/")[0] ?? "")) return undefined;
      const [bytes] = await readObjects(repo, [`${commit}:${path}`]);
      if (bytes) assertWithin(limit, bytes.length, path);
      return bytes;
    },
  };
}
