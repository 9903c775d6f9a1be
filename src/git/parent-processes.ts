/** Reads the command lines of our parent processes, as git does not tell a hook its flags. */

import { readIfPossible } from "../util/files/read.ts";
import { runProgramSync } from "../util/programs.ts";

export interface ParentProcesses {
  /** The arguments of each process, from our parent up to git. Empty if git is not found. */
  commands: readonly string[][];
  /** False for `ps`, which prints no quotes, so a commit message looks like many arguments. */
  isExact: boolean;
}

interface CommandLine {
  args: string[];
  isGit: boolean;
}

type Process = CommandLine & { parent: string };
type FindProcess = (pid: string) => Process | undefined;

const MAX_DEPTH = 16;
const TIMEOUT_MS = 3000;
const GIT = /^(?:\/(?:(?! [-/]).)*\/)?git(?:-commit)? /;
const LIST_WINDOWS_PROCESSES =
  "Get-CimInstance Win32_Process | ForEach-Object { '{0} {1} {2}' -f $_.ProcessId, $_.ParentProcessId, ($_.CommandLine -replace '[\\r\\n]', ' ') }";

let cached: ParentProcesses | undefined;

/** On Windows this needs PowerShell, which is slow to start and only runs with `allowSlow`. */
export function parentProcesses(allowSlow = false): ParentProcesses {
  if (allowSlow || process.platform !== "win32") cached ??= readParents();
  return cached ?? { commands: [], isExact: false };
}

function readParents(): ParentProcesses {
  if (process.platform === "win32") {
    const args = ["-NoProfile", "-NonInteractive", "-Command", LIST_WINDOWS_PROCESSES];
    return { commands: upToGit(lookUpWith("powershell", args, fromWindows)), isExact: true };
  }
  if (fromProc(String(process.ppid))) return { commands: upToGit(fromProc), isExact: true };
  const args = ["-A", "-ww", "-o", "pid=", "-o", "ppid=", "-o", "args="];
  return { commands: upToGit(lookUpWith("ps", args, fromPs)), isExact: false };
}

function upToGit(find: FindProcess): string[][] {
  const found: string[][] = [];
  for (let next = find(String(process.ppid)); next; next = find(next.parent)) {
    if (found.push(next.args) > MAX_DEPTH) break;
    if (next.isGit) return found;
  }
  return [];
}

function fromProc(pid: string): Process | undefined {
  const args = readIfPossible(`/proc/${pid}/cmdline`)?.toString().split("\0");
  const stat = readIfPossible(`/proc/${pid}/stat`)?.toString();
  if (!args || !stat) return undefined;
  // The format is "pid (name) state ppid ...", and the name may contain spaces. Git is recognised
  // by that name, as some programs, such as npm, put a whole command line in their first argument.
  const parent = stat.slice(stat.lastIndexOf(")")).split(" ")[2] ?? "";
  return { parent, args, isGit: /^\d+ \(git(?:-commit)?\) /.test(stat) };
}

/** Runs a program that prints a line "PID PARENT COMMAND" for each process. */
function lookUpWith(
  program: string,
  args: string[],
  read: (line: string) => CommandLine,
): FindProcess {
  const text = runProgramSync(program, args, TIMEOUT_MS);
  return (pid) => {
    const [, parent, command = ""] = new RegExp(`^ *${pid} +(\\d+) (.*)`, "m").exec(text) ?? [];
    return parent === undefined ? undefined : { parent, ...read(command.trim()) };
  };
}

function fromPs(command: string): CommandLine {
  return { args: command.split(" "), isGit: GIT.test(command) };
}

function fromWindows(command: string): CommandLine {
  const words = command.match(/(?:"(?:\\"|[^"])*"|[^\s"])+/g) ?? [];
  const args = words.map((word) => word.replace(/(?<!\\)"/g, ""));
  return { args, isGit: /(?:^|[/\\])git(?:\.exe)?$/i.test(args[0] ?? "") };
}
