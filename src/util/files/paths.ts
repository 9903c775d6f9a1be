import { lstatSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { ifPossible, UserError } from "../errors.ts";

export const MAILMAP_FILE = ".mailmap";
export const LOCK_FILE = ".mdauthors.lock";
export const ATTRIBUTES_FILE = ".gitattributes";

/** Where lists are looked for when the configuration names no files, in any letter case. */
export const DEFAULT_FILES: readonly string[] = ["AUTHORS.md", "CONTRIBUTORS.md", "README.md"];

/** Picks the default files out of `names`, in the order of `DEFAULT_FILES`. */
export function defaultFilesAmong(names: readonly string[]): string[] {
  return DEFAULT_FILES.flatMap((file) =>
    names.filter((name) => name.toLowerCase() === file.toLowerCase()).sort(),
  );
}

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

/** Refuses a path in the wrong letter case, which would work on macOS but fail in CI on Linux. */
export function assertExactCase(root: string, path: string, key: string): void {
  if (isAbsolute(path)) return;
  const given = posix.normalize(path.replaceAll("\\", "/")).normalize("NFC").split("/");
  const found: string[] = [];
  for (const part of given) {
    const listed = ifPossible(() => readdirSync(join(root, ...found))) ?? [];
    const names = listed.map((name) => name.normalize("NFC"));
    const other = names.find((name) => name.toLowerCase() === part.toLowerCase());
    found.push(names.includes(part) ? part : (other ?? part));
  }
  if (found.join("/") === given.join("/")) return;
  throw new UserError(`"${key}" has ${path}, but it is spelt ${found.join("/")}.`, {
    hint: "Use that spelling: on Linux, letter case makes it another file.",
  });
}
