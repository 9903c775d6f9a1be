import { LIMITS } from "../util/files/limits.ts";
import { type Document, readDocuments } from "./document.ts";
import { currentPeople } from "./pending.ts";
import type { People } from "./people.ts";
import type { Project } from "./project.ts";

/** The people and the documents of a project as they are. */
export async function loadProjectState(
  project: Project,
): Promise<{ people: People; documents: Document[] }> {
  // A file that cannot be read is reported before a long walk.
  await Promise.all(project.files.map(({ path }) => project.tree.read(path, LIMITS.document)));
  const people = await currentPeople(project);
  return { people, documents: await readDocuments(project, people) };
}
