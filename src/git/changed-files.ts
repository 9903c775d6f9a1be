import { addTo, unique } from "../collections.ts";
import type { Repository } from "./repository.ts";
import { gitNow } from "./run.ts";

/** The files that each of these commits has changed. A merge has changed none of its own. */
export function filesChangedBy(repo: Repository, ids: readonly string[]): Map<string, string[]> {
  // Cut off from its parent by a shallow clone, a commit would seem to add every file.
  const wanted = unique(ids).filter((id) => id && !repo.shallow.includes(id));
  const files = new Map<string, string[]>();
  if (wanted.length === 0) return files;
  const args = ["diff-tree", "--stdin", "--raw", "--no-renames", "--root", "-r", "-z"];
  const input = wanted.map((id) => `${id}\n`).join("");
  // A commit's id, then ":modes" and a path for each file.
  const fields = gitNow(args, { ...repo, input })
    .toString()
    .split("\0");
  for (let [at, id] = [0, ""]; at < fields.length; at++) {
    if (fields[at]?.startsWith(":")) addTo(files, id, fields[++at] ?? "");
    else id = fields[at] ?? "";
  }
  return files;
}
