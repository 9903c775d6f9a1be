/** For `init CITATION.cff` and similar files: adds an entry to `files`, and keeps other lists. */

import type { FileEntry } from "../../../config/types.ts";
import { UserError } from "../../../util/errors.ts";
import { appendTo, assertEditable, CONFIG_FILE, writeKey } from "../../../workspace/config-file.ts";
import type { ListFinder } from "./list-finder.ts";

/** `wanted` has the path and the settings from the flags, which apply to this file alone. */
export async function addDataFile(finder: ListFinder, wanted: FileEntry): Promise<void> {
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
