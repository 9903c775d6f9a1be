/**
 * A `core.hooksPath` outside the clone may serve many clones. A file in that folder lists the
 * clones that use our lines, and the lines stay until the last of those clones is uninstalled.
 */

import { join } from "node:path";
import { unique } from "../../util/collections.ts";
import { pathInside } from "../../util/files/paths.ts";
import type { Setup } from "./hook-manager.ts";
import { RUNNER } from "./scripts.ts";

const CLONES_FILE = "md-authors-hook.clones";
// Stands for the unknown clones that used our lines before the list of clones existed.
const UNKNOWN = "(others)";

export function isSharedFolder({ workspace: { repo }, hooksDir }: Setup): boolean {
  return [repo.root, repo.commonDir].every((folder) => pathInside(folder, hooksDir) === undefined);
}

export function hasJoined(setup: Setup): boolean {
  return clonesOf(setup).includes(setup.workspace.repo.commonDir);
}

export function joinSharedFolder(setup: Setup): void {
  const { workspace, hooksDir } = setup;
  workspace.notes.push(`${hooksDir} may serve other repositories too; our lines do nothing there.`);
  setClones(setup, unique([...clonesOf(setup), workspace.repo.commonDir]));
}

/** Takes this clone off the list, and returns whether no other clone is left. */
export function leaveSharedFolder(setup: Setup): boolean {
  const { workspace, hooksDir } = setup;
  const others = clonesOf(setup).filter((clone) => clone !== workspace.repo.commonDir);
  if (hasJoined(setup)) setClones(setup, others);
  const note = `our lines stay in ${hooksDir} for other repositories, and do nothing in this one.`;
  if (others.length > 0 && setup.registered) workspace.notes.push(note);
  return others.length === 0;
}

function clonesOf({ workspace, hooksDir }: Setup): string[] {
  const listed = workspace.read(join(hooksDir, CLONES_FILE))?.split(/\r?\n/).filter(Boolean);
  return listed ?? (workspace.exists(join(hooksDir, RUNNER)) ? [UNKNOWN] : []);
}

function setClones({ workspace, hooksDir }: Setup, clones: readonly string[]): void {
  const text = clones.map((clone) => `${clone}\n`).join("");
  workspace.write(join(hooksDir, CLONES_FILE), text || undefined);
}
