/** The lists that `init` sets up: those that the project has, or else a new one. */

import { posix, resolve } from "node:path";
import { unique } from "../collections.ts";
import type { FileEntry } from "../config/types.ts";
import { UserError } from "../errors.ts";
import { DEFAULT_FILES, defaultFilesAmong } from "../files/names.ts";
import { confine, realPath } from "../files/paths.ts";
import { assertAllMatch, assertOwnFile, expandEntries, isGlob } from "../lists/file-entries.ts";
import type { Project } from "../lists/project.ts";
import type { ListSettings } from "../settings/list.ts";
import { namedTarget } from "../targets/registry.ts";
import { assertEditable, CONFIG_FILE, writeKey } from "./config-file.ts";
import { addDataFile } from "./data-file.ts";
import { candidateFiles, chooseList, dataBehind } from "./find-list.ts";
import { Places } from "./places.ts";
import type { Workspace } from "./workspace.ts";

/** What the flags of `init` say about the lists. `since` may be "now". */
export type Wishes = Partial<
  Pick<ListSettings, "format" | "sort" | "since" | "minCommits" | "write" | "key" | "before">
>;

export interface ListRequest {
  cwd: string;
  file: string | undefined;
  wishes: Wishes;
}

/** Makes sure of a configuration and a place for each list. Returns what it has found. */
export async function prepareLists(
  workspace: Workspace,
  project: Project,
  { cwd, file, wishes }: ListRequest,
): Promise<Places> {
  const { root } = project.repo;
  const given = file && confine(root, resolve(realPath(cwd), file));
  const named = given && (dataBehind(workspace, given) ?? given);
  if (named) assertOwnFile(root, named);
  const mainList = { ...project.mainList, key: wishes.key ?? project.mainList.key };
  const places = new Places(workspace, { ...project, mainList });
  const since = wishes.since === "now" ? await places.now() : wishes.since;
  if (named && namedTarget(named) && !isGlob(root, named)) {
    await addDataFile(project, places, { path: named, ...wishes, ...(since && { since }) });
    return places;
  }
  const { since: _since, ...shape } = wishes;
  if (shape.key ?? shape.before) {
    throw new UserError("--key and --before are for a list in JSON or YAML.", {
      hint: "Name it, as in `md-authors-hook init CITATION.cff --before NAME`.",
    });
  }
  const keys =
    project.settings.files.length > 0
      ? await forConfigured(project, places, { named, shape })
      : await forUnconfigured(project, places, { named, shape });
  if (since) keys.since = since;

  const configFile = project.configFile ?? CONFIG_FILE;
  const settings: Record<string, unknown> = { ...project.settings };
  const changed = Object.entries(keys).filter(
    ([key, value]) => !project.configFile || settings[key] !== value,
  );
  if (changed.length > 0) assertEditable(configFile, Object.fromEntries(changed), "init");
  for (const [key, value] of changed) writeKey(workspace, configFile, key, value);
  return places;
}

interface Asked {
  named: string | undefined;
  shape: Omit<Wishes, "since">;
}

type Keys = Wishes & { files?: (FileEntry | string)[] };

/** The configuration has chosen its files, and they only need their places. */
async function forConfigured(project: Project, places: Places, asked: Asked): Promise<Keys> {
  const { files, configFile, settings, globs } = project;
  const { named, shape } = asked;
  const entries = settings.files.map((it) => (typeof it === "string" ? { path: it } : it));
  const isListed = (path: string): boolean =>
    [...files, ...entries].some((each) => each.path === path) || globs.includes(path);
  if (named && !isListed(named)) {
    throw new UserError(`${configFile} does not list ${named}.`, {
      hint: `Add this under "files" there, then run this again: ${JSON.stringify(await places.settle(named))}`,
    });
  }
  for (const [key, value] of Object.entries(shape)) {
    const own = entries.find((entry) => (entry[key as keyof Wishes] ?? value) !== value);
    if (!own) continue;
    throw new UserError(`${configFile} gives ${own.path} a "${key}" of its own.`, {
      hint: "Change it there, and leave the flag out.",
    });
  }
  const isBare = files.every(({ path, optional }) => optional && !places.isReady(path));
  for (const { path, optional } of files) {
    if ((optional && !isBare && path !== named) || places.isReady(path)) continue;
    const entry = await places.settle(path);
    if (typeof entry === "string") continue;
    throw new UserError(
      `${path} has no markers, and ${configFile} does not say where its list is.`,
      {
        hint: `Make this its entry under "files" there, then run this again: ${JSON.stringify(entry)}`,
      },
    );
  }
  return { ...shape };
}

async function forUnconfigured(project: Project, places: Places, asked: Asked): Promise<Keys> {
  const { named, shape } = asked;
  const ready = project.files.map(({ path }) => path).filter((path) => places.isReady(path));
  const fresh = named
    ? await settleNamed(project, places, named)
    : ready.length > 0
      ? []
      : [await settleFound(project, places)];
  const pathOf = (entry: FileEntry | string): string =>
    typeof entry === "string" ? entry : entry.path;
  const files = unique([...fresh, ...ready]).map((entry) =>
    typeof entry === "string" ? entry : { ...entry, ...shape },
  );
  const [plain] = files.filter((entry) => typeof entry === "string");
  const areDefaults = files.every(
    (entry) => typeof entry === "string" && defaultFilesAmong([pathOf(entry)]).length > 0,
  );
  if (project.configFile && areDefaults) return { ...shape };
  const isShaped = project.configFile || plain === undefined;
  const format = isShaped ? {} : { format: places.formatIn(plain) };
  return { files, ...format, ...(plain !== undefined && shape) };
}

/** A glob goes into the configuration as it is, unless its files need settings of their own. */
async function settleNamed(
  { repo }: Project,
  places: Places,
  named: string,
): Promise<(FileEntry | string)[]> {
  const expansion = await expandEntries(repo, [{ path: named }], { untracked: true });
  assertAllMatch(expansion);
  const paths = expansion.entries.map(({ path }) => path);
  if (expansion.globs.length > 0 && paths.some((path) => places.isReady(path))) return [named];
  const entries: (FileEntry | string)[] = [];
  for (const path of paths) entries.push(await places.settle(path));
  return entries.every((entry) => typeof entry === "string") ? [named] : entries;
}

async function settleFound({ files }: Project, places: Places): Promise<FileEntry | string> {
  const paths = await candidateFiles(places.workspace);
  const marked = paths.find((path) => places.hasMarkers(path));
  if (marked) return marked;
  const examined = [];
  for (const path of paths) examined.push({ path, holding: await places.examine(path) });
  const isAuthors = (path: string): boolean => /^authors(?:\.|$)/i.test(posix.basename(path));
  const existing = [...files.map(({ path }) => path), ...paths].find(
    (path) => isAuthors(path) && !path.includes("/"),
  );
  return places.settle(chooseList(examined)?.path ?? existing ?? DEFAULT_FILES[0] ?? "");
}
