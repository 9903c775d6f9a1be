import { LOCK_FILE } from "../files/names.ts";
import type { CommitResult } from "../hook/commit/apply.ts";
import { underFramework } from "../hook/stage.ts";
import { ADD_ONLY } from "../lists/add-only.ts";
import type { FileResult } from "../lists/result.ts";
import { counted } from "../text/lines.ts";
import type { Output } from "./output.ts";

const MOST_NAMES = 10;

/** Who came and who went. A first list may add thousands, but every removal is named. */
export function summarize({ added, removed }: FileResult): string {
  const more = added.length - MOST_NAMES;
  const names =
    added.slice(0, MOST_NAMES).join(", ") + (more > 0 ? ` and ${counted(more, "other")}` : "");
  const parts = [
    added.length > 0 && `added ${names}`,
    removed.length > 0 && `removed ${removed.join(", ")}`,
  ];
  return parts.filter(Boolean).join("; ") || "the same people, written anew";
}

export function reportFiles(files: readonly FileResult[], output: Output): void {
  for (const file of files) {
    const { path, changed } = file;
    output.info(changed ? `updated ${path}: ${summarize(file)}.` : `${path} is up to date.`);
  }
  reportAddOnly(files, output);
}

export function reportAddOnly(files: readonly FileResult[], output: Output): void {
  const reasons = new Set(
    files.flatMap(({ addOnly }) => (addOnly && addOnly !== "append" ? [addOnly] : [])),
  );
  for (const reason of reasons) {
    const paths = files.filter(({ addOnly }) => addOnly === reason).map(({ path }) => path);
    const subject = paths.length > 1 ? `${paths.length} lists are` : `${paths[0]} is`;
    output.info(`${subject} add-only, because ${ADD_ONLY[reason].why}. ${ADD_ONLY[reason].fix}`);
  }
}

export function reportCommit({ files, lock }: CommitResult, output: Output): void {
  const verb = (staged: boolean): string => (staged ? "updated and staged" : "updated");
  for (const file of files) output.info(`${verb(file.staged)} ${file.path}: ${summarize(file)}.`);
  if (lock) output.info(`${verb(lock === "staged")} ${LOCK_FILE} from the user cache.`);
  const unstaged = files.filter((file) => !file.staged).map(({ path }) => path);
  if (lock === "written") unstaged.push(LOCK_FILE);
  if (unstaged.length > 0 && underFramework())
    output.info(`stage ${unstaged.join(" and ")}, then commit again.`);
}
