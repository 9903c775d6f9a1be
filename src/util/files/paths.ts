import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { ifPossible, UserError } from "../errors.ts";

const MAX_LINKS = 40;

/**
 * Resolves `path` and its symlinks, and returns it relative to `root` with forward slashes, as git
 * names files. Throws if it leads out of the repository or into `.git`.
 */
export function resolveInRepo(root: string, path: string): string {
  const inside = pathInside(root, realPath(resolve(root, path)));
  if (inside === undefined) {
    throw new UserError(`${path} leads outside the repository.`, {
      hint: "Name a file inside the work tree.",
    });
  }
  // ".GIT" opens .git on Windows and macOS, and so do ".git." and "git~1" on Windows.
  if (inside.split("/").some((part) => /^(?:\.git|git~1)[. ]*$/i.test(part))) {
    throw new UserError(`${path} leads into .git.`, { hint: "Name a file in the work tree." });
  }
  return inside;
}

/** `path` relative to `root`, with forward slashes; `undefined` if it is outside `root`. */
export function pathInside(root: string, path: string): string | undefined {
  const parts = relative(root, path);
  if (parts === ".." || parts.startsWith(`..${sep}`) || isAbsolute(parts)) return undefined;
  return parts.split(sep).join("/");
}

/** Like `realpath`, for a file that need not exist and a link that may dangle. */
export function realPath(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return path;
    const folder = realPath(dirname(path), links);
    const target = links < MAX_LINKS ? linkTarget(path) : undefined;
    return target ? realPath(resolve(folder, target), links + 1) : join(folder, basename(path));
  }
}

export function linkTarget(path: string): string | undefined {
  const stats = ifPossible(() => lstatSync(path, { throwIfNoEntry: false }));
  return stats?.isSymbolicLink() ? ifPossible(() => readlinkSync(path)) : undefined;
}

/** `folder` and its parent folders, nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
}
