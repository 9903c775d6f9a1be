import { rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { unique } from "../collections.ts";
import { ATTRIBUTES_FILE } from "../files/names.ts";
import { openRepository } from "../git/repository.ts";
import { removeSection, removeSetting } from "../git/settings.ts";
import { DRIVER_SECTION } from "../hook/driver-setup.ts";
import { PACKAGE_NAME } from "../package.ts";
import type { Setup } from "./host.ts";
import { unwirePlainGit } from "./hosts/git.ts";
import { isHuskyActive, unwireHusky } from "./hosts/husky.ts";
import { removeLintStagedTask } from "./hosts/lint-staged.ts";
import { unwireFramework } from "./hosts/pre-commit.ts";
import { openSetup } from "./open.ts";
import { removeBlocks } from "./scripts.ts";
import type { Step } from "./workspace.ts";

/** Removes the wiring that `init` added. Lists, configuration and lock stay. */
export async function uninstall(cwd: string): Promise<{ steps: Step[]; notes: string[] }> {
  const repo = await openRepository(cwd);
  const setup = await openSetup(repo, cwd);
  const { workspace } = setup;
  removeLintStagedTask(setup);
  const huskyIsIdle = unwireHusky(setup);
  unwireFramework(setup);
  for (const folder of unique([setup.hooksDir, join(repo.commonDir, "hooks")]))
    unwirePlainGit(setup, folder);
  removeBlocks(workspace, ATTRIBUTES_FILE);
  const steps = workspace.save();

  for (const action of setup.afterwards) await action();
  if (huskyIsIdle && isHuskyActive(setup)) await turnHuskyOff(setup);
  if (await removeSection(repo, DRIVER_SECTION))
    workspace.notes.push("unregistered the merge driver.");
  await removeSection(repo, PACKAGE_NAME);
  return { steps, notes: workspace.notes };
}

async function turnHuskyOff({ workspace, hooksDir }: Setup): Promise<void> {
  await removeSetting(workspace.repo, "core.hooksPath");
  rmSync(hooksDir, { recursive: true, force: true });
  try {
    rmdirSync(dirname(hooksDir));
  } catch {
    // Something of the user's is in it.
  }
  workspace.notes.push("turned husky off in this clone, as no hook is left for it.");
}
