/** Builds the commands by which `doctor` tries our part of a hook, and no other part. */

import { join } from "node:path";
import { shellWord } from "../text/shell.ts";
import { firstBlock } from "./blocks.ts";
import type { HookName } from "./hook-names.ts";
import { broken, type Diagnosis, type Setup, type Trial } from "./host.ts";
import { callsUs, END_OF_TRIAL, KEPT_SUFFIX, loadsManager } from "./scripts.ts";

// A comment, an empty line, or a shell option.
const RUNS_NOTHING = /^\s*(?:#|$|set [-+]\w+\s*$)/;

/** The whole hook, as git starts it. */
export function asGitWould(
  { hooksDir }: Setup,
  hook: HookName,
  args: readonly string[] = [],
): string {
  return [join(hooksDir, hook).replaceAll("\\", "/"), ...args].map(shellWord).join(" ");
}

/**
 * For a hook whose sh is `text`. It runs whole if our lines come first and end a trial; else they
 * run alone, after `prefix`.
 */
export function diagnoseScript(setup: Setup, hook: HookName, text: string, prefix = ""): Diagnosis {
  const { above = [], inside } = firstBlock(text) ?? {};
  if (above.some((line) => /^(?:exit|exec)\b(?! *\d*[<>])/.test(line)))
    return broken("ends before our lines", "Move them to the top of its script.");
  const isFirst = above.every(
    (line) => RUNS_NOTHING.test(line) || loadsManager(setup, line.trim()),
  );
  if (isFirst && inside?.includes(END_OF_TRIAL))
    return { reached: true, trial: { commands: [asGitWould(setup, hook)] } };
  const startsOthers = (line: string): boolean =>
    line.includes(KEPT_SUFFIX) || setup.hosts.some(({ startLine }) => startLine?.test(line));
  const own = inside?.filter((line) => !startsOthers(line)) ?? callsIn(text);
  return { reached: true, trial: linesTrial(setup, hook, prefix + own.join("\n")) };
}

/** For lines of sh that stand in the hook's script. */
export function linesTrial(setup: Setup, hook: HookName, lines: string): Trial {
  return { commands: [`sh -ec ${shellWord(lines)} ${asGitWould(setup, hook)}`] };
}

/** The commands that call us in lines that were written by hand, without their neighbours. */
export function callsIn(text: string): string[] {
  const lines = text.split(/\r?\n/).filter(callsUs);
  const commands = lines.flatMap((line) => line.split(/&&|\|\||;|\b(?:then|else)\b/));
  return commands.filter((it) => callsUs(it) || /^\s*cd /.test(it)).map((it) => it.trim());
}
