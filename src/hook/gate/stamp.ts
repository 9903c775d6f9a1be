/**
 * The stamp records that the lists are current for certain inputs and a certain history. That stays
 * true whatever happens next, so it is never deleted. hooks/gate.awk checks whether it still
 * applies.
 */

import { join } from "node:path";
import { isModule } from "../../config/metadata.ts";
import { isCode } from "../../config/parse.ts";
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
export interface StampInputs {
  project: Project;
  /** Each file that was read from the project's tree, as git would stage it. */
  files: ReadonlyMap<string, Buffer | undefined>;
  gitSettings: GitSettings;
  /** `documents` and `people` are missing if the run has not looked at the lists. */
  documents?: readonly Document[];
  people?: People;
}

/** The inputs of a full run that has found or made the lists current. */
export interface ListStampInputs extends StampInputs {
  people: People;
  documents: readonly Document[];
  /** The pending commit, if `people` include it. */
  pending?: PendingCommit | undefined;
}

/** Writes no stamp if a known author's commit could change a list, or an input is unknown. */
export function writeStamp(run: ListStampInputs): void {
  const { project, people, documents } = run;
  const lists = listsOf(project);
  // A module may read any file, and with counts or `paths` any commit can change a list.
  const isUnpredictable =
    historyNeeds(project).paths.length > 0 ||
    lists.some((list) => isModule(list.contributors) || list.sort === "commits") ||
    documents.some((document) => document.lists.some((list) => list.showsCounts));
  if (isUnpredictable || !people.inputs.isHistoryOfHead) return;

  const history = historyLines(run);
  if (!history) return;
  const terms = historyNeeds(project).coAuthors ? ["co-authors"] : [];
  saveStamp("stamp", run, { terms, serves: servedHooks(run), known: history });
}

/** `terms` are lines that the gate needs before it asks git. `known` is from `knownLines`. */
export function saveStamp(
  name: string,
  run: StampInputs,
  { terms, serves, known }: { terms: string[]; serves: readonly HookName[]; known: Buffer },
): void {
  const { root, head, stateDir } = run.project.repo;
  if (!head || isCode(run.project.configFile ?? "")) return;
  const idOf = (bytes: Buffer | undefined): string => (bytes ? blobId(bytes, head.length) : "-");
  const inputs = inputLines(run, idOf);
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

/**
 * Even with current lists, pre-commit must run if cached logins are missing from the lock, and
 * post-merge if a lookup is due.
 */
function servedHooks({ project, people }: ListStampInputs): HookName[] {
  const cached = cachedAccounts(people);
  const isLocked = cached.size === 0 || !withResults(people.inputs.accounts ?? new Map(), cached);
  const isIdle = { "pre-commit": isLocked, "post-merge": !wantsRefresh(project, people) };
  return HOOKS.filter((hook) => isIdle[hook]);
}
