import { UserCache } from "../../forge/cache.ts";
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
import { LIMITS } from "../../util/files/limits.ts";
import { type Stores, VERSIONS, type Version } from "./versions.ts";

/** The versions of one file that hold its list. */
export type Versions = Map<Version, Document>;

/** All that is known of the commit that is being made. */
export interface Commit {
  project: Project;
  stores: Stores;
  /** Absent when no commit is being made, as under `pre-commit run --all-files`. */
  pending: PendingCommit | undefined;
  /** As they will be after it. */
  people: People;
  files: Versions[];
  cache: UserCache | undefined;
  journal: Journal;
  warnings: string[];
}

/** `undefined` if git is about to refuse the commit, because nothing is staged. */
export async function readCommit(
  project: Project,
  stores: Stores,
  pending: PendingCommit | undefined,
): Promise<Commit | undefined> {
  const { repo } = project;
  const paths = project.files.map(({ path }) => path);
  stores.commit.prefetch(paths.flatMap((path) => [path, path.replace(/[^/]*$/, "package.json")]));

  const hasPaths = historyNeeds(project).paths.length > 0;
  const mustChange = pending !== undefined && needsChanges(pending);
  const withoutPending = async (): Promise<PeopleFor> => {
    const people = await readPeople(project);
    return () => people;
  };
  const [peopleFor, changed] = await Promise.all([
    pending ? peopleWithPending(project, pending, stores.commit) : withoutPending(),
    pending && (hasPaths || mustChange) ? stores.commit.changedSince(pending.parent) : [],
  ]);
  // A list that we staged now would make up the whole of the user's next try.
  if (mustChange && changed.length === 0) return undefined;
  const people = peopleFor(changed.filter((path) => !paths.includes(path)));
  const warnings: string[] = [];
  const read = project.files.map((file) => readVersions(file, stores, people, warnings));
  const files = (await Promise.all(read)).filter((versions) => versions.size > 0);
  if (files.length === 0 && warnings.length === 0) throw noListAnywhere(project);

  const { forge } = people.inputs;
  const cache = forge && new UserCache(forge);
  const journal = new Journal(repo);
  const commit = { project, stores, pending, people, files, cache, journal, warnings };
  if (!pending || !hasPaths) return commit;
  return { ...commit, people: await countOwnChanges(commit, changed, peopleFor) };
}

/** The version to be committed must be sound. A fault in another is only a warning. */
async function readVersions(
  file: ListFile,
  { trees }: Stores,
  people: People,
  warnings: string[],
): Promise<Versions> {
  const versions: Versions = new Map();
  const opened: Document[] = [];
  for (const version of VERSIONS.filter((name) => trees[name])) {
    const bytes = await trees[version]?.read(file.path, LIMITS.document);
    try {
      const same = opened.find((other) => bytes && other.bytes?.equals(bytes));
      const document = same ?? openDocument(file, bytes, people);
      opened.push(document);
      // An empty file in the index is `git add -N`, which puts nothing into the commit.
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

/** A list may lie within `paths`, so our own change to it can make the commit count there. */
async function countOwnChanges(
  { project, pending, people: start, files, journal }: Commit,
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
