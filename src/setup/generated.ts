/** Hook scripts that some manager writes, and would write anew without our lines. */

import type { Setup } from "./host.ts";

const HEAD_LINES = 20;
const COMMENT = /^\s*(?:#|\/\/|\/?\*)/;
const WARNING =
  /generated|do not (?:edit|modify|change)|don't (?:edit|modify)|(?:created|installed|managed|written) (?:by|with)|overwritten|\b(?:overcommit|yorkie|ghooks|captainhook|grumphp|rusty-hook|githooks)\b/i;

export function isGenerated({ hosts }: Setup, script: string): boolean {
  return hosts.some((host) => host.generates?.(script)) || WARNING.test(headComments(script));
}

/** The comment lines near the top of a script, where a tool says that it has written it. */
export function headComments(script: string): string {
  const head = script.split("\n", HEAD_LINES);
  return head.filter((line) => COMMENT.test(line)).join("\n");
}
