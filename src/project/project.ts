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
import { getOrCreate, unique } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import { assertExactCase } from "../util/files/letter-case.ts";
import { defaultFilesAmong } from "../util/files/names.ts";
import { realPath, resolveInRepo } from "../util/files/paths.ts";
import { CachedTree, type Tree } from "../util/files/tree.ts";
import { type Reporter, silent } from "../util/reporter.ts";
import type { WatchedEdits } from "../util/text/watched-edits.ts";
import { type Derivation, findDerivations } from "./derived.ts";
import { assertAllMatch, assertOwnFile, expandEntries, type FoundEntry } from "./file-entries.ts";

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

/** A file that is to hold lists, or to show the list of another file. */
export interface ListFile {
  path: string;
  lists: ListConfig[];
  derivedFrom?: Derivation;
  /** A default or derived file, or one that a glob has found. It is passed over if it holds no list. */
  optional: boolean;
}

export interface Project {
  repo: Repository;
  /** Where the configuration, the lists, the mailmap, the lock and metadata are read. */
  tree: CachedTree;
  settings: Settings;
  configFile: string | undefined;
  files: ListFile[];
  /** The configured files that we write, also those that this run leaves aside. */
  written: ReadonlySet<string>;
  /** This run has all the configured lists, and ignores only whom they do. */
  isWhole: boolean;
  /** It was opened for a command or the library, not for a hook. */
  isCommand?: true;
  /** Those that have found its files. */
  globs: string[];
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
  const tree = new CachedTree(treeOf(repo));
  const found = await (config ? readConfig(resolve(cwd, config)) : findConfig(repo.root, tree));
  const fromRoot = (path: string): string => resolveInRepo(repo.root, resolve(realPath(cwd), path));
  const operands = files.map(asEntry).map((entry) => ({ ...entry, path: fromRoot(entry.path) }));
  const named = await expandEntries(repo, operands, { untracked: true });
  assertAllMatch(named);
  const choices = { overrides, named: named.entries, untracked: true };
  return assembleProject({ repo, tree, reporter, isCommand: true }, found, choices);
}

/** The project as `tree` has it, with the configuration that is found in that tree. */
export async function projectInTree(
  base: { repo: Repository; tree: Tree; reporter: Reporter },
  choices?: Choices,
): Promise<Project> {
  const tree = new CachedTree(base.tree);
  return assembleProject({ ...base, tree }, await findConfig(base.repo.root, tree), choices);
}

interface Choices {
  overrides?: Config;
  /** They replace the configured files, and keep the settings that those have. */
  named?: FoundEntry[];
  /** Whether a glob finds files that git does not know yet. */
  untracked?: boolean;
  /** The root's files, among which the default ones are looked for. */
  names?: string[];
}

export async function assembleProject(
  base: Pick<Project, "repo" | "tree" | "reporter" | "isCommand">,
  { config, file }: FoundConfig,
  { overrides = {}, named = [], names, untracked = false }: Choices = {},
): Promise<Project> {
  const { root } = base.repo;
  const configuredSettings: Settings = { ...DEFAULTS, ...config };
  const settings = overridden(configuredSettings, overrides);
  assertSpellings(root, settings);
  const fromRoot = (path: string): string => resolveInRepo(root, path.replaceAll("\\", "/"));
  const given = settings.files.map(asEntry).map((it) => ({ ...it, path: fromRoot(it.path) }));
  const expansion = await expandEntries(base.repo, given, { untracked });
  if (named.length === 0) assertAllMatch(expansion);
  const { entries: configured, globs } = expansion;
  const optional = named.length === 0 && given.length === 0;
  const listFor = ({ glob: _glob, ...entry }: FoundEntry): ListConfig =>
    completed(overridden({ ...configuredSettings, ...entry }, overrides));
  let entries = configured;
  if (named.length > 0) {
    const derivations = await findDerivations(base, configured.map(listFor));
    entries = entriesForNamed(named, configured, derivations);
  } else if (optional) {
    const defaults = defaultFilesAmong(names ?? (await base.tree.names()));
    entries = unique(defaults.map((name) => resolveInRepo(root, name))).map((path) => ({ path }));
  }

  const byPath = new Map<string, ListFile>();
  const fileAt = (path: string, isFound: boolean): ListFile =>
    getOrCreate(byPath, path, () => ({ path, lists: [], optional: optional || isFound }));
  for (const entry of entries) {
    const [list, isFound] = [listFor(entry), entry.glob !== undefined];
    const { lists } = fileAt(list.path, isFound);
    // Of two globs that find one file, the first counts.
    if (!isFound || !lists.some((it) => placeOf(it) === placeOf(list))) lists.push(list);
  }
  for (const derivation of await findDerivations(base, listsOf({ files: [...byPath.values()] })))
    for (const path of derivation.paths) fileAt(path, true).derivedFrom ??= derivation;
  const files = [...byPath.values()];
  for (const listFile of files) assertSound(root, listFile);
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

/** To leave out one more must not publish those who have opted out. Only an empty list does that. */
function overridden<Given extends Settings>(given: Given, overrides: Config): Given {
  const { ignore = [] } = overrides;
  const all = ignore.length > 0 && { ignore: [...given.ignore, ...ignore] };
  return { ...given, ...overrides, ...all };
}

/** Whether we write more in a file than one list. */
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

/** What must be read from history. It covers all configured lists, so the index stays the same. */
export function historyNeeds(project: Project): HistoryNeeds {
  const lists = [project.mainList, ...listsOf(project), ...project.settings.files.map(asEntry)];
  return {
    coAuthors: lists.some((list) => list.coAuthors),
    paths: unique(lists.flatMap((list) => trackedPathsOf(list.paths ?? []))),
  };
}

/** With the settings that its others, or its kind of file, imply. */
function completed(list: ListConfig): ListConfig {
  // Written anew, the list would lose the older people whom it has.
  const append = list.append || Boolean(list.since) || !list.write;
  return { ...list, append, ...targetOf(list).fixed };
}

function assertSpellings(root: string, settings: Settings): void {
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

function assertSound(root: string, file: ListFile): void {
  const { path, lists } = file;
  assertOwnFile(root, path);
  if (unique(lists.map(placeOf)).length < lists.length) {
    throw new UserError(`"files" has ${path} more than once, for the same place in it.`, {
      hint: 'Keep one entry, or give each a "heading" of its own.',
    });
  }
  for (const list of lists) targetOf(list).validate?.(list, isShared(file));
}
