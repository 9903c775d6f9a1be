import { resolve } from "node:path";
import { DEFAULTS, validateConfig, withoutUndefined } from "../config/keys.ts";
import { type FoundConfig, findConfig, readConfig } from "../config/load.ts";
import type { ListConfig } from "../config/schema/list.ts";
import type { Config, FileEntry, Settings } from "../config/types.ts";
import { openRepository, type Repository } from "../git/repository.ts";
import { workTree } from "../git/staging.ts";
import { trackedPathsOf } from "../history/pathspec.ts";
import type { HistoryNeeds } from "../history/read.ts";
import { preloadYaml } from "../syntax/yaml-load.ts";
import { targetOf } from "../targets/registry.ts";
import type { WatchedEdits } from "../targets/target.ts";
import { getOrCreate, unique } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import {
  assertExactCase,
  defaultFilesAmong,
  realPath,
  resolveInRepo,
} from "../util/files/paths.ts";
import { CachedTree, type Tree } from "../util/files/tree.ts";
import { type Reporter, silent } from "../util/reporter.ts";
import { type Derivation, findDerivations } from "./derived.ts";
import { assertAllMatch, assertOwnFile, expandEntries, type FoundEntry } from "./file-entries.ts";

/** Where to work, and configuration keys that override the configuration file. */
export interface Options extends Config {
  /** Any folder in the repository. `files` and `config` start from here. */
  cwd?: string;
  /** A configuration file to use instead of the project's own. */
  config?: string;
  /** Ask the forge again about everyone. */
  refresh?: boolean;
  reporter?: Reporter;
}

/** A file that is to hold lists, or to show the list of another file. */
export interface ListFile {
  path: string;
  lists: ListConfig[];
  derivedFrom?: Derivation;
  /** Whether the file may lack a list, as a default file, a derived file or a glob's match may. */
  optional: boolean;
}

export interface Project {
  repo: Repository;
  /** Where the configuration, the lists, the mailmap, the lock and metadata are read. */
  tree: CachedTree;
  settings: Settings;
  configFile: string | undefined;
  files: ListFile[];
  /** The configured files that we write, including any that this run does not cover. */
  written: ReadonlySet<string>;
  /** Whether this run covers all configured lists, and has no `ignore` option of its own. */
  isWhole: boolean;
  /** Set if the project was opened for a command or the library, and not for a hook. */
  isCommand?: true;
  /** Whether the forge is asked again about everyone, and its results replace the lock's. */
  refresh?: boolean | undefined;
  /** The globs among the configured `files`. */
  globs: string[];
  /** The settings outside `files`, for output that goes into no document. */
  mainList: ListConfig;
  reporter: Reporter;
}

/** Opens the project from the work tree, or from the version of its files that `treeOf` gives. */
export async function openProject(
  options: Options,
  treeOf: (repo: Repository) => Tree = workTree,
): Promise<Project> {
  const { cwd: given = ".", config, refresh, reporter = silent, ...keys } = options;
  const { files = [], ...overrides } = validateConfig(keys, "options");
  const cwd = resolve(given);
  const [repo] = await Promise.all([openRepository(cwd), preloadYaml()]);
  const tree = new CachedTree(treeOf(repo));
  const found = await (config ? readConfig(resolve(cwd, config)) : findConfig(repo.root, tree));
  const fromRoot = (path: string): string => resolveInRepo(repo.root, resolve(realPath(cwd), path));
  const operands = files.map(asEntry).map((entry) => ({ ...entry, path: fromRoot(entry.path) }));
  const named = await expandEntries(repo, operands, { untracked: true });
  assertAllMatch(named);
  const base = { repo, tree, reporter, refresh, isCommand: true } as const;
  return assembleProject(base, found, { overrides, named: named.entries });
}

/** The project as `tree` has it, with the configuration that is found in that tree. */
export async function projectInTree(
  base: { repo: Repository; tree: Tree; reporter: Reporter },
  options?: ProjectOptions,
): Promise<Project> {
  const tree = new CachedTree(base.tree);
  return assembleProject({ ...base, tree }, await findConfig(base.repo.root, tree), options);
}

interface ProjectOptions {
  overrides?: Config;
  /** Files to use in place of the configured files. Each keeps its configured settings. */
  named?: FoundEntry[];
  /** The names in the root folder, among which the default files are looked for. */
  names?: string[];
}

