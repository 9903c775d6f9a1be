/** Writing into a configuration, or a file of metadata, of any kind but code. */

import { posix } from "node:path";
import { isCode } from "../config/parse.ts";
import type { DataFile, Keys } from "../data/node.ts";
import { withAppended, withTrue } from "../data/sequence.ts";
import { withYamlKey } from "../data/yaml-edit.ts";
import { UserError } from "../errors.ts";
import type { Workspace } from "./workspace.ts";

export const CONFIG_FILE = ".mdauthorsrc";

const PREFACE = "# The keys: docs/configuration.md in the md-authors-hook package.\n";

/** Sets a key of the top level, or removes it if `value` is `undefined`. */
export function writeKey(workspace: Workspace, file: string, key: string, value: unknown): void {
  const text = workspace.read(file) ?? PREFACE;
  if (isJson(file, text)) workspace.editJson(file, [...prefixIn(file), key], value);
  else workspace.write(file, withYamlKey({ path: file, text }, key, value));
}

/** Sets a key further down, in a set of keys that exists, to true. */
export function switchOn(workspace: Workspace, path: string, keys: Keys): void {
  workspace.write(path, withTrue(dataFile(workspace, path), [...prefixIn(path), ...keys]));
}

/** Adds to the end of a list, which is made if its last key is missing. */
export function appendTo(
  workspace: Workspace,
  path: string,
  keys: Keys,
  values: readonly unknown[],
): void {
  const file = dataFile(workspace, path);
  const isShort = keys.at(-1) === "contributions";
  workspace.write(
    path,
    withAppended(file, { keys: [...prefixIn(path), ...keys], isShort }, values),
  );
}

/** `wanted` is what the user would have to write, before running `command`. */
export function assertEditable(file: string, wanted: unknown, command: string): void {
  if (!isCode(file)) return;
  throw new UserError(`${file} is code, which cannot be edited safely.`, {
    hint: `Add this to it yourself, then run \`md-authors-hook ${command}\`: ${JSON.stringify(wanted)}`,
  });
}

function dataFile(workspace: Workspace, path: string): DataFile {
  const text = workspace.read(path) ?? PREFACE;
  return { ...workspace.textFile(path), text, syntax: isJson(path, text) ? "jsonc" : "yaml" };
}

function isJson(file: string, text: string): boolean {
  return file.endsWith(".json") || /^\s*(?:\{\s*["}/]|\/[/*])/.test(text);
}

function prefixIn(file: string): string[] {
  return posix.basename(file) === "package.json" ? ["mdauthors"] : [];
}
