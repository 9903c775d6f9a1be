/** Editing a configuration or a metadata file that is JSON or YAML. */

import { posix } from "node:path";
import { isCode } from "../config/parse.ts";
import type { DataFile, Keys } from "../syntax/node.ts";
import { withAppended, withTrue } from "../syntax/sequence.ts";
import { withYamlKey } from "../syntax/yaml-edit.ts";
import { UserError } from "../util/errors.ts";
import type { Workspace } from "./workspace.ts";

export const CONFIG_FILE = ".mdauthorsrc";

const NEW_FILE_TEXT = "# The keys: docs/configuration.md in the md-authors-hook package.\n";

/** Sets a key of the top level, or removes it if `value` is `undefined`. */
export function writeKey(workspace: Workspace, file: string, key: string, value: unknown): void {
  const text = workspace.read(file) ?? NEW_FILE_TEXT;
  if (isJson(file, text)) workspace.editJson(file, [...keysToConfig(file), key], value);
  else workspace.write(file, withYamlKey({ path: file, text }, key, value));
}

/** Sets the value under `keys` to true. Only the last key may be missing from the file. */
export function switchOn(workspace: Workspace, path: string, keys: Keys): void {
  workspace.write(path, withTrue(dataFile(workspace, path), [...keysToConfig(path), ...keys]));
}

/** Adds values to the end of the array under `keys`, which is created if it is missing. */
export function appendTo(
  workspace: Workspace,
  path: string,
  keys: Keys,
  values: readonly unknown[],
): void {
  const file = dataFile(workspace, path);
  const isOneLine = keys.at(-1) === "contributions";
  const place = { keys: [...keysToConfig(path), ...keys], isOneLine };
  workspace.write(path, withAppended(file, place, values));
}

/** Refuses a file that is code, and tells the user to add `wanted` and then run `command`. */
export function assertEditable(file: string, wanted: unknown, command: string): void {
  if (!isCode(file)) return;
  throw new UserError(`${file} is code, which cannot be edited safely.`, {
    hint: `Add this to it yourself, then run \`md-authors-hook ${command}\`: ${JSON.stringify(wanted)}`,
  });
}

function dataFile(workspace: Workspace, path: string): DataFile {
  const text = workspace.read(path) ?? NEW_FILE_TEXT;
  return { ...workspace.textFile(path), text, syntax: isJson(path, text) ? "jsonc" : "yaml" };
}

function isJson(file: string, text: string): boolean {
  return file.endsWith(".json") || /^\s*(?:\{\s*["}/]|\/[/*])/.test(text);
}

function keysToConfig(file: string): string[] {
  return posix.basename(file) === "package.json" ? ["mdauthors"] : [];
}
