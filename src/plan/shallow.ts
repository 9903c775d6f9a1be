import type { Project } from "../project/project.ts";
import { ADD_ONLY } from "./add-only.ts";

/** For output made from history alone. `outcome` says what a shallow clone may get wrong. */
export function warnIfShallow(
  { repo, reporter }: Pick<Project, "repo" | "reporter">,
  outcome = "people and commits may be missing",
): void {
  if (repo.shallow.length > 0)
    reporter.warn(`${ADD_ONLY.shallow.why}, so ${outcome}. ${ADD_ONLY.shallow.fix}`);
}
