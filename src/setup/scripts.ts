import { splitLines } from "../text/lines.ts";
import { hasBlock, setBlock, withoutBlocks } from "./blocks.ts";
import type { Workspace } from "./workspace.ts";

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
export function removeBlocks(
  workspace: Workspace,
  file: string,
  blanks: readonly string[] = [""],
): void {
  const old = workspace.read(file);
  if (old === undefined || !hasBlock(old)) return;
  const text = withoutBlocks(old);
  workspace.write(file, blanks.includes(text) ? undefined : text);
}

/** Whether a line that is no comment runs `command`. */
export function calls(text: string, command: RegExp): boolean {
  return text.split("\n").some((line) => !line.trimStart().startsWith("#") && command.test(line));
}

export function callsUs(text: string): boolean {
  return calls(text, /md-authors-hook(?:\.sh"?| hook) (?:pre-commit|post-merge)/);
}
