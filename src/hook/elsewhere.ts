/** The hooks on a branch that keeps no list. They change no tracked file. */

import { join } from "node:path";
import { ATTRIBUTES_FILE } from "../files/names.ts";
import { readIfPossible } from "../files/read.ts";
import { writeIfPossible } from "../files/write.ts";
import { recentTips } from "../git/branches.ts";
import { readObjects } from "../git/objects.ts";
import type { Pending } from "../git/pending.ts";
import { readLocalSettings } from "../git/settings.ts";
import { isElsewhere } from "../lists/branch.ts";
import type { Project } from "../lists/project.ts";
import { PACKAGE_NAME } from "../package.ts";
import { PACKAGE_KEY } from "../setup/hook-names.ts";
import { formatContact } from "../text/contact.ts";
import { namesDriver, wantsDriver, withDriverIfWanted } from "./driver-setup.ts";
import { tellNewcomer } from "./newcomer-notice.ts";
import { dropOutdatedElsewhereStamp, writeElsewhereStamp } from "./stamp/elsewhere.ts";
import type { FilesRead } from "./stamp/stamp.ts";

/** Does a hook's whole work if this is such a branch, and says whether it is. */
export async function passThrough(
  project: Project,
  { files, pending }: { files: FilesRead["files"]; pending?: Pending | undefined },
): Promise<boolean> {
  const { repo } = project;
  dropOutdatedElsewhereStamp(project);
  if (!(await isElsewhere(project))) return isOlderThanInit(project);

  const file = join(repo.commonDir, PACKAGE_NAME, "told");
  const told = (readIfPossible(file)?.toString() ?? "").split("\n").filter(Boolean);
  const author = pending && formatContact(pending.author);
  if (author && !told.includes(author) && (await tellNewcomer(project, pending))) {
    told.push(author);
    writeIfPossible(file, told.join("\n"));
  }
  const gitSettings = await withDriverIfWanted(repo, await readLocalSettings(repo));
  writeElsewhereStamp({ project, files, gitSettings }, told);
  return true;
}

/** Plain git runs the same hooks on every branch, also on one that lacks what `init` wrote. */
async function isOlderThanInit({ repo, configFile }: Project): Promise<boolean> {
  if (configFile || wantsDriver(repo) || !(await readLocalSettings(repo)).has(PACKAGE_KEY))
    return false;
  const names = (await recentTips(repo)).map((tip) => `${tip}:${ATTRIBUTES_FILE}`);
  return (await readObjects(repo, names)).some(namesDriver);
}
