import { gatherAnswers } from "./answers.ts";
import { readPeople } from "./people.ts";
import { listsOf, type Options, openProject } from "./project.ts";

export interface RefreshResult {
  host: string;
  /** Counts of commit addresses. */
  known: number;
  unknown: number;
}

/** Asks the forge about people not yet known, and writes the user cache only. */
export async function refresh(options: Options): Promise<RefreshResult | undefined> {
  const project = await openProject(options);
  const lists = project.files.length > 0 ? listsOf(project) : [project.mainList];
  const people = await readPeople(project, { lists });
  const { forge, answers } = people.inputs;
  if (!forge) return undefined;
  const fresh = await gatherAnswers(people, lists, { ...options, reporter: project.reporter });
  const questions = people.questions(lists);
  const known = questions.filter(({ hash }) => fresh.has(hash) || answers?.has(hash)).length;
  return { host: forge.host, known, unknown: questions.length - known };
}
