import { resolve } from "node:path";
import { unique } from "../collections.ts";
import { UserError } from "../errors.ts";
import { DEFAULT_FILES, defaultFilesAmong } from "../files/names.ts";
import { confine, realPath } from "../files/paths.ts";
import type { Project } from "../lists/project.ts";
import type { ListConfig } from "../settings/list.ts";
import { targetOf } from "../targets/registry.ts";
import type { List, TextFile } from "../targets/target.ts";
import { UTF_8 } from "../text/encoding.ts";
import { appendLines } from "../text/lines.ts";
import type { Workspace } from "./workspace.ts";

export const CONFIG_FILE = ".mdauthorsrc";

/** Makes sure that there is a configuration and a place for a list. Returns the documents. */
export function prepareLists(
  workspace: Workspace,
  project: Project,
  { cwd, file }: { cwd: string; file: string | undefined },
): string[] {
  const { files, configFile, settings, repo } = project;
  const named = file && confine(repo.root, resolve(realPath(cwd), file));
  const configured = settings.files.length > 0;
  const covered =
    files.some(({ path }) => path === named) ||
    (!configured && defaultFilesAmong([named ?? ""]).length > 0);
  if (named && configFile && !covered) {
    throw new UserError(`${configFile} does not list ${named}.`, {
      hint: 'Add it under "files" there, then run this again.',
    });
  }

  const configsOf = (path: string): ListConfig[] =>
    files.find((each) => each.path === path)?.lists ?? [{ ...settings, path }];
  // Any file will do for a target that needs no place made for it.
  const lacking = (path: string): ListConfig | undefined =>
    configsOf(path).find((config) => targetOf(config).makePlace && !firstList(workspace, config));
  const found = files.map(({ path }) => path).filter((path) => configured || !lacking(path));
  const existing = files.find(({ path }) => /^authors\.md$/i.test(path))?.path;
  const fallback = found.length > 0 ? [] : [existing ?? DEFAULT_FILES[0] ?? ""];
  const paths = unique([...(named ? [named] : fallback), ...found]);
  for (const config of paths.flatMap((path) => lacking(path) ?? [])) {
    workspace.write(config.path, targetOf(config).makePlace?.(textFile(workspace, config.path)));
  }
  if (!configFile) {
    const first = firstList(workspace, { ...settings, path: paths[0] ?? "" });
    workspace.write(CONFIG_FILE, configText(workspace, paths, first));
  }
  return paths;
}

function textFile(workspace: Workspace, path: string): TextFile {
  return { path, text: workspace.read(path) ?? "", encoding: UTF_8 };
}

function firstList(workspace: Workspace, config: ListConfig): List | undefined {
  const nobody = { everyone: () => [], shallow: false };
  return targetOf(config).read(textFile(workspace, config.path), config, nobody)[0];
}

function configText(workspace: Workspace, paths: readonly string[], first?: List): string {
  // A list that is adopted keeps its look.
  const entry = first?.entries[0]?.text.trimStart() ?? "";
  const isClassic = /^- .*\(<.*>\)\s*$/.test(entry);
  const format = entry.startsWith("|") ? "table" : isClassic ? "classic" : "modern";
  const files = paths.map(
    (path) => `  - ${/^[\w][\w./-]*\.\w+$/.test(path) ? path : JSON.stringify(path)}`,
  );
  const kept =
    workspace.read(CONFIG_FILE) ??
    "# The keys: docs/configuration.md in the md-authors-hook package.\n";
  return appendLines(kept, ["files:", ...files, `format: ${format}`]);
}
