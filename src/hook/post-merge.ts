import { currentBranch, mergedOnlyUpstream } from "../git/branches.ts";
import { isSquashing } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import { Staging, workTree } from "../git/staging.ts";
import { Journal } from "../plan/journal.ts";
import { type Plan, planDocuments } from "../plan/plan.ts";
import { type FileResult, resultOf } from "../plan/result.ts";
import { isOnDisk } from "../plan/write.ts";
import { listBranches } from "../project/branch.ts";
import { blocksInVersion, openDocument, readDocuments } from "../project/document.ts";
import { type People, readPeople } from "../project/people.ts";
import { type Project, projectInTree } from "../project/project.ts";
import { LIMITS } from "../util/files/read.ts";
import { writeChanges } from "../util/files/write.ts";
import type { Reporter } from "../util/reporter.ts";
import { sameButForLineEnds } from "../util/text/lines.ts";
import { startBackgroundRefresh, wantsRefresh } from "./background-refresh.ts";
import { type ListStampInputs, writeStamp } from "./gate/stamp.ts";
import { handEditWarning, overwritesHandEdits } from "./hand-edits.ts";
import { withDriverIfWanted } from "./merge-driver/register.ts";
import { skipOnOtherBranch } from "./other-branch.ts";

export interface MergedFile extends FileResult {
  /** Whether our change is the file's only unstaged change, so that discarding it loses nothing. */
  isOnlyUnstagedChange: boolean;
}

/** Updates the work tree after a merge or pull. It stages nothing. */
export async function postMerge(repo: Repository, reporter: Reporter): Promise<MergedFile[]> {
  const project = await projectInTree({ repo, tree: workTree(repo), reporter });
  if (await skipOnOtherBranch(project, await asStaged(project))) return [];
  const { postMerge: mode } = project.settings;
  // A squash merge is not in history yet. The pre-commit hook of its commit will count it.
  if (mode === "off" || isSquashing(repo)) {
    await withDriverIfWanted(repo);
    return [];
  }

  const people = await readPeople(project, { commits: { tips: repo.head ? [repo.head] : [] } });
  const documents = await readDocuments(project, people);
  const plans = await planDocuments(documents, people);
  const stale = plans.filter((plan) => plan.changed);
  const remedy = "The next commit updates it, or run `md-authors-hook update`.";
  if (mode === "warn") for (const { path } of stale) reporter.warn(`${path} is stale. ${remedy}`);
  const writes = mode === "update" && stale.length > 0 && !(await isPlainPull(project));
  const written = await writeUnlessEdited(project, writes ? stale : [], people);

  const gitSettings = await withDriverIfWanted(repo, people.inputs.gitSettings);
  const inCi = !["", "0", "false"].includes(process.env.CI ?? "");
  if (!inCi && wantsRefresh(project, people)) startBackgroundRefresh(repo);
  if (stale.length === 0)
    writeStamp({ project, people, documents, files: await asStaged(project), gitSettings });
  const staging = new Staging(repo);
  return Promise.all(written.map((plan) => describeChange(plan, staging, people)));
}

/** After a plain pull, the list is left to CI: a local change would block the next pull. */
async function isPlainPull({ repo, settings }: Project): Promise<boolean> {
  const branch = listBranches(settings).length > 0 && (await currentBranch(repo));
  return branch ? mergedOnlyUpstream(repo, branch) : false;
}

async function describeChange(plan: Plan, staging: Staging, people: People): Promise<MergedFile> {
  const { path, document, after } = plan;
  const staged = await staging.read(path, LIMITS.document);
  const hasList = blocksInVersion(document, staged, people).length > 0;
  if (!hasList) return { ...resultOf(plan), isOnlyUnstagedChange: false };
  const [fromStaged] = await planDocuments([openDocument(document.file, staged, people)], people);
  return { ...resultOf(plan), isOnlyUnstagedChange: sameButForLineEnds(fromStaged?.after, after) };
}

async function writeUnlessEdited(
  project: Project,
  stale: readonly Plan[],
  people: People,
): Promise<Plan[]> {
  const { repo, reporter } = project;
  const journal = new Journal(repo);
  const safe: Plan[] = [];
  for (const plan of stale.filter((plan) => isOnDisk(project, plan))) {
    if (await overwritesHandEdits(plan, { repo, journal, people }))
      reporter.warn(handEditWarning(plan.path));
    else safe.push(plan);
  }
  // Recording even no plans tells the journal to accept what an abandoned commit had added.
  journal.record(safe);
  writeChanges(repo, safe);
  return safe;
}

/** The files that were read, without the CRLF line endings that core.autocrlf has given them. */
async function asStaged({ repo, tree }: Project): Promise<ListStampInputs["files"]> {
  const files = new Map(tree.files);
  const staging = new Staging(repo);
  for (const [path, bytes] of files) {
    const staged = bytes?.includes("\r\n") && (await staging.read(path, LIMITS.document));
    if (staged && sameButForLineEnds(staged, bytes)) files.set(path, staged);
  }
  return files;
}
