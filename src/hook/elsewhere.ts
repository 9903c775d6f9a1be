/** The hooks on a branch that keeps no list. They read no history, and change no file. */

import { join } from "node:path";
import { UserError } from "../errors.ts";
import { ATTRIBUTES_FILE } from "../files/names.ts";
import { readIfPossible } from "../files/read.ts";
import { writeIfPossible } from "../files/write.ts";
import { recentTips } from "../git/branches.ts";
import { readObjects } from "../git/objects.ts";
import { readLocalSettings } from "../git/settings.ts";
import { DEEPEST, oneCommit } from "../history/tally.ts";
import { isElsewhere, keptBranches } from "../lists/branch.ts";
import { readDocuments } from "../lists/document.ts";
import { readPeople } from "../lists/people.ts";
import type { Project } from "../lists/project.ts";
import { PACKAGE_NAME } from "../package.ts";
import { matchEntries } from "../people/match.ts";
import { formatContact, type Identity } from "../text/contact.ts";
import { namesDriver, PACKAGE_KEY, wantsDriver, withDriverIfWanted } from "./driver-setup.ts";
import { dropOutdatedElsewhereStamp, writeElsewhereStamp } from "./stamp/elsewhere.ts";
import type { FilesRead } from "./stamp/stamp.ts";

/** Does a hook's whole work if this is such a branch, and says whether it is. */
export async function passThrough(
  project: Project,
  { files, author }: { files: FilesRead["files"]; author?: Identity | undefined },
): Promise<boolean> {
  const { repo } = project;
  dropOutdatedElsewhereStamp(project);
  if (!(await isElsewhere(project))) return isOlderThanInit(project);

  const file = join(repo.commonDir, PACKAGE_NAME, "told");
  const told = (readIfPossible(file)?.toString() ?? "").split("\n").filter(Boolean);
  if (author && !told.includes(formatContact(author))) {
    await tellIfUnlisted(project, author);
    told.push(formatContact(author));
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

async function tellIfUnlisted(project: Project, author: Identity): Promise<void> {
  try {
    const unlisted = await findUnlisted(project, author);
    if (!unlisted) return;
    const branch = keptBranches(project.settings).join(" or ");
    project.reporter.info(
      `${unlisted.name} will be listed in ${unlisted.path} when this work reaches ${branch}.`,
    );
  } catch (error) {
    // A fault in a file is for `check` to report.
    if (!(error instanceof UserError)) throw error;
  }
}

async function findUnlisted(
  project: Project,
  { name, email }: Identity,
): Promise<{ name: string; path: string } | undefined> {
  const identity = { name: name.normalize("NFC"), email: email.normalize("NFC") };
  const history = [oneCommit([identity], { id: "", time: 0, depth: DEEPEST, day: 0 })];
  const nobody = await readPeople(project, { commits: { tips: [] } });
  const people = nobody.with({ history, shallow: true });
  for (const list of (await readDocuments(project, people)).flatMap(({ lists }) => lists)) {
    const { source, limit, paths, path, write } = list.config;
    if (!write) continue;
    // Only history could tell whether they get into any other list.
    if (source !== "git" || limit > 0 || paths.length > 0) continue;
    const own = people.listed(list.config).filter(({ commits }) => commits > 0);
    const [person] = matchEntries(list, own).missing;
    if (person) return { name: person.name, path };
  }
  return undefined;
}
