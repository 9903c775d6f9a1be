/** Every program but git starts here. Git has its own door, git/run.ts. */
import { spawn, spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { library } from "./package.ts";

export interface ProgramResult {
  ok: boolean;
  stdout: string;
  /** Also says why, if the program could not start. */
  stderr: string;
}

const WINDOWS_ENDINGS = [".exe", ".com", ".cmd", ".bat"];

/** Never rejects. `timeout` is in milliseconds. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; timeout?: number } = {},
): Promise<ProgramResult> {
  const file = isAbsolute(program) ? program : findProgram(program);
  if (!file) return Promise.resolve({ ok: false, stdout: "", stderr: `${program} is not on PATH` });
  // A batch file needs cmd.exe, and arguments that are quoted for it.
  const start = /\.(?:cmd|bat)$/i.test(file) ? library<typeof spawn>("cross-spawn") : spawn;
  return new Promise((resolve) => {
    const child = start(file, args, { ...options, killSignal: "SIGKILL", windowsHide: true });
    const said = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text) => {
        said[name] += text;
      });
    }
    child.stdin.on("error", () => {}).end();
    child.on("error", ({ message }) => resolve({ ok: false, stdout: "", stderr: message }));
    child.on("close", (code) => resolve({ ok: code === 0, ...said }));
    // What a killed program has started may hold its pipes open.
    child.on("exit", (_code, signal) => {
      if (signal) for (const stream of [child.stdout, child.stderr]) stream.destroy();
    });
  });
}

/** For a question that cannot wait. Empty if the program fails. */
export function outputOf(program: string, args: readonly string[], timeout: number): string {
  const file = findProgram(program);
  const options = { timeout, windowsHide: true, encoding: "utf8", maxBuffer: Infinity } as const;
  const result = file ? spawnSync(file, args, options) : undefined;
  return result?.status === 0 ? result.stdout : "";
}

/** Starts a Node script that outlives this process. */
export function startDetached(script: string, args: readonly string[], cwd: string): void {
  // Whoever reads git's output waits until every holder of its pipes has ended.
  const options = { cwd, detached: true, stdio: "ignore", windowsHide: true } as const;
  spawn(process.execPath, [script, ...args], options)
    .on("error", () => {})
    .unref();
}

/**
 * The file that PATH has for a command. Left to itself, Windows looks in the current folder first,
 * and so does any system for a relative entry: a branch could then bring its own git.
 */
export function findProgram(command: string, endings = WINDOWS_ENDINGS): string | undefined {
  const isWindows = process.platform === "win32";
  const names = isWindows ? endings.map((ending) => command + ending) : [command];
  for (const entry of (process.env.PATH ?? "/usr/bin:/bin").split(delimiter)) {
    const folder = isWindows ? entry.replaceAll('"', "") : entry;
    for (const name of isAbsolute(folder) ? names : []) {
      const file = join(folder, name);
      if (isProgram(file, isWindows)) return file;
    }
  }
  return undefined;
}

export function isOnPath(command: string): boolean {
  return findProgram(command) !== undefined;
}

function isProgram(file: string, isWindows: boolean): boolean {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats?.isFile() === true && (isWindows || (stats.mode & 0o111) !== 0);
  } catch {
    return false;
  }
}
