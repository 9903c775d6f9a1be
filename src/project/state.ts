import { conflictedReplay } from "../git/operations.ts";
import { replayOf } from "../git/pending-commit.ts";
import { LIMITS } from "../util/files/limits.ts";
import { type Document, readDocuments } from "./document.ts";
import { peopleWithPending } from "./pending.ts";
import { type People, readPeople } from "./people.ts";
import type { Project } from "./project.ts";

export interface ProjectState {
  people: People;
  documents: Document[];
}

export async function loadProjectState(project: Project): Promise<ProjectState> {
  // A file that cannot be read is reported before a long walk.
  await Promise.all(project.files.map(({ path }) => project.tree.read(path, LIMITS.document)));
  const people = await currentPeople(project);
  return { people, documents: await readDocuments(project, people) };
}

/** The people of HEAD. No hook runs when a rebase goes on, so its stopped commit counts too. */
async function currentPeople(project: Project): Promise<People> {
  const { repo } = project;
  const stopped = conflictedReplay(repo);
  if (!stopped || !repo.head) return readPeople(project);
  const { pending, files } = await replayOf(repo, stopped, repo.head);
  return (await peopleWithPending(project, pending))(files);
}
