/** Recognises hook scripts that a tool generates. Lines that we added there would be lost. */

import type { Setup } from "./hook-manager.ts";

const HEAD_LINES = 20;
const COMMENT = /^\s*(?:#|\/\/|\/?\*)/;
// What tools say in such a script, and the names of hook managers that we do not support.
const GENERATED_NOTICE =
  /generated|do not (?:edit|modify|change)|don't (?:edit|modify)|(?:created|installed|managed|written) (?:by|with)|overwritten|\b(?:overcommit|yorkie|ghooks|captainhook|grumphp|rusty-hook|githooks)\b/i;

export function isGenerated({ managers }: Setup, script: string): boolean {
  return (
    managers.some((manager) => manager.generates?.(script)) ||
    GENERATED_NOTICE.test(headComments(script))
  );
}

/** The comment lines near the top of a script, where a tool says that it has written it. */
export function headComments(script: string): string {
  const head = script.split("\n", HEAD_LINES);
  return head.filter((line) => COMMENT.test(line)).join("\n");
}
