import { collectWarnings } from "../reporter.ts";
import { answersForLists } from "./answers.ts";
import { type Options, openProject } from "./project.ts";
import type { FileResult } from "./result.ts";
import { survey } from "./state.ts";
import { planLists, writeLists } from "./write.ts";

export interface UpdateResult {
  files: FileResult[];
  /** Whether `.mdauthors.lock` was written. */
  lockChanged: boolean;
  warnings: string[];
}

/** Brings the lists up to date. It may ask the forge. */
export async function update(options: Options = {}): Promise<UpdateResult> {
  const { reporter, warnings } = collectWarnings(options.reporter);
  const project = await openProject({ ...options, reporter });
  const { people, documents } = await survey(project);
  const fresh = await answersForLists(project, people, options.refresh);
  const planned = await planLists(project, { people, documents, fresh, overrule: options.refresh });
  return { ...writeLists(project, planned), warnings };
}
