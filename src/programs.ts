/** Every program but git starts here. Git has its own door, git/run.ts. */
import { execFile, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export interface ProgramResult {
  ok: boolean;
  stdout: string;
  /** Also says why, if the program could not start. */
  stderr: string;
}

/** Never rejects. `timeout` is in milliseconds. */
export function runProgram(
  program: string,
  args: readonly string[],
  options: { cwd?: string; env?: NodeJS.ProcessEnv; timeout?: number } = {},
): Promise<ProgramResult> {
  return new Promise((resolve) => {
    execFile(
      program,
      args,
      { ...options, killSignal: "SIGKILL", windowsHide: true },
      (error, stdout, stderr) =>
        resolve({ ok: !error, stdout, stderr: stdout || stderr ? stderr : (error?.message ?? "") }),
    ).stdin?.end();
  });
}

/** Starts a Node script that outlives this process. */
export function startDetached(script: string, args: readonly string[], cwd: string): void {
  // Whoever reads git's output waits until every holder of its pipes has ended.
  const options = { cwd, detached: true, stdio: "ignore", windowsHide: true } as const;
  spawn(process.execPath, [script, ...args], options)
    .on("error", () => {})
    .unref();
}

export function isOnPath(command: string): boolean {
  const names = process.platform === "win32" ? [`${command}.exe`, `${command}.cmd`] : [command];
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.some((folder) => names.some((name) => existsSync(join(folder, name))));
}
