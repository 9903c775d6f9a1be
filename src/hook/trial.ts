import { dirname, join } from "node:path";
import type { Repository } from "../git/repository.ts";
import { TRIAL_VARIABLE } from "../integrations/hook-managers/hook-names.ts";
import { realPath } from "../util/files/paths.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { loadLibrary } from "../util/package.ts";

/** Whether `doctor` started this run as a trial. If so, leaves a file to prove that it ran. */
export function confirmTrial(repo: Repository, hook: string): boolean {
  const folder = process.env[TRIAL_VARIABLE];
  if (!folder) return false;
  // The trial should fail if the libraries outside the bundle are not installed.
  loadLibrary("yaml");
  if (realPath(dirname(folder)) === repo.stateDir) writeIfPossible(join(folder, hook), "");
  return true;
}
