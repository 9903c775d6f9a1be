import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type GitCall, GitError, tryGit } from "./run.ts";

export interface Sides<Value> {
  base: Value;
  ours: Value;
  theirs: Value;
}

/** A three-way merge by `git merge-file`. */
export async function mergeTexts(
  call: GitCall,
  sides: Sides<Buffer | string>,
  options: readonly string[] = [],
): Promise<{ merged: Buffer; clean: boolean }> {
  const folder = mkdtempSync(join(tmpdir(), "md-authors-"));
  try {
    const order = ["ours", "base", "theirs"] as const;
    for (const side of order) writeFileSync(join(folder, side), sides[side]);
    const labels = order.flatMap((side) => ["-L", side]);
    const files = order.map((side) => join(folder, side));
    const args = ["merge-file", "-p", ...options, ...labels, ...files];
    const { code, stdout, stderr } = await tryGit(args, call);
    // Up to 127, the exit code counts the conflicts.
    if (code < 0 || code > 127) throw new GitError(["merge-file"], stderr);
    return { merged: stdout, clean: code === 0 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function mapSides<From, To>(sides: Sides<From>, map: (side: From) => To): Sides<To> {
  return { base: map(sides.base), ours: map(sides.ours), theirs: map(sides.theirs) };
}
