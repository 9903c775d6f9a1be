/** For `init`: adopts the project's existing lists, or else starts a new list. */

import { posix, resolve } from "node:path";
import type { ListSettings } from "../../../config/schema/list.ts";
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
import { DEFAULT_FILES, defaultFilesAmong } from "../../../util/files/names.ts";
import { realPath, resolveInRepo } from "../../../util/files/paths.ts";
import { assertEditable, CONFIG_FILE, writeKey } from "../../../workspace/config-file.ts";
import type { Workspace } from "../../../workspace/workspace.ts";
import { candidateFiles, chooseList, tableSourceOf } from "./choose-file.ts";
import { addDataFile } from "./data-file.ts";
import { ListFinder } from "./list-finder.ts";

/** The list settings that were given as flags of `init`. `since` may be "now". */
export type InitFlags = Partial<
  Pick<ListSettings, "format" | "sort" | "since" | "minCommits" | "write" | "key" | "before">
>;

export interface ListRequest {
  cwd: string;
  file: string | undefined;
  flags: InitFlags;
}

/** Writes the configuration, and makes a place for each list. */
export async function prepareLists(
  workspace: Workspace,
  project: Project,
  { cwd, file, flags }: ListRequest,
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
  const keys =
    project.settings.files.length > 0
      ? await forConfigured(finder, { named, overrides })
      : await forUnconfigured(finder, { named, overrides });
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

interface ListChoice {
  named: string | undefined;
  overrides: Omit<InitFlags, "since">;
}

type ConfigKeys = InitFlags & { files?: (FileEntry | string)[] };

/** For a configuration that has `files`: only makes a place for the list in each of the files. */
async function forConfigured(finder: ListFinder, choice: ListChoice): Promise<ConfigKeys> {
  const { files, configFile, settings, globs } = finder.project;
  const { named, overrides } = choice;
  const entries = settings.files.map((it) => (typeof it === "string" ? { path: it } : it));
  const isListed = (path: string): boolean =>
    [...files, ...entries].some((each) => each.path === path) || globs.includes(path);
  if (named && !isListed(named)) {
    throw new UserError(`${configFile} does not list ${named}.`, {
      hint: `Add this under "files" there, then run this again: ${JSON.stringify(await finder.ensurePlace(named))}`,
    });
  }
  for (const [key, value] of Object.entries(overrides)) {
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
    throw new UserError(
      `${path} has no markers, and ${configFile} does not say where its list is.`,
      {
        hint: `Make this its entry under "files" there, then run this again: ${JSON.stringify(entry)}`,
      },
    );
  }
  return { ...overrides };
}

async function forUnconfigured(finder: ListFinder, choice: ListChoice): Promise<ConfigKeys> {
  const { project } = finder;
  const { named, overrides } = choice;
  const ready = project.files.map(({ path }) => path).filter((path) => finder.isReady(path));
  const added = named
    ? await prepareNamed(finder, named)
    : ready.length > 0
      ? []
      : [await prepareFound(finder)];
  const files = unique([...added, ...ready]).map((entry) =>
    typeof entry === "string" ? entry : { ...entry, ...overrides },
  );
  const [plain] = files.filter((entry) => typeof entry === "string");
  const areDefaults = files.every(
    (entry) => typeof entry === "string" && defaultFilesAmong([entry]).length > 0,
  );
  if (project.configFile && areDefaults) return { ...overrides };
  const keepsFormat = project.configFile || plain === undefined;
  const format = keepsFormat ? {} : { format: finder.formatIn(plain) };
  return { files, ...format, ...(plain !== undefined && overrides) };
}

/** Returns entries for `files`. A glob stays a glob, unless its files need their own settings. */
async function prepareNamed(finder: ListFinder, named: string): Promise<(FileEntry | string)[]> {
  const expansion = await expandEntries(finder.project.repo, [{ path: named }], {
    untracked: true,
  });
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
  const isAuthors = (path: string): boolean => /^authors(?:\.|$)/i.test(posix.basename(path));
  const existing = [...finder.project.files.map(({ path }) => path), ...paths].find(
    (path) => isAuthors(path) && !path.includes("/"),
  );
  return finder.ensurePlace(chooseList(scanned)?.path ?? existing ?? DEFAULT_FILES[0] ?? "");
}
