/** What the hooks do on a branch that keeps no list. They change no tracked file there. */

import { rmSync } from "node:fs";
import { join } from "node:path";
import { recentTips } from "../git/branches.ts";
import { readObjects } from "../git/objects.ts";
import type { PendingCommit } from "../git/pending-commit.ts";
import { readLocalSettings } from "../git/settings.ts";
import { HOOKS, PACKAGE_KEY } from "../integrations/hook-managers/hook-names.ts";
import { isOnOtherBranch, listBranches } from "../project/branch.ts";
import type { Project } from "../project/project.ts";
import { ATTRIBUTES_FILE } from "../util/files/paths.ts";
import { readIfPossible } from "../util/files/read.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import { formatIdentity } from "../util/text/identity.ts";
import { type StampInputs, saveStamp } from "./gate/stamp.ts";
import { knownLines } from "./gate/stamp-history.ts";
import { namesDriver, wantsDriver, withDriverIfWanted } from "./merge-driver/register.ts";
import { tellNewcomer } from "./newcomer-notice.ts";

// This stamp says which authors need not be told anything under the present configuration. It is
// separate from the main stamp, so that switching branches costs no full run.
const STAMP_NAME = "stamp-elsewhere";

/** On a branch that keeps no list, does all that a hook has to do and returns true. */
export async function skipOnOtherBranch(
  project: Project,
  files: StampInputs["files"],
  pending?: PendingCommit,
): Promise<boolean> {
  const { repo, settings } = project;
  const branchesLine = `branches ${listBranches(settings).join(" ")}`;
  // The gate would go on using an outdated stamp on a branch that now keeps the lists.
  const stampFile = join(repo.stateDir, STAMP_NAME);
  if (readIfPossible(stampFile)?.includes(`\n${branchesLine}\n`) === false) rmSync(stampFile);
  if (!(await isOnOtherBranch(project))) return isOlderThanInit(project);

  const file = join(repo.commonDir, PACKAGE_NAME, "told");
  const told = (readIfPossible(file)?.toString() ?? "").split("\n").filter(Boolean);
  const author = pending && formatIdentity(pending.author);
  if (author && !told.includes(author) && (await tellNewcomer(project, pending))) {
    told.push(author);
    writeIfPossible(file, told.join("\n"));
  }
  const gitSettings = await withDriverIfWanted(repo);
  const since = new Map(told.map((identity) => [Buffer.from(identity).toString("latin1"), 0]));
  const contents = { terms: [branchesLine], serves: HOOKS, known: knownLines([], since) };
  saveStamp(STAMP_NAME, { project, files, gitSettings }, contents);
  return true;
}

/** Whether the branch lacks the files that `init` wrote. Plain git runs our hooks even there. */
async function isOlderThanInit({ repo, configFile }: Project): Promise<boolean> {
  if (configFile || wantsDriver(repo) || !(await readLocalSettings(repo)).has(PACKAGE_KEY))
    return false;
  const names = (await recentTips(repo)).map((tip) => `${tip}:${ATTRIBUTES_FILE}`);
  return (await readObjects(repo, names)).some(namesDriver);
}
