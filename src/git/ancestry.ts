/** The processes above this one. Git tells a hook too little, so we look at its command line. */

import { readIfPossible } from "../files/read.ts";
import { outputOf } from "../programs.ts";

export interface Ancestry {
  /** Their arguments, nearest first, up to those of the git command. Empty if none is found. */
  commands: readonly string[][];
  /** Whether they are sure. `ps` prints them without quotes, so a message looks like many. */
  isExact: boolean;
}

interface Process {
  parent: string;
  args: string[];
  isGit: boolean;
}

const MAX_GENERATIONS = 16;
const TIMEOUT_MS = 3000;
const GIT = /^(?:\/(?:(?! [-/]).)*\/)?git(?:-commit)? /;
const WINDOWS_LIST =
  "Get-CimInstance Win32_Process | ForEach-Object { '{0} {1} {2}' -f $_.ProcessId, $_.ParentProcessId, ($_.CommandLine -replace '[\\r\\n]', ' ') }";

let known: Ancestry | undefined;

/** Windows tells only through PowerShell, which is slow to start, and so only if `atAnyCost`. */
export function ancestry(atAnyCost = false): Ancestry {
  if (known) return known;
  if (process.platform === "win32") {
    if (!atAnyCost) return { commands: [], isExact: false };
    const args = ["-NoProfile", "-NonInteractive", "-Command", WINDOWS_LIST];
    known = {
      commands: climb(listed(outputOf("powershell", args, TIMEOUT_MS), fromWindows)),
      isExact: true,
    };
  } else if (fromProc(String(process.ppid))) known = { commands: climb(fromProc), isExact: true };
  else {
    const args = ["-A", "-ww", "-o", "pid=", "-o", "ppid=", "-o", "args="];
    known = { commands: climb(listed(outputOf("ps", args, TIMEOUT_MS), fromPs)), isExact: false };
  }
  return known;
}

function climb(find: (pid: string) => Process | undefined): string[][] {
  const found: string[][] = [];
  for (let next = find(String(process.ppid)); next; next = find(next.parent)) {
    if (found.push(next.args) > MAX_GENERATIONS) break;
    if (next.isGit) return found;
  }
  return [];
}

function fromProc(pid: string): Process | undefined {
  const args = readIfPossible(`/proc/${pid}/cmdline`)?.toString().split("\0");
  const stat = readIfPossible(`/proc/${pid}/stat`)?.toString();
  if (!args || !stat) return undefined;
  // "pid (name) state ppid ...", where the name may hold spaces. The first argument would not
  // tell git: npm, for one, puts its whole command line there.
  const parent = stat.slice(stat.lastIndexOf(")")).split(" ")[2] ?? "";
  return { parent, args, isGit: /^\d+ \(git(?:-commit)?\) /.test(stat) };
}

/** For lines of "PID PARENT COMMAND". */
function listed(
  text: string,
  read: (command: string) => Omit<Process, "parent">,
): (pid: string) => Process | undefined {
  return (pid) => {
    const [, parent, command = ""] = new RegExp(`^ *${pid} +(\\d+) (.*)`, "m").exec(text) ?? [];
    return parent === undefined ? undefined : { parent, ...read(command.trim()) };
  };
}

function fromPs(command: string): Omit<Process, "parent"> {
  return { args: command.split(" "), isGit: GIT.test(command) };
}

function fromWindows(command: string): Omit<Process, "parent"> {
  const words = command.match(/(?:"(?:\\"|[^"])*"|[^\s"])+/g) ?? [];
  const args = words.map((word) => word.replace(/(?<!\\)"/g, ""));
  return { args, isGit: /(?:^|[/\\])git(?:\.exe)?$/i.test(args[0] ?? "") };
}
