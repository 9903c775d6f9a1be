import type { CommitResult } from "../hook/commit/apply.ts";
import type { MergedFile } from "../hook/post-merge.ts";
import { addOnlyWords } from "../plan/add-only.ts";
import { type FileResult, unchanged } from "../plan/result.ts";
import { unique } from "../util/collections.ts";
import { LOCK_FILE } from "../util/files/paths.ts";
import { counted, someNames } from "../util/text/lines.ts";
import { shellWord } from "../util/text/shell.ts";
import type { Output } from "./output.ts";

/** Says who was added to a list and who was removed. Every removed person is named. */
function summarize({ added, removed: gone, joined = [] }: FileResult): string {
  const joinedEntries = new Set(joined.map(({ entry }) => entry));
  const removed = gone.filter((entry) => !joinedEntries.has(entry));
  const parts = [
    added.length > 0 && `added ${someNames(added)}`,
    removed.length > 0 && `removed ${someNames(removed, Infinity)}`,
    joined.length > 0 && `joined ${counted(joined.length, "entry", "entries")} with another`,
  ];
  return parts.filter(Boolean).join("; ") || "the same people, written anew";
}

export function reportFiles(files: readonly FileResult[], output: Output): void {
  for (const file of files) output.info(fileNote(file));
  for (const note of [...joinNotes(files), ...addOnlyNotes(files)]) output.info(note);
}

export function fileNote(file: FileResult, verb = "updated"): string {
  return file.changed ? `${verb} ${file.path}: ${summarize(file)}.` : unchanged(file);
}

export function joinNotes(files: readonly FileResult[]): string[] {
  const joins = files.flatMap(({ joined = [] }) => joined);
  const lines = joins.map(
    ({ entry, into, undo }) => `"${entry}" is taken for ${into}. If they are two people, ${undo}`,
  );
  return unique(lines);
}

export function addOnlyNotes(files: readonly FileResult[]): string[] {
  const reasons = files.flatMap(({ addOnly }) =>
    addOnly && addOnly !== "append" && addOnly !== "watch" ? [addOnly] : [],
  );
  return unique(reasons).map((reason) => {
    const [first, ...others] = files.filter(({ addOnly }) => addOnly === reason);
    const subject = others.length > 0 ? `${others.length + 1} lists are` : `${first?.path} is`;
    const { why, fix } = addOnlyWords(reason, first?.obstacle);
    return `${subject} add-only, because ${why}. ${fix}`;
  });
}

export function reportCommit(
  { files, lock }: CommitResult,
  output: Output,
  failsOnChanges: boolean,
): void {
  const verb = (staged: boolean): string => (staged ? "updated and staged" : "updated");
  for (const file of files) output.info(`${verb(file.staged)} ${file.path}: ${summarize(file)}.`);
  for (const note of joinNotes(files)) output.info(note);
  if (lock)
    output.info(`${verb(lock === "staged")} ${LOCK_FILE} with logins that were fetched earlier.`);
  const unstaged = files.filter((file) => !file.staged).map(({ path }) => path);
  if (lock === "written") unstaged.push(LOCK_FILE);
  if (unstaged.length > 0 && failsOnChanges)
    output.info(`stage ${unstaged.join(" and ")}, then commit again.`);
}

export function reportMerge(files: readonly MergedFile[], output: Output): void {
  for (const file of files) {
    // Git runs hooks in the root, but the user may type the command in a subfolder.
    const path = shellWord(process.env.GIT_PREFIX ? `:/${file.path}` : file.path);
    const remedy = file.isOnlyUnstagedChange
      ? `drop the change with \`git restore ${path}\`; it is made again`
      : "commit or stash the file, which has edits of yours too";
    output.info(`updated ${file.path}: ${summarize(file)}. Your next commit takes it along.`);
    output.info(`if git refuses a pull before that, ${remedy}.`);
  }
  for (const note of joinNotes(files)) output.info(note);
}
