import { join, posix } from "node:path";
import { readIfPossible } from "../../util/files/read.ts";
import { PACKAGE_NAME } from "../../util/package.ts";
import { splitLines } from "../../util/text/lines.ts";
import { shellWord } from "../../util/text/shell.ts";
import { hasBlock, setBlock, withoutBlocks } from "../../workspace/marked-lines.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import type { Setup } from "./hook-manager.ts";
import { type HookName, TRIAL_VARIABLE } from "./hook-names.ts";
import { binDirOf, manifestOf, pnpRoot } from "./packages.ts";

/** The script in hooks/ that asks the gate, and then starts our command. */
export const RUNNER = "md-authors-hook.sh";
// Added to the name of a hook that we move aside. Node would take a dot for a file extension.
export const KEPT_SUFFIX = "-before-md-authors";
export const SHEBANG = "#!/bin/sh\n";
/** Follows our command in a script, so that a trial runs none of the project's commands. */
export const END_OF_TRIAL: string = `[ -z "\${${TRIAL_VARIABLE}-}" ] || exit 0 # \`doctor\` stops here`;
const HEAD_LINES = 20;
const COMMENT = /^\s*(?:#|\/\/|\/?\*)/;
// What tools say in a generated script, and the names of hook managers that we do not support.
const GENERATED_NOTICE =
  /generated|do not (?:edit|modify|change)|don't (?:edit|modify)|(?:created|installed|managed|written) (?:by|with)|overwritten|\b(?:overcommit|yorkie|ghooks|captainhook|grumphp|rusty-hook|githooks)\b/i;

/**
 * Puts our lines first, since a script may end in `exit` or `exec`. A script that already calls us
 * in a line of the user's is left alone. `blank` is the text with which a new script starts.
 */
export function addToScript(setup: Setup, file: string, lines: string[], blank: string): void {
  const { workspace } = setup;
  const old = workspace.read(file) ?? blank;
  if (!hasBlock(old) && callsUs(old)) return;
  const preamble = splitLines(old).findLastIndex(
    (line, at) => (at === 0 && line.startsWith("#!")) || loadsManager(setup, line),
  );
  workspace.write(file, setBlock(old, lines, preamble + 1), { executable: true });
}

export function loadsManager({ managers }: Setup, line: string): boolean {
  return managers.some(({ preamble }) => preamble?.test(line));
}

/** Removes our lines, and the file too if they were all that it had. */
export function removeBlocks(workspace: Workspace, file: string, blank = ""): void {
  const old = workspace.read(file);
  if (old === undefined || !hasBlock(old)) return;
  const text = withoutBlocks(old);
  workspace.write(file, text === blank || text === "" ? undefined : text);
}

/** Whether a tool generates this hook script. Lines that we added there would be lost. */
export function isGenerated({ managers }: Setup, script: string): boolean {
  const hasNotice = GENERATED_NOTICE.test(headComments(script));
  return hasNotice || managers.some((manager) => manager.generates?.(script));
}

/** The comment lines near the top of a script, where a tool says that it has written it. */
export function headComments(script: string): string {
  const head = script.split("\n", HEAD_LINES);
  return head.filter((line) => COMMENT.test(line)).join("\n");
}

/** Whether a line that is not a comment matches `command`. */
export function calls(text: string, command: RegExp): boolean {
  return text.split("\n").some((line) => !line.trimStart().startsWith("#") && command.test(line));
}

export function callsUs(text: string): boolean {
  return calls(text, /md-authors-hook(?:\.sh["']?| hook) (?:pre-commit|post-merge)/);
}

/**
 * One line of sh that runs a hook, and only warns where Node or the package is missing. `call` is
 * the hook's name and any arguments. `binDir` is for managers that do not put that folder on PATH.
 * No hook line may have a double quote, since lefthook on Windows puts a command between double
 * quotes and escapes nothing.
 */
export function hookCommand(call: string, binDir?: string): string {
  const run = `command -v node >/dev/null && command -v ${PACKAGE_NAME} >/dev/null && ${PACKAGE_NAME} hook ${call}`;
  const guarded = binDir ? `(PATH=${shellWord(binDir)}:$PATH; ${run})` : run;
  return `${guarded} || echo ${PACKAGE_NAME}: skipped, because Node or the package is missing. >&2`;
}

/**
 * The lines of an `if` in sh that runs a hook, for a manager whose files are committed. It prefers
 * the script in the project's copy of this package, which has the gate, to the command on PATH.
 */
export function hookBranches(setup: Setup, call: string): string[] {
  const [pnp, modules] = [pnpRoot(setup), posix.join(setup.packageDir, "node_modules")];
  const script = `${PACKAGE_NAME}/hooks/${RUNNER}`;
  const runner = pnp
    ? `${shellWord(posix.join(pnp, ".yarn/unplugged"))}/${PACKAGE_NAME}-*/node_modules/${script}`
    : shellWord(`${modules}/${script}`);
  const direct = hookCommand(call, binDirOf(setup));
  return [`if [ -f ${runner} ]; then`, `  sh ${runner} ${call};`, "else", `  ${direct};`, "fi"];
}

/** The `if` of `hookBranches` on one line. */
export function hookLine(setup: Setup, call: string): string {
  const lines = hookBranches(setup, call).map((line) => line.trim());
  return lines.join(" ");
}

/** The shortest line that runs a hook, for the user to add to a file that we cannot edit. */
export function lineToAdd(setup: Setup, hook: HookName): string {
  const hasManifest = setup.workspace.exists(manifestOf(setup));
  const starter = pnpRoot(setup) ? "yarn " : hasManifest ? "npx --no -- " : "";
  const folder = setup.packageDir === "." ? "" : `cd ${shellWord(setup.packageDir)} && `;
  return `${folder}${starter}${PACKAGE_NAME} hook ${hook}`;
}

/** The script that git itself runs for a hook. */
export function gitScript({ hooksDir }: Setup, hook: HookName): string {
  return readIfPossible(join(hooksDir, hook))?.toString() ?? "";
}
