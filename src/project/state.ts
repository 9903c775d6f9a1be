import { LIMITS } from "../util/files/limits.ts";
import { type Document, readDocuments } from "./document.ts";
import { currentPeople } from "./pending.ts";
import type { People } from "./people.ts";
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