export async function assembleProject(
  base: Pick<Project, "repo" | "tree" | "reporter" | "refresh" | "isCommand">,
  { config, file }: FoundConfig,
  { overrides = {}, named = [], names }: ProjectOptions = {},
): Promise<Project> {
  const { root } = base.repo;
  const configuredSettings: Settings = { ...DEFAULTS, ...config };
  const settings = withOverrides(configuredSettings, overrides);
  assertPathCase(root, settings);
  const fromRoot = (path: string): string => resolveInRepo(root, path.replaceAll("\\", "/"));
  const given = settings.files.map(asEntry).map((it) => ({ ...it, path: fromRoot(it.path) }));
  // Only for a command does a glob find files that git does not know yet.
  const expansion = await expandEntries(base.repo, given, { untracked: base.isCommand === true });
  if (named.length === 0) assertAllMatch(expansion);
  const { entries: configured, globs } = expansion;
  const optional = named.length === 0 && given.length === 0;
  const listFor = ({ glob: _glob, ...entry }: FoundEntry): ListConfig =>
    withImpliedSettings(withOverrides({ ...configuredSettings, ...entry }, overrides));
  let entries = configured;
  if (named.length > 0) {
    const derivations = await findDerivations(base, configured.map(listFor));
    entries = entriesForNamed(named, configured, derivations);
  } else if (optional) {
    const defaults = defaultFilesAmong(names ?? (await base.tree.names()));
    entries = unique(defaults.map((name) => resolveInRepo(root, name))).map((path) => ({ path }));
  }

  const byPath = new Map<string, ListFile>();
  const fileAt = (path: string, isMatched: boolean): ListFile =>
    getOrCreate(byPath, path, () => ({ path, lists: [], optional: optional || isMatched }));
  for (const entry of entries) {
    const [list, isMatched] = [listFor(entry), entry.glob !== undefined];
    const { lists } = fileAt(list.path, isMatched);
    // If two globs match one file, the first glob's settings apply.
    if (!isMatched || !lists.some((it) => placeOf(it) === placeOf(list))) lists.push(list);
  }
  for (const derivation of await findDerivations(base, listsOf({ files: [...byPath.values()] })))
    for (const path of derivation.paths) fileAt(path, true).derivedFrom ??= derivation;
  const files = [...byPath.values()];
  for (const listFile of files) assertValidFile(root, listFile);
  base.reporter.debug(`configuration: ${file ?? "none, using the defaults"}`);
  base.reporter.debug(`files: ${files.map(({ path }) => path).join(", ") || "none"}`);
  const mainList = { ...settings, path: "." };
  const writes = [...configured, ...entries].map(listFor).filter(({ write }) => write);
  const written = new Set(writes.map(({ path }) => path));
  const isWhole = !overrides.ignore && configured.every(({ path }) => byPath.has(path));
  return { ...base, settings, configFile: file, files, written, isWhole, globs, mainList };
}

/** The entries for a run on named files. A derived file brings along the list that it shows. */
function entriesForNamed(
  named: readonly FoundEntry[],
  configured: readonly FoundEntry[],
  derivations: readonly Derivation[],
): FoundEntry[] {
  const needed = derivations.filter(({ paths }) => named.some(({ path }) => paths.includes(path)));
  const wanted = [...named, ...needed.map(({ config }) => config)].map(({ path }) => path);
  return unique(wanted).flatMap((path) => {
    const own = named.find((entry) => entry.path === path);
    const kept = configured.filter((entry) => entry.path === path);
    if (kept.length > 0) return kept.map(({ glob: _glob, ...it }) => ({ ...it, ...own }));
    return own && !needed.some(({ paths }) => paths.includes(path)) ? own : [];
  });
}

/** An `ignore` option adds to the setting, so that opt-outs hold. Only an empty array clears it. */
function withOverrides<Given extends Settings>(given: Given, overrides: Config): Given {
  const { ignore = [] } = overrides;
  const all = ignore.length > 0 && { ignore: [...given.ignore, ...ignore] };
  return { ...given, ...overrides, ...all };
}

/** Whether we write more than one list in a file, counting what it shows as a derived file. */
export function isShared({ lists, derivedFrom }: ListFile): boolean {
  return lists.length > (derivedFrom ? 0 : 1);
}

/** For the gate: which edits matter in a file that holds `count` lists; `undefined` if all do. */
export function watchFor(file: ListFile, text: string, count: number): WatchedEdits | undefined {
  if (isShared(file)) return undefined;
  const [config] = file.lists;
  return config ? targetOf(config).watch?.(text, count) : file.derivedFrom?.watch?.(text);
}

export function listsOf({ files }: Pick<Project, "files">): ListConfig[] {
  return files.flatMap((listFile) => listFile.lists);
}

/** What to read from history. It covers all configured lists, so that every run uses one index. */
export function historyNeeds(project: Project): HistoryNeeds {
  const lists = [project.mainList, ...listsOf(project), ...project.settings.files.map(asEntry)];
  return {
    coAuthors: lists.some((list) => list.coAuthors),
    paths: unique(lists.flatMap((list) => trackedPathsOf(list.paths ?? []))),
  };
}

/** Adds the settings that a list's other settings or its target imply. */
function withImpliedSettings(list: ListConfig): ListConfig {
  // With `since`, writing the list anew would drop the earlier people who are in it.
  const append = list.append || Boolean(list.since) || !list.write;
  return { ...list, append, ...targetOf(list).fixed };
}

function assertPathCase(root: string, settings: Settings): void {
  const entries = settings.files.map(asEntry);
  for (const { path } of entries) assertExactCase(root, path, "files");
  for (const { contributors } of [settings, ...entries])
    if (typeof contributors === "string") assertExactCase(root, contributors, "contributors");
}

function asEntry(entry: FileEntry | string): FileEntry {
  return typeof entry === "string" ? { path: entry } : withoutUndefined(entry);
}

function placeOf(list: ListConfig): string {
  return targetOf(list).where(list).toLowerCase();
}

function assertValidFile(root: string, file: ListFile): void {
  const { path, lists } = file;
  assertOwnFile(root, path);
  if (unique(lists.map(placeOf)).length < lists.length) {
    throw new UserError(`"files" has ${path} more than once, for the same place in it.`, {
      hint: 'Keep one entry, or give each a "heading" of its own.',
    });
  }
  for (const list of lists) targetOf(list).validate?.(list, isShared(file));
}
