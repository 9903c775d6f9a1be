/** Expands the entries of `files`, which may be globs, into one entry for each file. */

import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { FileEntry } from "../config/types.ts";
import type { Repository } from "../git/repository.ts";
import { filesMatching } from "../git/staging.ts";
import { namedTarget } from "../targets/registry.ts";
import { unique } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import { foldersUp, resolveInRepo } from "../util/files/paths.ts";
import { readIfPossible } from "../util/files/read.ts";
import { expandBraces } from "../util/text/glob.ts";

/** The entry for one file. A file that a `glob` has matched need not hold a list. */
export interface FoundEntry extends FileEntry {
  glob?: string;
}

export interface Expansion {
  entries: FoundEntry[];
  /** The globs in the form that git takes, with their braces expanded. */
  globs: string[];
  /** The globs, as they were written, that match no file. */
  unmatched: string[];
}

/** A path with wildcard characters is a glob, unless a file of exactly that name exists. */
export function isGlob(root: string, path: string): boolean {
  return /[*?]|\[.+\]|\{.*,.*\}/.test(path) && !existsSync(join(root, path));
}

/** Paths start at the root. A glob never matches a file that another entry names directly. */
export async function expandEntries(
  repo: Repository,
  given: readonly FileEntry[],
  { untracked }: { untracked: boolean },
): Promise<Expansion> {
  const { root } = repo;
  const named = new Set(given.map(({ path }) => path).filter((path) => !isGlob(root, path)));
  const result: Expansion = { entries: [], globs: [], unmatched: [] };
  for (const entry of given) {
    const glob = entry.path;
    const globs = named.has(glob) ? [] : expandBraces(glob).map((it) => resolveInRepo(root, it));
    const found = globs.length > 0 ? await filesMatching(repo, globs, { untracked }) : [];
    // Brackets are common in file names, so a path with no other wildcard may name a future file.
    const isName = named.has(glob) || found.includes(glob) || !(found[0] || /[*?{]/.test(glob));
    if (isName) result.entries.push(entry);
    else {
      result.globs.push(...globs);
      if (found.length === 0) result.unmatched.push(glob);
      // A citation or package.json declares authorship, so a glob must spell out that file name.
      const isMeant = (path: string): boolean =>
        !namedTarget(path) || globs.some((it) => posix.basename(it) === posix.basename(path));
      for (const path of unique(found.map((it) => resolveInRepo(root, it))).filter(isMeant))
        if (!named.has(path)) result.entries.push({ ...entry, path, glob });
    }
  }
  return result;
}

export function assertAllMatch({ unmatched: [glob] }: Expansion): void {
  if (glob === undefined) return;
  throw new UserError(`no file matches ${glob}.`, {
    hint: "Correct the pattern, or add such a file to git. * stays in one folder; ** goes below.",
  });
}

/** Refuses a file in a submodule, even one that is not checked out, or in a nested repository. */
export function assertOwnFile(root: string, path: string): void {
  const folders = foldersUp(posix.dirname(path)).slice(0, -1);
  const modules = folders.length > 0 ? readIfPossible(join(root, ".gitmodules")) : undefined;
  const declared = [...(modules?.toString() ?? "").matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm)];
  const inner = folders.find(
    (folder) =>
      existsSync(join(root, folder, ".git")) ||
      (declared.some(([, it]) => it === folder) && !existsSync(join(root, path))),
  );
  if (inner === undefined) return;
  throw new UserError(`${path} belongs to the repository in ${inner}, which has its own history.`, {
    hint: `Run the command inside ${inner}, and keep the file out of this project's "files".`,
  });
}
