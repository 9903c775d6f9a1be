import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { UserError } from "../errors.ts";

const MAX_LINKS = 40;

/**
 * The file that `path` leads to, named from `root` with forward slashes as git names it.
 * Refuses a path or symlink that leaves the repository or enters `.git`.
 */
export function confine(root: string, path: string): string {
  const inside = pathInside(root, realPath(resolve(root, path)));
  if (inside === undefined) {
    throw new UserError(`${path} leads outside the repository.`, {
      hint: "Name a file inside the work tree.",
    });
  }
  // Windows and macOS open ".GIT", and Windows also ".git." and "git~1".
  if (inside.split("/").some((part) => /^(?:\.git|git~1)[. ]*$/i.test(part))) {
    throw new UserError(`${path} leads into .git.`, { hint: "Name a file in the work tree." });
  }
  return inside;
}

/** `path` named from `root` with forward slashes, if it lies there. */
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
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
      ? readlinkSync(path)
      : undefined;
  } catch {
    return undefined;
  }
}

/** `folder` and those above it, nearest first. */
export function foldersUp(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUp(parent)];
}
