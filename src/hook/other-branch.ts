/** The hooks on a branch that keeps no list. They change no tracked file. */

import { join } from "node:path";
import { recentTips } from "../git/branches.ts";
import { readObjects } from "../git/objects.ts";
import type { PendingCommit } from "../git/pending-commit.ts";
import { readLocalSettings } from "../git/settings.ts";
import { PACKAGE_KEY } from "../integrations/hook-managers/hook-names.ts";
import { isOnOtherBranch } from "../project/branch.ts";
import type { Project } from "../project/project.ts";
import { ATTRIBUTES_FILE } from "../util/files/names.ts";
import { readIfPossible } from "../util/files/read.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import { formatIdentity } from "../util/text/identity.ts";
import { dropOutdatedOtherBranchStamp, writeOtherBranchStamp } from "./gate/other-branch-stamp.ts";
import type { FilesRead } from "./gate/stamp.ts";
import { namesDriver, wantsDriver, withDriverIfWanted } from "./merge-driver/register.ts";
import { tellNewcomer } from "./newcomer-notice.ts";

/** Does a hook's whole work if this is such a branch, and says whether it is. */
export async function skipOnOtherBranch(
  project: Project,
  { files, pending }: { files: FilesRead["files"]; pending?: PendingCommit | undefined },
): Promise<boolean> {
  const { repo } = project;
  dropOutdatedOtherBranchStamp(project);
  if (!(await isOnOtherBranch(project))) return isOlderThanInit(project);

  const file = join(repo.commonDir, PACKAGE_NAME, "told");
  const told = (readIfPossible(file)?.toString() ?? "").split("\n").filter(Boolean);
  const author = pending && formatIdentity(pending.author);
  if (author && !told.includes(author) && (await tellNewcomer(project, pending))) {
    told.push(author);
    writeIfPossible(file, told.join("\n"));
  }
  const gitSettings = await withDriverIfWanted(repo, await readLocalSettings(repo));
  writeOtherBranchStamp({ project, files, gitSettings }, told);
  return true;
}

/** Plain git runs the same hooks on every branch, also on one that lacks what `init` wrote. */
async function isOlderThanInit({ repo, configFile }: Project): Promise<boolean> {
  if (configFile || wantsDriver(repo) || !(await readLocalSettings(repo)).has(PACKAGE_KEY))
    return false;
  const names = (await recentTips(repo)).map((tip) => `${tip}:${ATTRIBUTES_FILE}`);
  return (await readObjects(repo, names)).some(namesDriver);
}
