import { resolve } from "node:path";
import { addTo, unique } from "../collections.ts";
import { DEFAULTS, validateConfig, withoutUndefined } from "../config/keys.ts";
import { type FoundConfig, findConfig, readConfig } from "../config/load.ts";
import { preloadYaml } from "../config/parse.ts";
import type { Config, FileEntry, Settings } from "../config/types.ts";
import { UserError } from "../errors.ts";
import { defaultFilesAmong } from "../files/names.ts";
import { confine, realPath } from "../files/paths.ts";
import { Snapshot, type Tree } from "../files/tree.ts";
import { openRepository, type Repository } from "../git/repository.ts";
import { workTree } from "../git/staging.ts";
import type { HistoryNeeds } from "../history/read.ts";
import { type Reporter, silent } from "../reporter.ts";
import type { ListConfig } from "../settings/list.ts";
import { targetOf } from "../targets/registry.ts";

/** Configuration keys, which beat the configuration file, and where to work. */
export interface Options extends Config {
  /** Any folder in the repository. `files` and `config` start from here. */
  cwd?: string;
  /** A configuration file to use instead of the project's own. */
  config?: string;
  /** Ask the forge again about everyone. */
  refresh?: boolean;
  reporter?: Reporter;
}

/** A file that is to hold lists. */
export interface ListFile {
  path: string;
  lists: ListConfig[];
  /** A default file, which is passed over if it holds no list. */
  optional: boolean;
}

export interface Project {
  repo: Repository;
  /** Where the configuration, the lists, the mailmap, the lock and metadata are read. */
  tree: Snapshot;
  settings: Settings;
  configFile: string | undefined;
  files: ListFile[];
  /** The settings outside `files`, for output that goes into no document. */
  mainList: ListConfig;
  reporter: Reporter;
}

/** The project as it is on disk, or in another version of its files. */
export async function openProject(
  options: Options,
  treeOf: (repo: Repository) => Tree = workTree,
): Promise<Project> {
  const { cwd: given = ".", config, refresh: _refresh, reporter = silent, ...keys } = options;
  const { files = [], ...overrides } = validateConfig(keys, "options");
  const cwd = resolve(given);
  const [repo] = await Promise.all([openRepository(cwd), preloadYaml()]);
  const tree = new Snapshot(treeOf(repo));
  const found = await (config ? readConfig(resolve(cwd, config)) : findConfig(repo.root, tree));
  const named = files.map(asEntry).map((entry) => ({
    ...entry,
    path: confine(repo.root, resolve(realPath(cwd), entry.path)),
  }));
  return assembleProject({ repo, tree, reporter }, found, { overrides, named });
}

interface Choices {
  overrides?: Config;
  /** They replace the configured files, and keep the settings that those have. */
  named?: FileEntry[];
  /** The root's files, among which the default ones are looked for. */
  names?: string[];
}

export async function assembleProject(
  base: Pick<Project, "repo" | "tree" | "reporter">,
  { config, file }: FoundConfig,
  { overrides = {}, named = [], names }: Choices = {},
): Promise<Project> {
  const { root } = base.repo;
  const settings: Settings = { ...DEFAULTS, ...config, ...overrides };
  const configured = settings.files
    .map(asEntry)
    .map((entry) => ({ ...entry, path: confine(root, entry.path.replaceAll("\\", "/")) }));
  const optional = named.length === 0 && configured.length === 0;
  const defaults = optional ? defaultFilesAmong(names ?? (await base.tree.names())) : [];
  const chosen = unique(named.map(({ path }) => path)).flatMap((path) => {
    const own = named.filter((entry) => entry.path === path).slice(0, 1);
    const kept = configured.filter((entry) => entry.path === path);
    return kept.length > 0 ? kept.map((entry) => ({ ...entry, ...own[0] })) : own;
  });
  const entries: FileEntry[] = optional
    ? unique(defaults.map((name) => confine(root, name))).map((path) => ({ path }))
    : named.length > 0
      ? chosen
      : configured;

  const byPath = new Map<string, ListConfig[]>();
  for (const entry of entries) {
    const list = { ...settings, ...entry, ...overrides };
    // Written anew, the list would lose the older people whom it has.
    addTo(byPath, entry.path, list.since ? { ...list, append: true } : list);
  }
  const files = [...byPath].map(([path, lists]) => ({ path, lists, optional }));
  for (const listFile of files) assertSound(listFile);
  base.reporter.debug(`configuration: ${file ?? "none, using the defaults"}`);
  base.reporter.debug(`files: ${files.map(({ path }) => path).join(", ") || "none"}`);
  return { ...base, settings, configFile: file, files, mainList: { ...settings, path: "." } };
}

export function listsOf({ files }: Project): ListConfig[] {
  return files.flatMap((listFile) => listFile.lists);
}

/** What must be read from history. It covers all configured lists, so the index stays the same. */
export function historyNeeds(project: Project): HistoryNeeds {
  const lists = [project.mainList, ...listsOf(project), ...project.settings.files.map(asEntry)];
  return {
    coAuthors: lists.some((list) => list.coAuthors),
    paths: unique(lists.flatMap((list) => list.paths ?? [])),
  };
}

function asEntry(entry: FileEntry | string): FileEntry {
  return typeof entry === "string" ? { path: entry } : withoutUndefined(entry);
}

function assertSound({ path, lists }: ListFile): void {
  const places = unique(lists.map((list) => targetOf(list).where(list).toLowerCase()));
  if (places.length < lists.length) {
    throw new UserError(`"files" has ${path} more than once, for the same place in it.`, {
      hint: 'Keep one entry, or give each a "heading" of its own.',
    });
  }
  for (const [at, list] of lists.entries()) targetOf(list).validate?.(list, lists.toSpliced(at, 1));
}
