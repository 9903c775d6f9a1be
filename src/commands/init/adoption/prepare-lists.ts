/** For `init`: adopts the project's existing lists, or else starts a new list. */

import { resolve } from "node:path";
import type { FileEntry } from "../../../config/types.ts";
import {
  assertAllMatch,
  assertOwnFile,
  expandEntries,
  isGlob,
} from "../../../project/file-entries.ts";
import type { Project } from "../../../project/project.ts";
import { namedTarget } from "../../../targets/registry.ts";
import { unique } from "../../../util/collections.ts";
import { UserError } from "../../../util/errors.ts";
import {
  DEFAULT_FILES,
  defaultFilesAmong,
  realPath,
  resolveInRepo,
} from "../../../util/files/paths.ts";
import { appendTo, assertEditable, CONFIG_FILE, writeKey } from "../../../workspace/config-file.ts";
import type { Workspace } from "../../../workspace/workspace.ts";
import type { InitFlags, InitOptions } from "../options.ts";
import { candidateFiles, chooseList, tableSourceOf } from "./choose-file.ts";
import { ListFinder } from "./list-finder.ts";

type ConfigKeys = InitFlags & { files?: (FileEntry | string)[] };

/** Writes the configuration, and makes a place for each list. */
export async function prepareLists(
  workspace: Workspace,
  project: Project,
  { cwd, file, flags }: InitOptions,
): Promise<ListFinder> {
  const { root } = project.repo;
  const given = file && resolveInRepo(root, resolve(realPath(cwd), file));
  const named = given && (tableSourceOf(workspace, given) ?? given);
  if (named) assertOwnFile(root, named);
  const mainList = { ...project.mainList, key: flags.key ?? project.mainList.key };
  const finder = new ListFinder(workspace, { ...project, mainList });
  const since = flags.since === "now" ? await finder.sinceNow() : flags.since;
  if (named && namedTarget(named) && !isGlob(root, named)) {
    await addDataFile(finder, { path: named, ...flags, ...(since && { since }) });
    return finder;
  }
  const { since: _since, ...overrides } = flags;
  if (overrides.key ?? overrides.before) {
    throw new UserError("--key and --before are for a list in JSON or YAML.", {
      hint: "Name it, as in `md-authors-hook init CITATION.cff --before NAME`.",
    });
  }
  let keys: ConfigKeys = overrides;
  if (project.settings.files.length > 0) await forConfigured(finder, overrides, named);
  else keys = await forUnconfigured(finder, overrides, named);
  if (since) keys.since = since;

  const configFile = project.configFile ?? CONFIG_FILE;
  const settings: Record<string, unknown> = { ...project.settings };
  const changed = Object.entries(keys).filter(
    ([key, value]) => !project.configFile || settings[key] !== value,
  );
  if (changed.length > 0) assertEditable(configFile, Object.fromEntries(changed), "init");
  for (const [key, value] of changed) writeKey(workspace, configFile, key, value);
  return finder;
}

/** For `init CITATION.cff` and the like: adds a `files` entry with the flags as its settings. */
async function addDataFile(finder: ListFinder, wanted: FileEntry): Promise<void> {
  const { project, workspace } = finder;
  const { settings, files, configFile = CONFIG_FILE } = project;
  const { path, ...flags } = wanted;
  if (flags.format ?? flags.sort) {
    throw new UserError(`${path} has a form and an order of its own.`, {
      hint: "Leave --format and --sort out. --before says where newcomers go.",
    });
  }
  const [list] = files.find((file) => file.path === path)?.lists ?? [];
  if (list) {
    const differing = Object.entries(flags).filter(([key, it]) => list[key as "key"] !== it);
    if (differing.length === 0) return;
    throw new UserError(`${configFile} has ${path} already.`, {
      hint: `Put this into its entry under "files" there: ${JSON.stringify(Object.fromEntries(differing))}`,
    });
  }
  const own = { ...((await finder.ensurePlace(path)) as FileEntry), ...flags };
  const entry = Object.keys(own).length > 1 ? own : path;
  // Setting "files" turns off the default files, so name those that hold a list today.
  const defaults = settings.files.length > 0 ? [] : files.filter((it) => finder.isReady(it.path));
  const entries = [...defaults.map((it) => it.path), entry];
  assertEditable(configFile, { files: [...settings.files, ...entries] }, "init");
  if (settings.files.length > 0) appendTo(workspace, configFile, ["files"], entries);
  else writeKey(workspace, configFile, "files", entries);
  const [first] = defaults;
  if (first && !project.configFile)
    writeKey(workspace, configFile, "format", finder.formatIn(first.path));
}

