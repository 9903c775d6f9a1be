import fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf, ifPossible, messageOf, UserError } from "../errors.ts";
import { digest } from "../text/hash.ts";
import { readIfPossible } from "./read.ts";

type FileContent = string | Uint8Array | readonly Uint8Array[];

export const TEMP_SUFFIX = ".md-authors.tmp";
const RETRY_MS = 50;
const RETRY_LIMIT_MS = 2000;
const ABANDONED_AFTER_MS = 10 * 60 * 1000;

/** The new content of a user's file, and the old content from which it was planned. */
export interface FileChange {
  /** Relative to the repository's root, with symlinks resolved. */
  path: string;
  before: Buffer | undefined;
  after: Buffer;
}

export interface Folders {
  root: string;
  /** Temporary files go here, so that a killed run leaves none in the work tree. */
  stateDir: string;
}

/** Writes each file atomically. All contents are on disk before the first file is replaced. */
export function writeChanges(folders: Folders, changes: readonly FileChange[]): void {
  const temps = new Map<FileChange, string>();
  try {
    for (const change of changes) {
      const path = join(folders.root, change.path);
      assertWritable(folders.root, change.path);
      explainFailure(change.path, () => {
        fs.mkdirSync(dirname(path), { recursive: true });
        temps.set(change, writeTemp(tempFolderFor(path, folders.stateDir), path, change.after));
      });
    }
    for (const [change, temp] of temps) {
      const path = join(folders.root, change.path);
      assertUnchanged(path, change);
      explainFailure(change.path, () => replace(temp, path, change.after));
    }
  } finally {
    for (const temp of temps.values()) if (fs.existsSync(temp)) fs.rmSync(temp, { force: true });
  }
}

/** Refuses a read-only file, which a rename would replace without complaint. */
export function assertWritable(root: string, path: string): void {
  const stats = fs.statSync(join(root, path), { throwIfNoEntry: false });
  if (stats && (stats.mode & 0o222) === 0) {
    throw new UserError(`${path} is read-only.`, { hint: "Make it writable and run again." });
  }
}

/** Atomically writes an optional file, such as a cache. A failure only costs speed later. */
export function writeIfPossible(path: string, data: FileContent): void {
  ifPossible(() => {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.renameSync(writeTemp(dirname(path), path, data), path);
  });
}

/** Removes the temporary files that killed runs left in `folder`. */
export function removeOldTempFiles(folder: string): void {
  // The folder may not exist yet, and another run may remove a file first.
  ifPossible(() => {
    for (const name of fs.readdirSync(folder).filter((file) => file.endsWith(TEMP_SUFFIX))) {
      const path = join(folder, name);
      if (Date.now() - fs.statSync(path).mtimeMs > ABANDONED_AFTER_MS) fs.rmSync(path);
    }
  });
}

function tempFolderFor(path: string, stateDir: string): string {
  try {
    fs.mkdirSync(stateDir, { recursive: true });
    fs.accessSync(stateDir, fs.constants.W_OK);
    return stateDir;
  } catch {
    return dirname(path);
  }
}

function writeTemp(folder: string, target: string, data: FileContent): string {
  const tag = `${process.pid}-${digest(target).slice(0, 8)}`;
  const temp = join(folder, `.${basename(target).slice(0, 50)}.${tag}${TEMP_SUFFIX}`);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  const fd = fs.openSync(temp, "w");
  try {
    for (const piece of Array.isArray(data) ? data : [data]) fs.writeFileSync(fd, piece);
    // In a container, even root may be unable to change a file's owner.
    if (old && process.getuid?.() === 0) ifPossible(() => fs.fchownSync(fd, old.uid, old.gid));
    if (old) fs.fchmodSync(fd, old.mode & 0o7777);
  } catch (error) {
    fs.rmSync(temp, { force: true });
    throw error;
  } finally {
    fs.closeSync(fd);
  }
  return temp;
}

function replace(temp: string, path: string, data: Buffer): void {
  try {
    rename(temp, path);
  } catch (error) {
    // The git directory of a linked worktree may be on another disk.
    if (codeOf(error) !== "EXDEV") throw error;
    rename(writeTemp(dirname(path), path, data), path);
  }
}

function rename(from: string, to: string): void {
  for (let waited = 0; ; waited += RETRY_MS) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!isBusy(error) || waited >= RETRY_LIMIT_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Windows cannot replace a file that an editor, an indexer or a virus scanner is reading. */
function isBusy(error: unknown): boolean {
  return process.platform === "win32" && ["EPERM", "EACCES", "EBUSY"].includes(codeOf(error) ?? "");
}

function assertUnchanged(path: string, change: FileChange): void {
  const now = readIfPossible(path);
  if (!now || now.equals(change.after) || change.before?.equals(now)) return;
  throw new UserError(`${change.path} changed while it was being updated.`, {
    hint: "It was left as it is; run again.",
  });
}

function explainFailure(name: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const full = ["ENOSPC", "EDQUOT", "EFBIG"].includes(codeOf(error) ?? "");
    const locked = isBusy(error) ? "Close the program that has it open," : "Check its permissions";
    throw new UserError(`cannot write ${name}: ${messageOf(error)}.`, {
      hint: `It is unchanged. ${full ? "Free some disk space" : locked} and run again.`,
      cause: error,
    });
  }
}
