import { join, resolve } from "node:path";
import { readIfPossible } from "../util/files/read.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { digest, verifiedJson, withChecksum } from "../util/text/hash.ts";
import type { Repository } from "./repository.ts";
import { git, gitLines, gitText, tryGit } from "./run.ts";

/** Values by key, as git prints it. `bytes` is .git/config as it was just before git read it. */
export type GitSettings = ReadonlyMap<string, string> & { bytes: Buffer | undefined };

const RELEVANT_KEY = /^(?:remote\..+\.url|merge\.md-authors\..+|md-authors-hook\..+)$/;

/** The local git settings that we use, without credentials. Cached until .git/config changes. */
export async function readLocalSettings(repo: Repository): Promise<GitSettings> {
  const [config, file] = [join(repo.commonDir, "config"), join(repo.stateDir, "settings")];
  const bytes = readIfPossible(config);
  const source = digest(bytes ?? "");
  let json = verifiedJson(readIfPossible(file)?.toString() ?? "", source);
  if (json === undefined) {
    json = JSON.stringify(await listSettings(repo));
    if (bytes && readIfPossible(config)?.equals(bytes))
      writeIfPossible(file, withChecksum(json, source));
  }
  return Object.assign(new Map<string, string>(JSON.parse(json)), { bytes });
}

async function listSettings(repo: Repository): Promise<[string, string][]> {
  const settings = new Map<string, string>();
  for (const entry of `${await git(["config", "--local", "--list", "-z"], repo)}`.split("\0")) {
    const [key = "", ...lines] = entry.split("\n");
    const [value, isUrl] = [lines.join("\n"), key.startsWith("remote.")];
    // Git fetches from the first URL of a remote; for any other key the last value counts.
    if (!RELEVANT_KEY.test(key) || (isUrl && settings.has(key))) continue;
    settings.set(key, isUrl ? value.replace(/\/\/[^/]*@/, "//") : value);
  }
  return [...settings];
}

/** The fetch URL of each remote, by name, after `insteadOf`. A URL may contain a token. */
export async function fetchUrls(repo: Repository): Promise<Map<string, string>> {
  const lines = await gitLines(["remote", "--verbose"], repo);
  const found = lines.map((line) => /^([^\t]+)\t(.*) \(fetch\)(?: \[.*\])?$/.exec(line));
  return new Map(found.flatMap((it) => (it?.[1] && it[2] ? [[it[1], it[2]]] : [])));
}

export async function writeSetting(repo: Repository, key: string, value: string): Promise<void> {
  // This command prints nothing, and simple-git waits 50 ms after such a command.
  await gitLines(["config", "--local", "--replace-all", key, value], repo);
}

/** Returns whether the section existed. */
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

/** The commands that `hook.*` settings define for a hook. Git before 2.54 runs none. */
export async function configuredHooks(repo: Repository, hook: string): Promise<string[]> {
  const args = ["config", "-z", "--get-regexp", "^hook\\."];
  const found = await gitLines(args, repo, "\0").catch(() => []);
  const commands = new Map<string, string>();
  const disabled = new Set<string>();
  for (const entry of found) {
    const [, name = "", key, value = ""] = /^hook\.(.+)\.(\w+)\n(.*)$/s.exec(entry) ?? [];
    if (key === "command") commands.set(name, value);
    if (key === "enabled") disabled[/^(?:false|no|off|0)$/i.test(value) ? "add" : "delete"](name);
  }
  if (commands.size === 0) return [];
  const names = await gitLines(["hook", "list", hook], repo).catch(() => []);
  return names.flatMap((name) => (disabled.has(name) ? [] : (commands.get(name) ?? [])));
}

/** The `merge` attribute of each path. */
export async function mergeAttributes(
  repo: Repository,
  paths: readonly string[],
): Promise<string[]> {
  if (paths.length === 0) return [];
  const fields = (await gitText(["check-attr", "-z", "merge", "--", ...paths], repo)).split("\0");
  return paths.map((_path, at) => fields[at * 3 + 2] ?? "");
}
