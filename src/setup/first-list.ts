import { resolve } from "node:path";
import { readDocument } from "../document/document.ts";
import { markerRegions, markersFor } from "../document/markers.ts";
import { UserError } from "../errors.ts";
import { DEFAULT_FILES, defaultFilesAmong } from "../files/names.ts";
import { confine, realPath } from "../files/paths.ts";
import type { Project } from "../lists/project.ts";
import { appendLines, isBlank, splitLines } from "../text/lines.ts";
import type { Workspace } from "./workspace.ts";

const CONFIG_FILE = ".mdauthorsrc";

/** Makes sure that there is a configuration and a place for a list. Returns the documents. */
export function prepareLists(
  workspace: Workspace,
  project: Project,
  { cwd, file }: { cwd: string; file: string | undefined },
): string[] {
  const { targets, configFile, settings, repo } = project;
  const named = file && confine(repo.root, resolve(realPath(cwd), file));
  const configured = settings.files.length > 0;
  const covered =
    targets.some(({ path }) => path === named) ||
    (!configured && defaultFilesAmong([named ?? ""]).length > 0);
  if (named && configFile && !covered) {
    throw new UserError(`${configFile} does not list ${named}.`, {
      hint: 'Add it under "files" there, then run this again.',
    });
  }

  const byMarkers = !settings.heading && !settings.whole;
  const found = targets
    .filter(({ path }) => configured || !byMarkers || firstEntry(workspace, path) !== undefined)
    .map(({ path }) => path);
  const existing = targets.find(({ path }) => /^authors\.md$/i.test(path))?.path;
  const fallback = found.length > 0 ? [] : [existing ?? DEFAULT_FILES[0] ?? ""];
  const paths = [...new Set([...(named ? [named] : fallback), ...found])];
  for (const path of paths) {
    const lists = targets.find((target) => target.path === path)?.lists ?? [settings];
    if (lists.some((list) => !list.heading && !list.whole)) addMarkers(workspace, path);
  }
  if (!configFile) workspace.write(CONFIG_FILE, configText(workspace, paths));
  return paths;
}

/** The first line of a document's first block; `undefined` if it has no markers. */
function firstEntry(workspace: Workspace, path: string): string | undefined {
  const { lines, dialect } = readDocument(path, Buffer.from(workspace.read(path) ?? ""));
  const [region] = markerRegions(path, lines, dialect);
  return region && (lines.slice(region.start, region.end).find((line) => !isBlank(line)) ?? "");
}

function addMarkers(workspace: Workspace, path: string): void {
  if (firstEntry(workspace, path) !== undefined) return;
  const text = workspace.read(path) ?? "";
  const [open, close] = markersFor({ mdx: /\.mdx$/i.test(path) });
  const titled = /(?:^|\/)(?:authors|contributors)[^/]*$/i.test(path);
  const heading = isBlank(text) ? ["# Authors", ""] : titled ? [] : ["## Authors", ""];
  const gap = isBlank(splitLines(text).at(-1) ?? "") ? [] : [""];
  workspace.write(path, appendLines(text, [...gap, ...heading, open, "", close]));
}

function configText(workspace: Workspace, paths: readonly string[]): string {
  // A list that is adopted keeps its look.
  const entry = firstEntry(workspace, paths[0] ?? "")?.trimStart() ?? "";
  const format = entry.startsWith("|")
    ? "table"
    : /^- .*\(<.*>\)\s*$/.test(entry)
      ? "classic"
      : "modern";
  const files = paths.map(
    (path) => `  - ${/^[\w][\w./-]*\.\w+$/.test(path) ? path : JSON.stringify(path)}`,
  );
  const kept =
    workspace.read(CONFIG_FILE) ??
    "# The keys: docs/configuration.md in the md-authors-hook package.\n";
  return appendLines(kept, ["files:", ...files, `format: ${format}`]);
}
