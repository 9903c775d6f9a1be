/** The git settings and attributes that make a clone run our merge driver. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../../git/repository.ts";
import { type GitSettings, readLocalSettings, writeSetting } from "../../git/settings.ts";
import { PACKAGE_KEY } from "../../integrations/hook-managers/hook-names.ts";
import { ATTRIBUTES_FILE, LOCK_FILE } from "../../util/files/paths.ts";
import { readIfPossible } from "../../util/files/read.ts";
import { PACKAGE_DIR, PACKAGE_NAME } from "../../util/package.ts";
import { setBlock } from "../../workspace/marked-lines.ts";
import type { Workspace } from "../../workspace/workspace.ts";

export const DRIVER_NAME = "md-authors";
export const DRIVER_SECTION = `merge.${DRIVER_NAME}`;
/** The folder whose package.json depends on us. It is relative, so it survives a moved clone. */
const FOLDER_KEY = `${PACKAGE_NAME}.folder`;

export const DRIVER_KEY = `${DRIVER_SECTION}.driver`;
const DRIVER_SCRIPT = "hooks/merge-driver";
// The fallback to `git merge-file` is part of the setting, because git treats a driver that cannot
// start as a conflict, and leaves only our side in the file.
const DRIVER_COMMAND =
  `script="$(git config ${PACKAGE_KEY})/${DRIVER_SCRIPT}"; ` +
  `[ -f "$script" ] || script="./$(git config ${FOLDER_KEY})/node_modules/${PACKAGE_NAME}/${DRIVER_SCRIPT}"; ` +
  'if [ -f "$script" ]; then sh "$script" %O %A %B %L %P; ' +
  "else git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B; fi";

/** The script that the driver runs in this clone, or would run once it is registered. */
export function driverScript(settings: GitSettings): string {
  return join(settings.get(PACKAGE_KEY) ?? PACKAGE_DIR, DRIVER_SCRIPT);
}

export function isDriverRegistered(settings: GitSettings): boolean {
  return (
    settings.has(DRIVER_KEY) && settings.has(PACKAGE_KEY) && existsSync(driverScript(settings))
  );
}

export async function registerDriver(repo: Repository, folder = "."): Promise<void> {
  if (folder !== ".") await writeSetting(repo, FOLDER_KEY, folder);
  await writeSetting(repo, PACKAGE_KEY, PACKAGE_DIR.replaceAll("\\", "/"));
  await writeSetting(repo, DRIVER_KEY, DRIVER_COMMAND);
}

/** Whether the .gitattributes on disk names the driver, as it does after `init`. */
export function wantsDriver({ root }: Repository): boolean {
  return namesDriver(readIfPossible(join(root, ATTRIBUTES_FILE)));
}

export function namesDriver(attributes: Buffer | undefined): boolean {
  return attributes?.includes(`merge=${DRIVER_NAME}`) ?? false;
}

/**
 * Registers the driver at a clone's first hook run, as settings are not cloned. Returns the
 * settings as they are afterwards.
 */
export async function withDriverIfWanted(
  repo: Repository,
  known?: GitSettings,
): Promise<GitSettings> {
  const settings = known ?? (await readLocalSettings(repo));
  if (isDriverRegistered(settings) || !wantsDriver(repo)) return settings;
  await registerDriver(repo);
  return readLocalSettings(repo);
}

/** Assigns our merge driver to these files, and git's `union` driver to the lock. */
export function writeAttributes(workspace: Workspace, paths: string[], globs: string[]): void {
  const patterns = [...paths.map((path) => path.replace(/[\\*?[]/g, "\\$&")), ...globs];
  const listLines = patterns.map((pattern) => `${quoted(`/${pattern}`)} merge=${DRIVER_NAME}`);
  const lines = [...listLines, `/${LOCK_FILE} merge=union`];
  workspace.write(ATTRIBUTES_FILE, setBlock(workspace.read(ATTRIBUTES_FILE) ?? "", lines));
}

function quoted(pattern: string): string {
  return /[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern;
}
