import { conflictedReplay } from "../git/operations.ts";
import { replayOf } from "../git/pending-commit.ts";
import { LIMITS } from "../util/files/read.ts";
import { type Document, readDocuments } from "./document.ts";
import { peopleWithPending } from "./pending.ts";
import { type People, readPeople } from "./people.ts";
import type { Project } from "./project.ts";

export interface ProjectState {
  people: People;
  documents: Document[];
}

export async function loadProjectState(project: Project): Promise<ProjectState> {
  // Read the files first, so that an unreadable file is reported before a long walk of history.
  await Promise.all(project.files.map(({ path }) => project.tree.read(path, LIMITS.document)));
  const people = await currentPeople(project);
  return { people, documents: await readDocuments(project, people) };
}

/** No hook runs on `git rebase --continue`, so the commit that stopped counts along with HEAD. */
async function currentPeople(project: Project): Promise<People> {
  const { repo } = project;
  const stopped = conflictedReplay(repo);
  if (!stopped || !repo.head) return readPeople(project);
  const { pending, files } = await replayOf(repo, stopped, repo.head);
  return (await peopleWithPending(project, pending))(files);
}
