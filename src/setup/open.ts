import { resolve } from "node:path";
import { pathInside, realPath } from "../files/paths.ts";
import type { Repository } from "../git/repository.ts";
import { hooksFolder, readSetting } from "../git/settings.ts";
import { PACKAGE_NAME } from "../package.ts";
import { nearestPackageDir, type Setup } from "./host.ts";
import { Workspace } from "./workspace.ts";

export const ADDED_KEY = `${PACKAGE_NAME}.added`;

export async function openSetup(repo: Repository, cwd: string): Promise<Setup> {
  const workspace = new Workspace(repo);
  const [hooksDir, added] = await Promise.all([
    hooksFolder(repo),
    readSetting(repo, ADDED_KEY, "--local"),
  ]);
  const start = /[/\\]\.husky[/\\]_$/.test(hooksDir) ? resolve(hooksDir, "../..") : resolve(cwd);
  const nearest = nearestPackageDir(workspace, pathInside(repo.root, realPath(start)) ?? ".");
  // In a monorepo, the tools of the root package serve the packages below it.
  const packageDir =
    workspace.exists("package.json") && !workspace.exists(`${nearest}/.husky`) ? "." : nearest;
  return {
    workspace,
    packageDir,
    hooksDir,
    added: new Set(added?.split(" ").filter(Boolean)),
    afterwards: [],
  };
}
