/** From the entries of `files` to the paths that they stand for. */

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

/** An entry for one file. With a `glob`, that has found it, and it need not hold a list. */
export interface FoundEntry extends FileEntry {
  glob?: string;
}

export interface Expansion {
  entries: FoundEntry[];
  /** As git takes them, without braces. */
  globs: string[];
  /** The globs, as they were written, that match no file. */
  unmatched: string[];
}

/** A file that has such characters in its name is meant as it stands. */
export function isGlob(root: string, path: string): boolean {
  return /[*?]|\[.+\]|\{.*,.*\}/.test(path) && !existsSync(join(root, path));
}

/** A file that an entry names is matched by no glob. Paths are from the root. */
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
    // Brackets alone are common in names, and such a file may be yet to be made.
    const isName = named.has(glob) || found.includes(glob) || !(found[0] || /[*?{]/.test(glob));
    if (isName) result.entries.push(entry);
    else {
      result.globs.push(...globs);
      if (found.length === 0) result.unmatched.push(glob);
      // A citation or a package makes a claim for people, so a glob must spell out its name.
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

/** A submodule, checked out or not, and any other repository inside this one has its own people. */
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
