import { createHash } from "node:crypto";
import { assertWithin } from "../util/files/read.ts";
import type { Tree } from "../util/files/tree.ts";
import type { Repository } from "./repository.ts";
import { gitText, tryGit } from "./run.ts";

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
