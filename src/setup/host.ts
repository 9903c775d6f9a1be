import { posix } from "node:path";
import { foldersUp } from "../files/paths.ts";
import { PACKAGE_NAME } from "../package.ts";
import { isOnPath } from "../programs.ts";
import type { Workspace } from "./workspace.ts";

export type HookName = "pre-commit" | "post-merge";

export const HOOKS: readonly HookName[] = ["pre-commit", "post-merge"];

/** What every step of `init` and `uninstall` works with. */
export interface Setup {
  workspace: Workspace;
  /** The folder of the nearest package.json, from the root; "." for the root. */
  packageDir: string;
  /** Where git looks for hooks now. */
  hooksDir: string;
  /** What `init` has added that no marker shows. It is kept in the clone's git settings. */
  added: Set<string>;
  /** Commands to run once the files are saved. */
  afterwards: (() => Promise<unknown>)[];
}

export function nearestPackageDir(workspace: Workspace, folder: string): string {
  return (
    foldersUp(folder || ".").find((dir) => workspace.exists(posix.join(dir, "package.json"))) ?? "."
  );
}

/**
 * One line of sh that runs a hook, and only warns where Node or the package is missing. `binDir`
 * is for hosts that do not put it on PATH themselves.
 */
export function hookCommand(hook: HookName, binDir?: string): string {
  const run = `command -v node >/dev/null && command -v ${PACKAGE_NAME} >/dev/null && ${PACKAGE_NAME} hook ${hook}`;
  const guarded = binDir ? `(PATH="${binDir.replace(/["$`\\]/g, "\\$&")}:$PATH"; ${run})` : run;
  return `${guarded} || echo "${PACKAGE_NAME}: skipped, because Node or the package is missing." >&2`;
}

/** Whether a hook that calls the command by name would find it. */
export function isInstalled({ workspace, packageDir }: Setup, command: string): boolean {
  const local = [packageDir, "."].some((dir) =>
    workspace.exists(posix.join(dir, "node_modules/.bin", command)),
  );
  // npx puts its own download on PATH for this run only.
  return local || (isOnPath(command) && !/[/\\]_npx[/\\]/.test(process.env.PATH ?? ""));
}
