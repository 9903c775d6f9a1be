/**
 * The stamp for the branches that keep no list says: with this configuration, these authors need
 * not be told anything. It is a file of its own, so that switching branches costs no full run.
 */

import { rmSync } from "node:fs";
import { join } from "node:path";
import { HOOKS } from "../../integrations/hook-managers/hook-names.ts";
import { listBranches } from "../../project/branch.ts";
import type { Project } from "../../project/project.ts";
import { readIfPossible } from "../../util/files/read.ts";
import { type FilesRead, saveStamp } from "./stamp.ts";
import { knownLines } from "./stamp-history.ts";

const NAME = "stamp-elsewhere";

/** `told` are contacts, as "Name <email>". */
export function writeOtherBranchStamp(read: FilesRead, told: readonly string[]): void {
  const since = new Map(told.map((contact) => [Buffer.from(contact).toString("latin1"), 0]));
  const terms = [branchesLine(read.project)];
  saveStamp(NAME, read, { terms, serves: HOOKS, known: knownLines([], since) });
}

/** The gate would go on trying it on a branch that has come to keep the lists. */
export function dropOutdatedOtherBranchStamp(project: Project): void {
  const file = join(project.repo.stateDir, NAME);
  if (readIfPossible(file)?.includes(`\n${branchesLine(project)}\n`) === false) rmSync(file);
}

function branchesLine({ settings }: Project): string {
  return `branches ${listBranches(settings).join(" ")}`;
}
