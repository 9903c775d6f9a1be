/** The only module that starts programs other than git, which git/run.ts starts. */
import { spawn, spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { ifPossible } from "./errors.ts";
import { loadLibrary } from "./package.ts";

export interface ProgramResult {
  ok: boolean;
  stdout: string;
  /** If the program could not start, this is the reason. */
  stderr: string;
}

const WINDOWS_EXTENSIONS = [".exe", ".com", ".cmd", ".bat"];

/** Runs a program and collects its output. Never rejects. `timeout` is in milliseconds. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; timeout?: number } = {},
): Promise<ProgramResult> {
  const file = isAbsolute(program) ? program : findProgram(program);
  if (!file) return Promise.resolve({ ok: false, stdout: "", stderr: `${program} is not on PATH` });
  // A batch file needs cmd.exe, and arguments that are quoted for it.
  const start = /\.(?:cmd|bat)$/i.test(file) ? loadLibrary<typeof spawn>("cross-spawn") : spawn;
  return new Promise((resolve) => {
    const child = start(file, args, { ...options, killSignal: "SIGKILL", windowsHide: true });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
      });
    }
    child.stdin.on("error", () => {}).end();
    child.on("error", ({ message }) => resolve({ ok: false, stdout: "", stderr: message }));
    child.on("close", (code) => resolve({ ok: code === 0, ...output }));
    // The children of a killed program may keep its pipes open, which would delay "close".
    child.on("exit", (_code, signal) => {
      if (signal) for (const stream of [child.stdout, child.stderr]) stream.destroy();
    });
  });
}

/** Blocks until the program ends, and returns its output; empty if it fails. */
export function runProgramSync(program: string, args: readonly string[], timeout: number): string {
  const file = findProgram(program);
  const options = { timeout, windowsHide: true, encoding: "utf8", maxBuffer: Infinity } as const;
  const result = file ? spawnSync(file, args, options) : undefined;
  return result?.status === 0 ? result.stdout : "";
}

/** Starts a Node script that outlives this process. */
export function startDetached(script: string, args: readonly string[], cwd: string): void {
  // Inherit no pipes: a program that reads git's output would wait until this child closed them.
  const options = { cwd, detached: true, stdio: "ignore", windowsHide: true } as const;
  spawn(process.execPath, [script, ...args], options)
    .on("error", () => {})
    .unref();
}

/**
 * Finds a command in the absolute folders of PATH. Windows would look in the current folder first,
 * as any system does for a relative entry, so a checked-out branch could supply its own git.
 */
export function findProgram(command: string, extensions = WINDOWS_EXTENSIONS): string | undefined {
  const isWindows = process.platform === "win32";
  const names = isWindows ? extensions.map((extension) => command + extension) : [command];
  for (const entry of (process.env.PATH ?? "/usr/bin:/bin").split(delimiter)) {
    const folder = isWindows ? entry.replaceAll('"', "") : entry;
    for (const name of isAbsolute(folder) ? names : []) {
      const file = join(folder, name);
      const stats = ifPossible(() => statSync(file, { throwIfNoEntry: false }));
      const isProgram = stats?.isFile() && (isWindows || (stats.mode & 0o111) !== 0);
      if (isProgram) return file;
    }
  }
  return undefined;
}

export function isOnPath(command: string): boolean {
  return findProgram(command) !== undefined;
}
