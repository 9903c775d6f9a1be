import { basename, dirname, posix, resolve } from "node:path";
import type { Repository } from "../git/repository.ts";
import { hooksFolder, readLocalSettings } from "../git/settings.ts";
import { isDriverRegistered } from "../hook/merge-driver/register.ts";
import type { Setup } from "../integrations/hook-managers/hook-manager.ts";
import { HOOK_MANAGERS } from "../integrations/hook-managers/registry.ts";
import { foldersUp, pathInside, realPath } from "../util/files/paths.ts";
import { PACKAGE_NAME } from "../util/package.ts";
import { Workspace } from "../workspace/workspace.ts";

export const ADDED_KEY = `${PACKAGE_NAME}.added`;

export async function openSetup(repo: Repository, cwd: string): Promise<Setup> {
  const workspace = new Workspace(repo);
  const [hooksDir, settings] = await Promise.all([hooksFolder(repo), readLocalSettings(repo)]);
  return {
    workspace,
    managers: HOOK_MANAGERS,
    packageDir: packageDirOf(workspace, hooksDir, cwd),
    hooksDir,
    registered: isDriverRegistered(settings),
    added: new Set(settings.get(ADDED_KEY)?.split(" ").filter(Boolean)),
    afterwards: [],
  };
}

/** The folder of the package.json whose tools run the hooks, from the root. */
function packageDirOf(workspace: Workspace, hooksDir: string, cwd: string): string {
  const folders = HOOK_MANAGERS.flatMap(({ folder }) => folder ?? []);
  const managed = [dirname(hooksDir), hooksDir].find((dir) => folders.includes(basename(dir)));
  const start = realPath(managed ? dirname(managed) : resolve(cwd));
  const has = (dir: string, name: string): boolean => workspace.exists(posix.join(dir, name));
  const above = foldersUp(pathInside(workspace.repo.root, start) || ".");
  const nearest = above.find((dir) => has(dir, "package.json")) ?? ".";
  // In a monorepo, the tools of the root package serve the packages below it.
  const usesRootTools = has(".", "package.json") && !folders.some((folder) => has(nearest, folder));
  return usesRootTools ? "." : nearest;
}
