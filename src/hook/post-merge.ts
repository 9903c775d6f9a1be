import { findConfig } from "../config/load.ts";
import { Snapshot } from "../files/tree.ts";
import { writeChanges } from "../files/write.ts";
import { UserCache } from "../forge/cache.ts";
import { isSquashing } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import { readLocalSettings } from "../git/settings.ts";
import { workTree } from "../git/staging.ts";
import { readDocuments } from "../lists/document.ts";
import { Journal } from "../lists/journal.ts";
import { type People, readPeople } from "../lists/people.ts";
import { type Plan, planDocument } from "../lists/plan.ts";
import { assembleProject, listsOf, type Project } from "../lists/project.ts";
import { type FileResult, resultOf } from "../lists/result.ts";
import { isOnDisk } from "../lists/update.ts";
import type { Reporter } from "../reporter.ts";
import { startBackgroundRefresh } from "./background.ts";
import { registerDriverIfWanted } from "./driver-setup.ts";
import { handEditWarning, overwritesHandEdits } from "./hand-edits.ts";

/** Updates the work tree after a merge or pull. It stages nothing. */
export async function postMerge(repo: Repository, reporter: Reporter): Promise<FileResult[]> {
  const tree = new Snapshot(workTree(repo));
  const project = await assembleProject(
    { repo, tree, reporter },
    await findConfig(repo.root, tree),
  );
  const { postMerge: mode } = project.settings;
  // A squash is not in history yet. Its commit runs pre-commit, which counts it.
  if (mode === "off" || isSquashing(repo)) {
    await registerDriverIfWanted(repo, await readLocalSettings(repo));
    return [];
  }

  const people = await readPeople(project, { commits: { tips: repo.head ? [repo.head] : [] } });
  const stale = (await readDocuments(project, people))
    .map((document) => planDocument(document, people))
    .filter((plan) => plan.changed);
  if (mode === "warn") {
    for (const { path } of stale)
      reporter.warn(
        `${path} is stale. The next commit updates it, or run \`md-authors-hook update\`.`,
      );
  }
  const written = mode === "update" ? await write(project, stale, people) : [];

  await registerDriverIfWanted(repo, people.inputs.gitSettings);
  if (someoneIsUnknown(project, people)) startBackgroundRefresh(repo);
  return written.map(resultOf);
}

async function write(project: Project, stale: readonly Plan[], people: People): Promise<Plan[]> {
  const { repo, reporter } = project;
  const journal = new Journal(repo);
  const safe: Plan[] = [];
  for (const plan of stale.filter((plan) => isOnDisk(project, plan))) {
    if (await overwritesHandEdits(plan, { repo, journal, people }))
      reporter.warn(handEditWarning(plan.path));
    else safe.push(plan);
  }
  if (safe.length > 0) journal.record(safe);
  writeChanges(repo, safe);
  return safe;
}

function someoneIsUnknown(project: Project, people: People): boolean {
  const { forge, answers } = people.inputs;
  const inCi = !["", "0", "false"].includes(process.env.CI ?? "");
  if (!forge || !answers || inCi || !project.settings.backgroundRefresh) return false;
  return new UserCache(forge.host).open(people.questions(listsOf(project)), answers).length > 0;
}