/** For a configuration that has `files`: only makes a place for the list in each of the files. */
async function forConfigured(finder: ListFinder, flags: InitFlags, named?: string): Promise<void> {
  const { files, configFile, settings, globs } = finder.project;
  const entries = settings.files.map((it) => (typeof it === "string" ? { path: it } : it));
  const isListed = (path: string): boolean =>
    [...files, ...entries].some((each) => each.path === path) || globs.includes(path);
  if (named && !isListed(named)) {
    throw new UserError(`${configFile} does not list ${named}.`, {
      hint: `Add this under "files" there, then run this again: ${JSON.stringify(await finder.ensurePlace(named))}`,
    });
  }
  for (const [key, value] of Object.entries(flags)) {
    const own = entries.find((entry) => (entry[key as keyof InitFlags] ?? value) !== value);
    if (!own) continue;
    throw new UserError(`${configFile} gives ${own.path} a "${key}" of its own.`, {
      hint: "Change it there, and leave the flag out.",
    });
  }
  const hasNoList = files.every(({ path, optional }) => optional && !finder.isReady(path));
  for (const { path, optional } of files) {
    if ((optional && !hasNoList && path !== named) || finder.isReady(path)) continue;
    const entry = await finder.ensurePlace(path);
    if (typeof entry === "string") continue;
    const cause = `${path} has no markers, and ${configFile} does not say where its list is.`;
    const hint = `Make this its entry under "files" there, then run this again: ${JSON.stringify(entry)}`;
    throw new UserError(cause, { hint });
  }
}

/** For a project without `files`: chooses the files, and returns the keys to configure. */
async function forUnconfigured(
  finder: ListFinder,
  flags: InitFlags,
  named?: string,
): Promise<ConfigKeys> {
  const { project } = finder;
  const ready = project.files.map(({ path }) => path).filter((path) => finder.isReady(path));
  const added = named ? await prepareNamed(finder, named) : [];
  if (!named && ready.length === 0) added.push(await prepareFound(finder));
  const files = unique([...added, ...ready]).map((entry) =>
    typeof entry === "string" ? entry : { ...entry, ...flags },
  );
  const [plain] = files.filter((entry) => typeof entry === "string");
  const areDefaults = files.every(
    (entry) => typeof entry === "string" && defaultFilesAmong([entry]).length > 0,
  );
  if (project.configFile && areDefaults) return flags;
  const keepsFormat = project.configFile || plain === undefined;
  const format = keepsFormat ? {} : { format: finder.formatIn(plain) };
  return { files, ...format, ...(plain !== undefined && flags) };
}

/** Returns entries for `files`. A glob stays a glob, unless its files need their own settings. */
async function prepareNamed(finder: ListFinder, named: string): Promise<(FileEntry | string)[]> {
  const { repo } = finder.project;
  const expansion = await expandEntries(repo, [{ path: named }], { untracked: true });
  assertAllMatch(expansion);
  const paths = expansion.entries.map(({ path }) => path);
  if (expansion.globs.length > 0 && paths.some((path) => finder.isReady(path))) return [named];
  const entries: (FileEntry | string)[] = [];
  for (const path of paths) entries.push(await finder.ensurePlace(path));
  return entries.every((entry) => typeof entry === "string") ? [named] : entries;
}

async function prepareFound(finder: ListFinder): Promise<FileEntry | string> {
  const paths = await candidateFiles(finder.workspace);
  const marked = paths.find((path) => finder.hasMarkers(path));
  if (marked) return marked;
  const scanned = [];
  for (const path of paths) scanned.push({ path, scan: await finder.scan(path) });
  const isRootAuthors = (path: string): boolean => /^authors(?:\.[^/]*)?$/i.test(path);
  const existing = [...finder.project.files.map(({ path }) => path), ...paths].find(isRootAuthors);
  return finder.ensurePlace(chooseList(scanned)?.path ?? existing ?? DEFAULT_FILES[0] ?? "");
}
