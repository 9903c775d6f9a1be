import type { FileResult } from "../../plan/result.ts";
import { fetchAndPlan, writeLists } from "../../plan/write.ts";
import { type Options, openProject } from "../../project/project.ts";
import { loadProjectState } from "../../project/state.ts";
import { collectWarnings } from "../../util/reporter.ts";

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
  const planned = await fetchAndPlan(project, await loadProjectState(project));
  return { ...writeLists(project, planned), warnings };
}
