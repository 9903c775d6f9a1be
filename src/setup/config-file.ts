/** Writing keys into a configuration of any kind but code. */

import { posix } from "node:path";
import { editJson } from "./json.ts";
import type { Workspace } from "./workspace.ts";
import { withYamlKey } from "./yaml.ts";

export const CONFIG_FILE = ".mdauthorsrc";

const PREFACE = "# The keys: docs/configuration.md in the md-authors-hook package.\n";

/** Sets a key of the top level, or removes it if `value` is `undefined`. */
export function writeKey(workspace: Workspace, file: string, key: string, value: unknown): void {
  const text = workspace.read(file) ?? PREFACE;
  if (/^\s*(?:\{\s*["}/]|\/[/*])/.test(text)) {
    const prefix = posix.basename(file) === "package.json" ? ["mdauthors"] : [];
    editJson(workspace, file, [...prefix, key], value);
  } else workspace.write(file, withYamlKey(text, key, value));
}
