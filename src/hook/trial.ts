import { dirname, join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { TRIAL_VARIABLE } from "../integrations/hook-managers/hook-names.ts";
import { realPath } from "../util/files/paths.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { loadLibrary } from "../util/package.ts";

/** Whether this run is a trial by `doctor`, which has now been told that it got here. */
export function answersTrial(repo: Repository, hook: string): boolean {
  const folder = process.env[TRIAL_VARIABLE];
  if (!folder) return false;
  // An install can lack the libraries that are not in the bundle.
  loadLibrary("yaml");
  if (realPath(dirname(folder)) === repo.stateDir) writeIfPossible(join(folder, hook), "");
  return true;
}
