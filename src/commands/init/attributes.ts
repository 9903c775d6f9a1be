import { DRIVER_NAME } from "../../hook/merge-driver/register.ts";
import { ATTRIBUTES_FILE, LOCK_FILE } from "../../util/files/paths.ts";
import { setBlock } from "../../workspace/marked-lines.ts";
import type { Workspace } from "../../workspace/workspace.ts";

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
