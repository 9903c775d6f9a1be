import { readdirSync } from "node:fs";
import { join } from "node:path";
import { getOrCreate, unique } from "../collections.ts";
import { assertWithin, type Limit, readUserFile } from "./read.ts";

/** One version of a project's files: the work tree, the staging area, or a merge's result. */
export interface Tree {
  /** The names in the root folder. */
  names(): Promise<string[]>;
  /** `path` is relative to the root, with forward slashes. */
  read(path: string, limit: Limit): Promise<Buffer | undefined>;
}

export function folderTree(root: string): Tree {
  return {
    names: async () => readdirSync(root),
    read: async (path, limit) => readUserFile(join(root, path), limit, path),
  };
}

/** The files of `top`, plus the files of `bottom` that `top` lacks. */
export function overlayTrees(top: Tree, bottom: Tree): Tree {
  return {
    names: async () => unique([...(await top.names()), ...(await bottom.names())]),
    read: async (path, limit) => (await top.read(path, limit)) ?? bottom.read(path, limit),
  };
}

/** A tree that reads each file once and records which files were read. */
export class CachedTree implements Tree {
  /** The content of each path that was read; `undefined` for a missing file. */
  readonly files = new Map<string, Buffer | undefined>();
  readonly #reads = new Map<string, Promise<Buffer | undefined>>();

  constructor(private readonly tree: Tree) {}

  names(): Promise<string[]> {
    return this.tree.names();
  }

  async read(path: string, limit: Limit): Promise<Buffer | undefined> {
    const bytes = await getOrCreate(this.#reads, path, () => this.tree.read(path, limit));
    assertWithin(limit, bytes?.length ?? 0, path);
    this.files.set(path, bytes);
    return bytes;
  }
}
