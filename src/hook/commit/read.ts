import { readObjects } from "../../git/objects.ts";
import { needsChanges, type PendingCommit } from "../../git/pending-commit.ts";
import { Journal } from "../../plan/journal.ts";
import { planDocuments } from "../../plan/plan.ts";
import {
  assertFound,
  type Document,
  noListAnywhere,
  openDocument,
} from "../../project/document.ts";
import { type PeopleFor, peopleWithPending } from "../../project/pending.ts";
import { type People, readPeople } from "../../project/people.ts";
import { historyNeeds, type ListFile, type Project } from "../../project/project.ts";
import { describeError, UserError } from "../../util/errors.ts";
import { LIMITS } from "../../util/files/read.ts";
import { type Trees, VERSIONS, type Version } from "./versions.ts";

/** The versions of one file in which a list was found. */
export type DocumentVersions = Map<Version, Document>;

/** Everything that is read before the changes for the pending commit are planned. */
export interface CommitInputs {
  project: Project;
  trees: Trees;
  /** `undefined` when no commit is being made, as under `pre-commit run --all-files`. */
  pending: PendingCommit | undefined;
  /** The people as they will be after the commit. */
  people: People;
  files: DocumentVersions[];
  journal: Journal;
  warnings: string[];
}

/** `undefined` if git is about to refuse the commit, because nothing is staged. */
export async function readCommit(
  project: Project,
  trees: Trees,
  pending: PendingCommit | undefined,
): Promise<CommitInputs | undefined> {
  const { repo } = project;
  const paths = project.files.map(({ path }) => path);
  trees.staging.prefetch(paths.flatMap((path) => [path, path.replace(/[^/]*$/, "package.json")]));

  const hasPaths = historyNeeds(project).paths.length > 0;
  const needsStagedChanges = pending !== undefined && needsChanges(pending);
  const withoutPending = async (): Promise<PeopleFor> => {
    const people = await readPeople(project);
    return () => people;
  };
  const [peopleFor, changed] = await Promise.all([
    pending ? peopleWithPending(project, pending, trees.staging) : withoutPending(),
    pending && (hasPaths || needsStagedChanges) ? trees.staging.changedSince(pending.parent) : [],
  ]);
  // If we staged a list now, the user's next attempt would commit nothing but that list.
  if (needsStagedChanges && changed.length === 0) return undefined;
  const people = peopleFor(changed.filter((path) => !paths.includes(path)));
  const warnings: string[] = [];
  const read = project.files.map((file) => readVersions(file, trees, people, warnings));
  const files = (await Promise.all(read)).filter((versions) => versions.size > 0);
  if (files.length === 0 && warnings.length === 0) throw noListAnywhere(project);

  const journal = new Journal(repo);
  const commit = { project, trees, pending, people, files, journal, warnings };
  if (!pending || !hasPaths) return commit;
  return { ...commit, people: await countOwnChanges(commit, changed, peopleFor) };
}

/** A fault in the version to be committed is an error, but in other versions only a warning. */
async function readVersions(
  file: ListFile,
  trees: Trees,
  people: People,
  warnings: string[],
): Promise<DocumentVersions> {
  const versions: DocumentVersions = new Map();
  const opened: Document[] = [];
  for (const version of VERSIONS.filter((name) => trees[name])) {
    const bytes = await trees[version]?.read(file.path, LIMITS.document);
    try {
      const same = opened.find((other) => bytes && other.bytes?.equals(bytes));
      const document = same ?? openDocument(file, bytes, people);
      opened.push(document);
      // An empty file in the index comes from `git add -N`, and will not be in the commit.
      const present = version === "disk" ? bytes : bytes?.length;
      if (present && document.blocks.length > 0) versions.set(version, document);
    } catch (error) {
      if (version === "commit" || !(error instanceof UserError)) throw error;
      warnings.push(describeError(error));
    }
  }
  const withList = opened.find(({ blocks }) => blocks.length > 0);
  const best = withList ?? opened.find(({ bytes }) => bytes) ?? opened[0];
  if (best && !file.optional) assertFound(best.bytes ? best : { ...best, lists: [] });
  return versions;
}

/** If a list's file is within `paths`, our own change to it makes the commit count for them. */
async function countOwnChanges(
  { project, pending, people: start, files, journal }: CommitInputs,
  changed: readonly string[],
  peopleFor: PeopleFor,
): Promise<People> {
  const documents = files.flatMap((versions) => versions.get("commit") ?? []);
  const names = documents.map(({ path }) => `${pending?.parent ?? "HEAD"}:${path}`);
  const old = await readObjects(project.repo, names);
  const touched = new Set(changed);
  for (const { path } of documents) touched.delete(path);
  let people = start;
  for (let previous: People | undefined; previous !== people; people = peopleFor([...touched])) {
    previous = people;
    const plans = await planDocuments(documents, people, journal.baseLists());
    for (const [at, { path, after }] of plans.entries())
      if (!old[at]?.equals(after)) touched.add(path);
  }
  return people;
}
