import { chmodSync, existsSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Repository } from "../git/repository.ts";
import { workTree } from "../git/staging.ts";
import { withJsonValue } from "../syntax/json-edit.ts";
import { readJsonValue } from "../syntax/json-read.ts";
import type { TextFile } from "../targets/target.ts";
import { isRecord } from "../util/collections.ts";
import { pathInside, resolveInRepo } from "../util/files/paths.ts";
import { LIMITS, readUserFile } from "../util/files/read.ts";
import { overlayTrees, type Tree } from "../util/files/tree.ts";
import { assertWritable, writeChanges } from "../util/files/write.ts";
import { decode, type Encoding, encode, UTF_8 } from "../util/text/encoding.ts";

interface OpenFile {
  before: Buffer | undefined;
  encoding: Encoding;
  /** `undefined` for a file that does not exist, or that is to be deleted. */
  text: string | undefined;
  executable?: boolean | undefined;
}

export interface SaveStep {
  verb: "created" | "updated" | "removed" | "moved";
  /** The path, relative to the repository's root if it is inside. For a move, "OLD to NEW". */
  name: string;
  /** Whether the file belongs in a commit, unlike a hook in .git. Git need not track it yet. */
  tracked: boolean;
  before?: Buffer | undefined;
  after?: Buffer | undefined;
}

/** Edits to the user's files, kept in memory until all of them are known to be possible. */
export class Workspace {
  /** Messages about what was done apart from editing files. */
  readonly notes: string[] = [];
  /** Messages about what the user still has to do or to know. */
  readonly todos: string[] = [];
  readonly #files = new Map<string, OpenFile>();
  readonly #moves = new Map<string, string>();

  constructor(readonly repo: Repository) {}

  /** A relative path starts at the root and must stay in the work tree. Hook paths are absolute. */
  read(path: string): string | undefined {
    return this.#open(path).text;
  }

  /** A file that does not exist is returned as empty. */
  textFile(path: string): TextFile {
    const { text = "", encoding } = this.#open(path);
    return { path, text, encoding };
  }

  write(path: string, text: string | undefined, { executable = false } = {}): void {
    Object.assign(this.#open(path), { text, executable });
  }

  /** Returns the object in a JSON file, or an empty object if the file does not exist. */
  readJson(path: string): Record<string, unknown> {
    const value = readJsonValue({ path, text: this.read(path) ?? "{}" });
    return isRecord(value) ? value : {};
  }

  /** Sets one value in a JSON file, or removes it if `value` is `undefined`. */
  editJson(path: string, keys: readonly string[], value: unknown): void {
    this.write(path, withJsonValue({ path, text: this.read(path) ?? "{}\n" }, { keys, value }));
  }

  /** `save` moves files before it writes any, so a new file can be written at `from`. */
  move(from: string, to: string): void {
    this.#moves.set(from, to);
    this.#files.set(from, { before: undefined, text: undefined, encoding: UTF_8 });
    this.#files.delete(to);
  }

  /** Discards the edits of files that belong in a commit, and returns the names of those files. */
  discardTrackedEdits(): string[] {
    const edits = this.#edits().filter(({ tracked }) => tracked);
    for (const { path } of edits) this.#files.delete(path);
    return edits.map(({ name }) => name);
  }

  isEdited(path: string): boolean {
    return this.steps().some(({ name }) => name === path);
  }

  /** What `save` would do. */
  steps(): SaveStep[] {
    const moves = [...this.#moves].map(([from, to]): SaveStep => {
      const name = `${this.displayPath(from)} to ${this.displayPath(to)}`;
      return { verb: "moved", name, tracked: false };
    });
    return [...moves, ...this.#edits()];
  }

  /** The work tree as `save` would leave it. */
  tree(): Tree {
    const edited = new Map(this.steps().map(({ name, after }) => [name, after]));
    const edits: Tree = {
      names: async () => [...edited.keys()].filter((name) => !name.includes("/")),
      read: async (path) => edited.get(path),
    };
    return overlayTrees(edits, workTree(this.repo));
  }

  save(): SaveStep[] {
    const [edits, steps] = [this.#edits(), this.steps()];
    for (const { path, before } of edits) if (before) assertWritable(dirname(path), basename(path));

    for (const [from, to] of this.#moves) renameSync(from, to);
    for (const { path, before, after, executable } of edits) {
      const folders = { ...this.repo, root: dirname(path) };
      if (after) writeChanges(folders, [{ path: basename(path), before, after }]);
      else rmSync(path);
      if (after && executable && !before) chmodSync(path, statSync(path).mode | 0o111);
    }
    return steps;
  }

  displayPath(path: string): string {
    return pathInside(this.repo.root, path) ?? path;
  }

  exists(path: string): boolean {
    return existsSync(resolve(this.repo.root, path));
  }

  #edits(): (SaveStep & { path: string; executable?: boolean })[] {
    const { root, commonDir } = this.repo;
    return [...this.#files].flatMap(([path, { before, text, encoding, executable }]) => {
      const after = text === undefined ? undefined : encode({ text, encoding }, path);
      if (after && before ? after.equals(before) : after === before) return [];
      const verb = after ? (before ? "updated" : "created") : "removed";
      const tracked =
        pathInside(root, path) !== undefined && pathInside(commonDir, path) === undefined;
      return { verb, name: this.displayPath(path), tracked, before, after, path, executable };
    });
  }

  #open(given: string): OpenFile {
    const { root } = this.repo;
    const path = resolve(given) === given ? given : join(root, resolveInRepo(root, given));
    let file = this.#files.get(path);
    if (!file) {
      const before = readUserFile(path, LIMITS.document, this.displayPath(path));
      const { text, encoding } = decode(before ?? Buffer.alloc(0), this.displayPath(path));
      file = { before, encoding, text: before && text };
      this.#files.set(path, file);
    }
    return file;
  }
}
