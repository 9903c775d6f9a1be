/**
 * The stamp says: with these inputs and this history, the lists are current. That stays true
 * whatever happens next, so it is never withdrawn. hooks/gate.awk finds out whether it applies.
 */

import { join } from "node:path";
import { isModule } from "../../config/metadata.ts";
import { isCode } from "../../config/parse.ts";
import type { UserCache } from "../../forge/cache.ts";
import { withResults } from "../../forge/lock.ts";
import { blobId } from "../../git/objects.ts";
import type { PendingCommit } from "../../git/pending-commit.ts";
import type { GitSettings } from "../../git/settings.ts";
import { HOOKS, type HookName } from "../../integrations/hook-managers/hook-names.ts";
import { cachedAccounts } from "../../plan/lock-update.ts";
import type { Document } from "../../project/document.ts";
import type { People } from "../../project/people.ts";
import { historyNeeds, listsOf, type Project } from "../../project/project.ts";
import { readIfPossible } from "../../util/files/read.ts";
import { writeIfPossible } from "../../util/files/write.ts";
import { PACKAGE_DIR } from "../../util/package.ts";
import { wantsRefresh } from "../background-refresh.ts";
import { historyLines } from "./stamp-history.ts";
import { inputLines } from "./stamp-inputs.ts";

const BUILD_FILES = ["package.json", "dist/build-id"];

/** The files and settings that a run has read, as they will be once its changes are made. */
export interface FilesRead {
  project: Project;
  /** Each file that was read from the project's tree, as git would stage it. */
  files: ReadonlyMap<string, Buffer | undefined>;
  gitSettings: GitSettings;
  /** Absent if the run has not looked at the lists. */
  documents?: readonly Document[];
  people?: People;
  cache?: UserCache | undefined;
}

/** What a full run has found. */
export interface Findings extends FilesRead {
  people: People;
  documents: readonly Document[];
  /** The commit on top of HEAD that `people` count. */
  pending?: PendingCommit | undefined;
}

/** Writes none where a commit by a known author could change a list, or an input cannot be named. */
export function writeStamp(findings: Findings): void {
  const { project, people, documents, pending } = findings;
  const lists = listsOf(project);
  // Code can read anything, and with counts or paths any commit can change a list.
  const isOpen =
    historyNeeds(project).paths.length > 0 ||
    lists.some((list) => isModule(list.contributors) || list.sort === "commits") ||
    documents.some((document) => document.lists.some((list) => list.showsCounts));
  if (isOpen || !people.inputs.isHistoryOfHead) return;

  const history = historyLines(project, people, pending);
  if (!history) return;
  const terms = historyNeeds(project).coAuthors ? ["co-authors"] : [];
  saveStamp("stamp", findings, { terms, serves: servedHooks(findings), known: history });
}

/** `terms` are lines that the gate must know before it asks git. */
export function saveStamp(
  name: string,
  read: FilesRead,
  { terms, serves, known }: { terms: string[]; serves: readonly HookName[]; known: Buffer },
): void {
  const { root, head, stateDir } = read.project.repo;
  if (!head || isCode(read.project.configFile ?? "")) return;
  const idOf = (bytes: Buffer | undefined): string => (bytes ? blobId(bytes, head.length) : "-");
  const inputs = inputLines(read, idOf);
  if (!inputs) return;
  const buildIds = BUILD_FILES.map((file) => idOf(readIfPossible(join(PACKAGE_DIR, file))));
  const lines = [
    `root ${root}`,
    ...terms,
    `base ${head}`,
    ...inputs,
    `package ${buildIds.join(" ")}`,
    `written ${Math.floor(Date.now() / 1000)}`,
    ...serves.map((hook) => `serves ${hook}`),
  ];
  if (lines.some((line) => line.includes("\n"))) return;
  const body = Buffer.concat([Buffer.from(`${lines.join("\n")}\n`), known]);
  writeIfPossible(join(stateDir, name), body);
  writeIfPossible(join(stateDir, `${name}.id`), `${idOf(body)}\n`);
}

/** Current lists leave pre-commit the cache's answers to lock, and post-merge the forge to ask. */
function servedHooks({ project, people, cache }: Findings): HookName[] {
  const cached = cachedAccounts(project, people, cache);
  const isLocked = cached.size === 0 || !withResults(people.inputs.accounts ?? new Map(), cached);
  const isIdle = { "pre-commit": isLocked, "post-merge": !wantsRefresh(project, people, cache) };
  return HOOKS.filter((hook) => isIdle[hook]);
}
