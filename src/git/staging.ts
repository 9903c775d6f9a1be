import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { getOrCreate, unique } from "../util/collections.ts";
import { assertWithin, type Limit, readUserFile } from "../util/files/read.ts";
import { folderTree, overlayTrees, type Tree } from "../util/files/tree.ts";
import type { FileChange } from "../util/files/write.ts";
import { blobId } from "./objects.ts";
import type { Repository } from "./repository.ts";
import { git, gitLines, gitText, streamGit } from "./run.ts";

interface StagedFile {
  mode: string;
  id: string;
  /** Whether the file is outside the sparse checkout. */
  skipped: boolean;
}

// One `git ls-files` covers every place where a configuration or a default list can be.
const NEAR_ROOT = [":(glob)*", ":(glob).config/*"];
const IS_NEAR_ROOT = /^(?:\.config\/)?[^/]*$/;

/** A git index. Each path is read once, so later changes to the index are not seen. */
export class Staging implements Tree {
  readonly #repo: Repository;
  readonly #listings = new Map<string, Promise<Map<string, StagedFile>>>();
  readonly #blobs = new Map<string, Promise<Buffer>>();

  /** `indexFile` defaults to git's choice, which in a hook is the index being committed. */
  constructor(repo: Repository, indexFile?: string) {
    this.#repo = indexFile ? { ...repo, env: { ...repo.env, GIT_INDEX_FILE: indexFile } } : repo;
  }

  async names(): Promise<string[]> {
    return [...(await this.#list("")).keys()].filter((path) => !path.includes("/"));
  }

  /** Lists many paths with one git process, where `read` would start one for each path. */
  prefetch(paths: readonly string[]): void {
    const wanted = paths.filter((path) => !IS_NEAR_ROOT.test(path) && !this.#listings.has(path));
    if (wanted.length === 0) return;
    const listing = this.#lsFiles([...NEAR_ROOT, ...wanted.map((path) => `:(literal)${path}`)]);
    for (const path of wanted) this.#listings.set(path, listing);
  }

  async entry(path: string): Promise<StagedFile | undefined> {
    return (await this.#list(path)).get(path);
  }

  async read(path: string, limit: Limit): Promise<Buffer | undefined> {
    const entry = await this.entry(path);
    if (!entry) return undefined;
    return getOrCreate(this.#blobs, entry.id, async () => {
      // The file on disk usually has the same bytes, and reading it starts no process.
      const onDisk = readUserFile(join(this.#repo.root, path), limit, path);
      if (onDisk && blobId(onDisk, entry.id.length) === entry.id) return onDisk;
      const chunks: Buffer[] = [];
      let size = 0;
      await streamGit(["cat-file", "blob", entry.id], this.#repo, (chunk) => {
        size += chunk.length;
        assertWithin(limit, size, path);
        chunks.push(chunk);
      });
      return Buffer.concat(chunks);
    });
  }

  /** Stages exactly these bytes, for all files or none, without touching the work tree. */
  async stage(changes: readonly FileChange[]): Promise<void> {
    if (changes.length === 0) return;
    const writeBlob = (input: Buffer): Promise<string> =>
      gitText(["hash-object", "-w", "--no-filters", "--stdin"], { ...this.#repo, input });
    const staged = await Promise.all(
      changes.map(async ({ path, after }) => {
        const [old, id] = await Promise.all([this.entry(path), writeBlob(after)]);
        return { path, line: `${old?.mode ?? "100644"} ${id}\t${path}\0`, skipped: old?.skipped };
      }),
    );
    const input = staged.map(({ line }) => line).join("");
    await git(["update-index", "--verbose", "-z", "--index-info"], { ...this.#repo, input });
    // Replacing an entry clears its skip-worktree bit, and the file would then show as deleted.
    const skipped = staged.filter((file) => file.skipped).map(({ path }) => path);
    if (skipped.length === 0) return;
    await git(["update-index", "--skip-worktree", "--", ...skipped], this.#repo);
  }

  /** The staged paths that differ from `commit`, or all staged paths if there is no commit. */
  async changedSince(commit: string | undefined): Promise<string[]> {
    const diff = ["diff-index", "--cached", "--name-only", "--no-renames", "-z"];
    const options = ["--ita-invisible-in-index", "--ignore-submodules=none"];
    const args = commit ? [...diff, ...options, commit, "--"] : ["ls-files", "-z"];
    return gitLines(args, this.#repo, "\0");
  }

  #list(path: string): Promise<Map<string, StagedFile>> {
    if (IS_NEAR_ROOT.test(path))
      return getOrCreate(this.#listings, "", () => this.#lsFiles(NEAR_ROOT));
    return getOrCreate(this.#listings, path, () => this.#lsFiles([`:(literal)${path}`]));
  }

  /** Files and symlinks by path. Submodules and unmerged files are left out. */
  async #lsFiles(pathspecs: readonly string[]): Promise<Map<string, StagedFile>> {
    const listed = await gitText(["ls-files", "-z", "-s", "-t", "--", ...pathspecs], this.#repo);
    const files = new Map<string, StagedFile>();
    for (const line of listed.split("\0")) {
      const [, tag, mode, id, path] = /^(.) (1[02]0\d+) (\w+) 0\t(.*)$/s.exec(line) ?? [];
      if (mode && id && path) files.set(path, { mode, id, skipped: tag === "S" });
    }
    return files;
  }
}

/**
 * The path of index.lock during `git commit PATH`. Git commits a temporary index, and index.lock
 * becomes the real one. A change missing from index.lock would show as both staged and unstaged.
 */
export function indexAfterPartialCommit(gitDir: string): string | undefined {
  if (!/^next-index-\d+\.lock$/.test(basename(process.env.GIT_INDEX_FILE ?? ""))) return undefined;
  const lock = join(gitDir, "index.lock");
  return existsSync(lock) ? lock : undefined;
}

/** The staged files that match a glob. `untracked` adds untracked files that are not ignored. */
export async function filesMatching(
  repo: Repository,
  globs: readonly string[],
  { untracked }: { untracked: boolean },
): Promise<string[]> {
  const others = untracked ? ["--cached", "--others", "--exclude-standard"] : [];
  const pathspecs = globs.map((glob) => `:(glob)${glob}`);
  const paths = await gitLines(["ls-files", "-z", ...others, "--", ...pathspecs], repo, "\0");
  // A submodule is listed like a file.
  const isFolder = (path: string): boolean =>
    statSync(join(repo.root, path), { throwIfNoEntry: false })?.isDirectory() ?? false;
  return unique(paths.filter((path) => !isFolder(path))).sort();
}

/** The files on disk, plus the staged files that a sparse checkout leaves out. */
export function workTree(repo: Repository): Tree {
  const onDisk = folderTree(repo.root);
  if (!existsSync(join(repo.gitDir, "info", "sparse-checkout"))) return onDisk;
  const staging = new Staging(repo);
  return overlayTrees(onDisk, {
    names: () => staging.names(),
    read: async (path, limit) =>
      (await staging.entry(path))?.skipped ? staging.read(path, limit) : undefined,
  });
}
