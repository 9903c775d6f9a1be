import { join, resolve } from "node:path";
import { readIfPossible } from "../files/read.ts";
import type { Repository } from "./repository.ts";
import { git, gitText, streamGit, tryGit } from "./run.ts";

/** By key as git prints it. `bytes` are what the file held just before. */
export type GitSettings = ReadonlyMap<string, string> & { bytes: Buffer | undefined };

/** This clone's own git settings. The user's global ones stay out. */
export async function readLocalSettings(repo: Repository): Promise<GitSettings> {
  const bytes = readIfPossible(join(repo.commonDir, "config"));
  const listed = await git(["config", "--local", "--list", "-z"], repo);
  const settings = new Map<string, string>();
  for (const entry of listed.toString().split("\0")) {
    const [key = "", ...value] = entry.split("\n");
    // Git fetches from the first URL of a remote; for any other key the last value counts.
    if (!settings.has(key) || !key.startsWith("remote.")) settings.set(key, value.join("\n"));
  }
  return Object.assign(settings, { bytes });
}

export async function writeSetting(repo: Repository, key: string, value: string): Promise<void> {
  // It prints nothing, and simple-git would wait.
  await streamGit(["config", "--local", "--replace-all", key, value], repo, () => {});
}

/** Whether there was such a section. */
export async function removeSection(repo: Repository, section: string): Promise<boolean> {
  return (await tryGit(["config", "--local", "--remove-section", section], repo)).code === 0;
}

export async function removeSetting(repo: Repository, key: string): Promise<void> {
  await git(["config", "--local", "--unset-all", key], repo);
}

/** A setting as git would use it, from any level. */
export async function readSetting(
  repo: Repository,
  key: string,
  ...options: string[]
): Promise<string | undefined> {
  const { code, stdout } = await tryGit(["config", ...options, "--get", key], repo);
  return code === 0 ? stdout.toString().trimEnd() : undefined;
}

/** The folder that git runs hooks from, `core.hooksPath` honoured. */
export async function hooksFolder(repo: Repository): Promise<string> {
  return resolve(repo.root, await gitText(["rev-parse", "--git-path", "hooks"], repo));
}

/** The `merge` attribute of each path. */
export async function mergeAttributes(repo: Repository, paths: string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const fields = (await gitText(["check-attr", "-z", "merge", "--", ...paths], repo)).split("\0");
  return paths.map((_path, at) => fields[at * 3 + 2] ?? "");
}
