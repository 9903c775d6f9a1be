/** Builds the commands by which `doctor` tries our part of a hook, and no other part. */

import { join } from "node:path";
import { shellWord } from "../../util/text/shell.ts";
import { firstBlock } from "../../workspace/marked-lines.ts";
import { broken, type Diagnosis, type Setup, type Trial } from "./hook-manager.ts";
import type { HookName } from "./hook-names.ts";
import { callsUs, END_OF_TRIAL, KEPT_SUFFIX, loadsManager } from "./scripts.ts";

// A comment, an empty line, or a shell option.
const RUNS_NOTHING = /^\s*(?:#|$|set [-+]\w+\s*$)/;

/** The command that runs the whole hook, as git would. */
export function asGitWould({ hooksDir }: Setup, hook: HookName, ...args: string[]): string {
  return [join(hooksDir, hook).replaceAll("\\", "/"), ...args].map(shellWord).join(" ");
}

/**
 * Diagnoses a hook whose script is `text`. The trial runs the whole script if our lines come first
 * and stop it there. Otherwise the trial runs `prefix` and then only our lines.
 */
export function diagnoseScript(setup: Setup, hook: HookName, text: string, prefix = ""): Diagnosis {
  const { above = [], inside } = firstBlock(text) ?? {};
  if (above.some((line) => /^(?:exit|exec)\b(?! *\d*[<>])/.test(line)))
    return broken("ends before our lines", "Move them to the top of its script.");
  const isPreamble = (line: string): boolean =>
    RUNS_NOTHING.test(line) || loadsManager(setup, line.trim());
  if (above.every(isPreamble) && inside?.includes(END_OF_TRIAL))
    return { reached: true, trial: { commands: [asGitWould(setup, hook)] } };
  const startsOthers = (line: string): boolean =>
    line.includes(KEPT_SUFFIX) || setup.managers.some(({ startLine }) => startLine?.test(line));
  const own = inside?.filter((line) => !startsOthers(line)) ?? callsIn(text);
  return { reached: true, trial: linesTrial(setup, hook, prefix + own.join("\n")) };
}

/** A trial that runs only `lines`, with `$0` set as it is in the hook's script. */
export function linesTrial(setup: Setup, hook: HookName, lines: string): Trial {
  return { commands: [`sh -ec ${shellWord(lines)} ${asGitWould(setup, hook)}`] };
}

/** Picks our commands, and any `cd` beside them, out of lines that the user has written. */
export function callsIn(text: string): string[] {
  const lines = text.split(/\r?\n/).filter(callsUs);
  const commands = lines.flatMap((line) => line.split(/&&|\|\||;|\b(?:then|else)\b/));
  return commands.filter((it) => callsUs(it) || /^\s*cd /.test(it)).map((it) => it.trim());
}
