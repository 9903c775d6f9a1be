import { join, posix } from "node:path";
import { readIfPossible } from "../files/read.ts";
import type { HookName } from "../hook/names.ts";
import { PACKAGE_NAME } from "../package.ts";
import { isOnPath } from "../programs.ts";
import { splitLines } from "../text/lines.ts";
import { hasBlock, setBlock, withoutBlocks } from "./blocks.ts";
import type { Host, Setup } from "./host.ts";
import type { Workspace } from "./workspace.ts";

export const RUNNER = "md-authors-hook.sh";
export const SHEBANG = "#!/bin/sh\n";

/** Our lines go first: a script may end in `exit` or `exec`. A hook wired by hand stays as it is. */
export function addToScript(
  workspace: Workspace,
  file: string,
  lines: readonly string[],
  blank: string,
): void {
  const old = workspace.read(file) ?? blank;
  if (!hasBlock(old) && callsUs(old)) return;
  const preamble = splitLines(old).findLastIndex(
    (line, at) => (at === 0 && line.startsWith("#!")) || /^\. .*\/_\/husky\.sh/.test(line),
  );
  workspace.write(file, setBlock(old, lines, preamble + 1), { executable: true });
}

/** Removes our lines, and the file too if they were all that it had. */
export function removeBlocks(workspace: Workspace, file: string, blank = ""): void {
  const old = workspace.read(file);
  if (old === undefined || !hasBlock(old)) return;
  const text = withoutBlocks(old);
  workspace.write(file, text === blank ? undefined : text);
}

/** Whether a line that is no comment runs `command`. */
export function calls(text: string, command: RegExp): boolean {
  return text.split("\n").some((line) => !line.trimStart().startsWith("#") && command.test(line));
}

export function callsUs(text: string): boolean {
  return calls(text, /md-authors-hook(?:\.sh"?| hook) (?:pre-commit|post-merge)/);
}

/**
 * One line of sh that runs a hook, and only warns where Node or the package is missing. `binDir`
 * is for hosts that do not put it on PATH themselves.
 */
export function hookCommand(hook: HookName, binDir?: string): string {
  const run = `command -v node >/dev/null && command -v ${PACKAGE_NAME} >/dev/null && ${PACKAGE_NAME} hook ${hook}`;
  const guarded = binDir ? `(PATH="${inDoubleQuotes(binDir)}:$PATH"; ${run})` : run;
  return `${guarded} || echo "${PACKAGE_NAME}: skipped, because Node or the package is missing." >&2`;
}

export function inDoubleQuotes(text: string): string {
  return text.replace(/["$`\\]/g, "\\$&");
}

/** Whether a hook that calls the command by name would find it. */
export function isInstalled({ workspace, packageDir }: Setup, command: string): boolean {
  const local = [packageDir, "."].some((dir) =>
    workspace.exists(posix.join(dir, "node_modules/.bin", command)),
  );
  // npx puts its own download on PATH for this run only.
  return local || (isOnPath(command) && !/[/\\]_npx[/\\]/.test(process.env.PATH ?? ""));
}

/** The script that git itself runs for a hook. */
export function gitScript({ hooksDir }: Setup, hook: HookName): string {
  return readIfPossible(join(hooksDir, hook))?.toString() ?? "";
}

export function findsPackage(setup: Setup, host: Host): boolean {
  return host.bringsPackage?.(setup) || isInstalled(setup, PACKAGE_NAME);
}
