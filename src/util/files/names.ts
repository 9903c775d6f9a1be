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
