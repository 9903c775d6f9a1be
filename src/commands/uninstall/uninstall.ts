import { openRepository } from "../../git/repository.ts";
import { removeSection } from "../../git/settings.ts";
import { DRIVER_SECTION } from "../../hook/merge-driver/register.ts";
import { CI_SERVICES } from "../../integrations/ci/registry.ts";
import { removeBlocks } from "../../integrations/hook-managers/scripts.ts";
import { ATTRIBUTES_FILE } from "../../util/files/paths.ts";
import { PACKAGE_NAME } from "../../util/package.ts";
import type { SaveStep, Workspace } from "../../workspace/workspace.ts";
import { openSetup } from "../open-setup.ts";

export type UninstallResult = Pick<Workspace, "notes" | "todos"> & { steps: SaveStep[] };

/** Removes our hooks, merge driver and CI jobs. The lists, configuration and lock stay. */
export async function uninstall(cwd: string): Promise<UninstallResult> {
  const repo = await openRepository(cwd);
  const setup = await openSetup(repo, cwd);
  const { workspace } = setup;
  for (const manager of setup.managers) manager.uninstall(setup);
  removeBlocks(workspace, ATTRIBUTES_FILE);
  for (const { file } of CI_SERVICES) removeBlocks(workspace, file);
  const steps = workspace.save();

  for (const action of setup.afterwards) await action();
  if (await removeSection(repo, DRIVER_SECTION))
    workspace.notes.push("unregistered the merge driver.");
  await removeSection(repo, PACKAGE_NAME);
  return { steps, notes: workspace.notes, todos: workspace.todos };
}
