import { addTo, unique } from "../util/collections.ts";
import type { Repository } from "./repository.ts";
import { gitLines } from "./run.ts";

/** The files that each of these commits changed. A merge commit counts as changing none. */
export async function filesChangedBy(
  repo: Repository,
  ids: readonly string[],
): Promise<Map<string, string[]>> {
  // A commit whose parent a shallow clone lacks would seem to add every file, so it is skipped.
  const wanted = unique(ids).filter((id) => id && !repo.shallow.includes(id));
  const files = new Map<string, string[]>();
  if (wanted.length === 0) return files;
  const args = ["diff-tree", "--stdin", "--raw", "--no-renames", "--root", "-r", "-z"];
  const input = wanted.map((id) => `${id}\n`).join("");
  // Git prints a commit's id, then two fields for each file: ":modes" and the path.
  const fields = await gitLines(args, { ...repo, input }, "\0");
  for (let [at, id] = [0, ""]; at < fields.length; at++) {
    if (fields[at]?.startsWith(":")) addTo(files, id, fields[++at] ?? "");
    else id = fields[at] ?? "";
  }
  return files;
}
