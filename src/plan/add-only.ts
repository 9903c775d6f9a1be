import type { Project } from "../project/project.ts";
import type { Obstacle } from "../util/errors.ts";
import { LOCK_FILE } from "../util/files/paths.ts";
import type { AddOnly } from "./plan.ts";

/** For each reason why a list is only added to, an explanation and a remedy. */
export const ADD_ONLY: Record<AddOnly, Obstacle> = {
  append: { why: '"append" or "since" is set', fix: "Remove that key to have it rewritten." },
  watch: { why: '"write" is false', fix: "Remove that key to have people added." },
  shallow: {
    why: "this clone is shallow",
    fix: "Run `git fetch --unshallow`; in CI, check out the whole history.",
  },
  forge: {
    why: "the forge has not answered yet with people's logins",
    fix: `Until it has, no entry is changed or removed. Push, run \`md-authors-hook update\` online and commit ${LOCK_FILE}, or set "forge: none".`,
  },
  logins: {
    why: `it shows logins that are not in ${LOCK_FILE} or "contributors"`,
    fix: 'Run `md-authors-hook update` online, without "forge: none", and commit that file; or delete those logins.',
  },
};

/** If an `obstacle` keeps us from asking the forge, its remedy replaces the usual advice. */
export function addOnlyWords(reason: AddOnly, obstacle: Obstacle | undefined): Obstacle {
  if (!obstacle) return ADD_ONLY[reason];
  return { why: obstacle.why, fix: `${obstacle.fix}. To do without logins, set "forge: none".` };
}

/** For output made from history alone. `outcome` says what a shallow clone may get wrong. */
export function warnIfShallow(
  { repo, reporter }: Pick<Project, "repo" | "reporter">,
  outcome = "people and commits may be missing",
): void {
  if (repo.shallow.length > 0)
    reporter.warn(`${ADD_ONLY.shallow.why}, so ${outcome}. ${ADD_ONLY.shallow.fix}`);
}
