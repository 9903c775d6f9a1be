/** The only module that starts git. */

import { spawn, spawnSync } from "node:child_process";
import { simpleGit } from "simple-git";
import { firstLine, messageOf, UserError } from "../util/errors.ts";
import { findProgram } from "../util/programs.ts";
import { gitEnvironment } from "./environment.ts";

export interface GitCall {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  input?: Buffer | string;
  /** Stops a command whose output is streamed. */
  signal?: AbortSignal;
}

type OnChunk = (chunk: Buffer) => void;

export interface GitResult {
  code: number;
  stdout: Buffer;
  stderr: string;
}

/** Git exited with an error. The message quotes git's own. */
export class GitError extends UserError {
  readonly stderr: string;

  constructor(args: readonly string[], stderr: string) {
    const command = args.find((arg) => /^[a-z][a-z-]+$/.test(arg)) ?? "";
    const lines = stderr.split("\n");
    const reason = lines.find((line) => /^(?:fatal|error):/.test(line)) ?? firstLine(stderr);
    super(`git ${command} failed: ${reason}`, { hint: remedyFor(stderr) });
    this.stderr = stderr;
  }
}

/** Runs git and returns its output. Throws a `GitError` if git fails. */
export async function git(args: readonly string[], call: GitCall): Promise<Buffer> {
  const { code, stdout, stderr } = await tryGit(args, call);
  if (code !== 0) throw new GitError(args, stderr);
  return stdout;
}

export async function gitText(args: readonly string[], call: GitCall): Promise<string> {
  return (await git(args, call)).toString().trimEnd();
}

/** The non-empty lines of git's output. Unlike `git`, this is fast when nothing is printed. */
export async function gitLines(
  args: readonly string[],
  call: GitCall,
  end = "\n",
): Promise<string[]> {
  const chunks: Buffer[] = [];
  await streamGit(args, call, (chunk) => chunks.push(chunk));
  return Buffer.concat(chunks).toString().split(end).filter(Boolean);
}

/**
 * Runs git and leaves the exit code to the caller. simple-git waits 50 ms after a command that
 * has printed nothing, so in a hook prefer the form of a command that prints.
 */
export async function tryGit(args: readonly string[], call: GitCall): Promise<GitResult> {
  const env = gitEnvironment(call.env);
  let result: GitResult = { code: -1, stdout: Buffer.alloc(0), stderr: "" };
  const client = simpleGit({
    baseDir: call.cwd,
    binary: gitProgram(),
    // simple-git's guards are meant for servers that run git for untrusted users. Here the
    // environment and settings are the user's own, and git must see them unchanged.
    allowEnvironment: [...Object.keys(process.env), ...Object.keys(env)],
    allowConfig: ["*"],
    unsafe: {
      allowUnsafeCustomBinary: true,
      allowUnsafeConfigEnvCount: true,
      allowAbbreviatedOptions: true,
    },
    completion: { onClose: true, onExit: false },
    input: () => call.input,
    // simple-git calls this after every command, with the bytes that `raw` would decode as UTF-8.
    errors(_error, { exitCode, stdOut, stdErr }) {
      const stderr = Buffer.concat(stdErr).toString();
      result = { code: exitCode, stdout: Buffer.concat(stdOut), stderr };
      return undefined;
    },
  });
  client.env(env);
  await client.raw([...args]).catch((cause) => Promise.reject(cannotRun(cause)));
  return result;
}

/**
 * Passes git's output to `onChunk` as it arrives. simple-git would buffer all of it, and a long
 * history prints hundreds of megabytes. If `onChunk` throws, git is stopped.
 */
export function streamGit(
  args: readonly string[],
  { cwd, env, input, signal }: GitCall,
  onChunk: OnChunk,
): Promise<void> {
  return new Promise((resolve, reject) => {
    const options = { cwd, env: gitEnvironment(env), signal, windowsHide: true };
    const child = spawn(gitProgram(), args, options);
    const stderr: Buffer[] = [];
    child.stderr.on("data", (chunk) => stderr.push(chunk));
    child.stdout.on("data", (chunk) => {
      try {
        onChunk(chunk);
      } catch (error) {
        child.stdout.destroy();
        child.kill();
        reject(error);
      }
    });
    // If git ends before it has read everything, its exit code says why.
    child.stdin.on("error", () => {}).end(input);
    child.on("error", (cause) => reject(cannotRun(cause)));
    child.on("close", (code) =>
      code === 0 ? resolve() : reject(new GitError(args, `${Buffer.concat(stderr)}`)),
    );
  });
}

/** Blocks until git ends. Only for rare calls from synchronous code. */
export function gitSync(args: readonly string[], { cwd, env, input }: GitCall): Buffer {
  const options = { cwd, env: gitEnvironment(env), input, maxBuffer: Infinity, windowsHide: true };
  const { status, stdout, stderr, error } = spawnSync(gitProgram(), args, options);
  if (status === 0) return stdout;
  throw status === null && error ? cannotRun(error) : new GitError(args, stderr.toString());
}

/** Makes an `onChunk` that calls `onRecord` for each whole record, one character per byte. */
export function splitRecords(end: string, onRecord: (text: string) => void): OnChunk {
  let rest = "";
  return (chunk) => {
    const parts = chunk.toString("latin1").split(end);
    parts[0] = rest + parts[0];
    rest = parts.pop() ?? "";
    for (const part of parts) onRecord(part);
  };
}

let cached: { path: string | undefined; file: string | undefined } | undefined;

function gitProgram(): string {
  const path = process.env.PATH;
  if (!cached?.file || cached.path !== path) cached = { path, file: findProgram("git", [".exe"]) };
  if (cached.file) return cached.file;
  throw new UserError("git was not found.", { hint: "Install git 2.30 or newer, on PATH." });
}

function cannotRun(cause: unknown): UserError {
  return new UserError(`cannot run git: ${firstLine(messageOf(cause))}`, {
    hint: "Check the arguments and the GIT_ variables in the environment.",
    cause,
  });
}

function remedyFor(stderr: string): string {
  if (/\.lock['"]?: File exists/.test(stderr)) {
    return "Another git process is at work; if none is, remove that lock file.";
  }
  if (/lazy fetching disabled|promisor|transport '.*' not allowed/.test(stderr)) {
    return "This partial clone lacks objects, and we never fetch; clone with --filter=blob:none at most.";
  }
  return "Mend what git reports and run again.";
}
