/** A `core.hooksPath` outside the clone, which may serve many. Our lines stay while any needs them. */

import { join } from "node:path";
import { unique } from "../collections.ts";
import { pathInside } from "../files/paths.ts";
import type { Setup } from "./host.ts";
import { RUNNER } from "./scripts.ts";

const USERS_FILE = "md-authors-hook.clones";
// Our lines were there before this file, for clones that we cannot know.
const UNKNOWN = "(others)";

export function isShared({ workspace: { repo }, hooksDir }: Setup): boolean {
  return [repo.root, repo.commonDir].every((folder) => pathInside(folder, hooksDir) === undefined);
}

export function hasJoined(setup: Setup): boolean {
  return usersOf(setup).includes(setup.workspace.repo.commonDir);
}

export function joinSharedFolder(setup: Setup): void {
  const { workspace, hooksDir } = setup;
  workspace.notes.push(`${hooksDir} may serve other repositories too; our lines do nothing there.`);
  setUsers(setup, unique([...usersOf(setup), workspace.repo.commonDir]));
}

/** Whether this clone was the last. */
export function leaveSharedFolder(setup: Setup): boolean {
  const { workspace, hooksDir } = setup;
  const others = usersOf(setup).filter((user) => user !== workspace.repo.commonDir);
  if (hasJoined(setup)) setUsers(setup, others);
  if (others.length > 0 && setup.registered)
    workspace.notes.push(
      `our lines stay in ${hooksDir} for other repositories, and do nothing in this one.`,
    );
  return others.length === 0;
}

function usersOf({ workspace, hooksDir }: Setup): string[] {
  const listed = workspace.read(join(hooksDir, USERS_FILE))?.split(/\r?\n/).filter(Boolean);
  return listed ?? (workspace.exists(join(hooksDir, RUNNER)) ? [UNKNOWN] : []);
}

function setUsers({ workspace, hooksDir }: Setup, users: readonly string[]): void {
  workspace.write(
    join(hooksDir, USERS_FILE),
    users.map((user) => `${user}\n`).join("") || undefined,
  );
}
