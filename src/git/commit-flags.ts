/** Reads the flags of the `git commit` command that runs the hook. */

import { parentProcesses } from "./parent-processes.ts";

// The value of -S or -u is the rest of the same word, so its last letter is not a flag.
const SHORT_WITH_VALUE = /^-[^-mFCctUSu]*[mFCctU]$/;
const LONG_WITH_VALUE = `--author --cleanup --date --file --fixup --inter-hunk-context --message
  --pathspec-from-file --reedit-message --reuse-message --squash --template --trailer --unified`;

export const AMEND = /^--(?:no-)?am(?:e|en|end)?$/;
export const ALLOW_EMPTY = /^--(?:no-)?allow-empty$/;
/** The flags that give an amended commit a new author or author date. */
export const NEW_AUTHORSHIP =
  /^--(?:reset?(?:-\w*)?|au\w*|da\w*|re[ue][\w-]+)(?:=|$)|^-[a-zA-Z]*[Cc]/;

/** Whether the flag is on; `undefined` if git's command line cannot be read. */
export function hasCommitFlag(flag: RegExp, processes = parentProcesses()): boolean | undefined {
  const args = processes.commands.at(-1);
  if (!args) return undefined;
  const start = args.indexOf("commit");
  let isOn = false;
  for (let at = start + 1; start >= 0 && at < args.length; at++) {
    const arg = args[at] ?? "";
    if (arg === "--" && processes.isExact) break;
    if (flag.test(arg)) isOn = !arg.startsWith("--no-");
    if (takesNextWord(arg)) at++;
  }
  return isOn;
}

function takesNextWord(arg: string): boolean {
  // Git also accepts any unambiguous prefix of a long option.
  const isLong = /^--\S+$/.test(arg) && LONG_WITH_VALUE.includes(arg);
  return isLong || SHORT_WITH_VALUE.test(arg);
}
