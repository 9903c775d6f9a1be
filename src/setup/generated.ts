/** Hook scripts that some manager writes, and would write anew without our lines. */

import type { HookName } from "./hook-names.ts";
import type { Setup } from "./host.ts";
import { lineToAdd } from "./scripts.ts";

/** Code by which the scripts of these managers are known. */
export const SIGNS = { lefthook: "call_lefthook", simpleGitHooks: "SKIP_SIMPLE_GIT_HOOKS" };

const HEAD_LINES = 20;
const COMMENT = /^\s*(?:#|\/\/|\/?\*)/;
const WARNING =
  /generated|do not (?:edit|modify|change)|don't (?:edit|modify)|(?:created|installed|managed|written) (?:by|with)|overwritten|\b(?:overcommit|yorkie|ghooks|husky|captainhook|grumphp|rusty-hook|githooks)\b/i;

export function isGenerated(script: string): boolean {
  const head = script.split("\n", HEAD_LINES).filter((line) => COMMENT.test(line));
  const isKnown = Object.values(SIGNS).some((sign) => script.includes(sign));
  return isKnown || head.some((line) => WARNING.test(line));
}

export function generatedAdvice(setup: Setup, hook: HookName): string {
  return `Have that tool run this line at ${hook}: ${lineToAdd(setup, hook)}`;
}
