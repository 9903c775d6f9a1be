/** `init CITATION.cff` and its like: one more entry of `files`, beside the lists that there are. */

import type { FileEntry } from "../config/types.ts";
import { UserError } from "../errors.ts";
import type { Project } from "../lists/project.ts";
import { appendTo, assertEditable, CONFIG_FILE, writeKey } from "./config-file.ts";
import type { Places } from "./places.ts";

/** `wanted` has what the flags say. They are about this file alone. */
export async function addDataFile(
  project: Project,
  places: Places,
  wanted: FileEntry,
): Promise<void> {
  const { settings, files, configFile = CONFIG_FILE } = project;
  const { path, ...wishes } = wanted;
  if (wishes.format ?? wishes.sort) {
    throw new UserError(`${path} has a form and an order of its own.`, {
      hint: "Leave --format and --sort out. --before says where newcomers go.",
    });
  }
  const [list] = files.find((file) => file.path === path)?.lists ?? [];
  if (list) {
    const differing = Object.entries(wishes).filter(([key, it]) => list[key as "key"] !== it);
    if (differing.length === 0) return;
    throw new UserError(`${configFile} has ${path} already.`, {
      hint: `Put this into its entry under "files" there: ${JSON.stringify(Object.fromEntries(differing))}`,
    });
  }
  const own = { ...((await places.settle(path)) as FileEntry), ...wishes };
  const entry = Object.keys(own).length > 1 ? own : path;
  // Without "files", the usual ones count, and must go on doing so.
  const usual = settings.files.length > 0 ? [] : files.filter((it) => places.isReady(it.path));
  const entries = [...usual.map((it) => it.path), entry];
  assertEditable(configFile, { files: [...settings.files, ...entries] }, "init");
  if (settings.files.length > 0) appendTo(places.workspace, configFile, ["files"], entries);
  else writeKey(places.workspace, configFile, "files", entries);
  const [first] = usual;
  if (first && !project.configFile)
    writeKey(places.workspace, configFile, "format", places.formatIn(first.path));
}
