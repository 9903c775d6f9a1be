/** The switches of the `git commit` above us. */

import type { Ancestry } from "./ancestry.ts";

// -S and -u take the rest of their word, whatever letter that ends in.
const SHORT_WITH_VALUE = /^-[^-mFCctUSu]*[mFCctU]$/;
// Git also takes any start of these that fits no other option.
const LONG_WITH_VALUE = `--author --cleanup --date --file --fixup --inter-hunk-context --message
  --pathspec-from-file --reedit-message --reuse-message --squash --template --trailer --unified`.split(
  /\s+/,
);

export const AMEND = /^--(?:no-)?am(?:e|en|end)?$/;
export const ALLOW_EMPTY = /^--(?:no-)?allow-empty$/;
/** With these, an amend has another author or date than the commit that it replaces. */
export const NEW_AUTHORSHIP =
  /^--(?:reset?(?:-\w*)?|au\w*|da\w*|re[ue][\w-]+)(?:=|$)|^-[a-zA-Z]*[Cc]/;

/** Whether this switch is on; `undefined` if the command cannot be seen. */
export function commitHas(option: RegExp, { commands, isExact }: Ancestry): boolean | undefined {
  const args = commands.at(-1);
  if (!args) return undefined;
  const start = args.indexOf("commit");
  let isOn = false;
  for (let at = start + 1; start >= 0 && at < args.length; at++) {
    const arg = args[at] ?? "";
    if (arg === "--" && isExact) break;
    if (option.test(arg)) isOn = !arg.startsWith("--no-");
    if (takesNextWord(arg)) at++;
  }
  return isOn;
}

function takesNextWord(arg: string): boolean {
  const isLong = arg.length > 2 && LONG_WITH_VALUE.some((option) => option.startsWith(arg));
  return isLong || SHORT_WITH_VALUE.test(arg);
}
