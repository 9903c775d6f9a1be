import type { Project } from "../project/project.ts";
import { ADD_ONLY } from "./add-only.ts";

/** For output that no list on disk makes whole. `outcome` is what may be wrong with it. */
export function warnIfShallow(
  { repo, reporter }: Pick<Project, "repo" | "reporter">,
  outcome = "people and commits may be missing",
): void {
  if (repo.shallow.length > 0)
    reporter.warn(`${ADD_ONLY.shallow.why}, so ${outcome}. ${ADD_ONLY.shallow.fix}`);
}
