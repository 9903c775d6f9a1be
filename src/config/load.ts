import { join } from "node:path";
import { getDefaultSearchPlaces } from "cosmiconfig";
import { isRecord } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import { resolveInRepo } from "../util/files/paths.ts";
import { LIMITS, readUserFile } from "../util/files/read.ts";
import type { Tree } from "../util/files/tree.ts";
import { assertKnownDataEncoding } from "../util/text/code-pages.ts";
import { dateText } from "../util/text/date.ts";
import { readText } from "../util/text/encoding.ts";
import { validateConfig } from "./keys.ts";
import { assertLegiblePackage } from "./metadata.ts";
import { parseConfigFile } from "./parse.ts";
import type { Config } from "./types.ts";

const MODULE_NAME = "mdauthors";

export interface FoundConfig {
  config: Config;
  /** Absent when the project has no configuration. */
  file?: string;
}

/**
 * The first configuration in the places where cosmiconfig would look. cosmiconfig's own search is
 * not used, because a hook needs the staged files rather than the work tree, and because that
 * search fails on a package.json in UTF-16 or with a byte-order mark.
 */
export async function findConfig(root: string, tree: Tree): Promise<FoundConfig> {
  for (const file of getDefaultSearchPlaces(MODULE_NAME)) {
    const bytes = await tree.read(file, LIMITS.config);
    if (!bytes) continue;
    const target = resolveInRepo(root, file);
    const content = target === file ? bytes : await tree.read(target, LIMITS.config);
    const config = content && (await parse(file, join(root, target), content));
    if (config) return { config, file };
  }
  return { config: {} };
}

/** The configuration in a file that the user named. */
export async function readConfig(path: string): Promise<FoundConfig> {
  const bytes = readUserFile(path, LIMITS.config);
  if (!bytes) {
    throw new UserError(`the configuration ${path} does not exist.`, {
      hint: "Check the path after --config.",
    });
  }
  return { config: (await parse(path, path, bytes)) ?? {}, file: path };
}

async function parse(file: string, path: string, bytes: Buffer): Promise<Config | undefined> {
  const isPackage = /(?:^|[/\\])package\.json$/.test(file);
  (isPackage ? assertLegiblePackage : assertKnownDataEncoding)(bytes, file);
  let value = await parseConfigFile(file, path, readText(bytes, file));
  if (isPackage) value = isRecord(value) ? value[MODULE_NAME] : null;
  if (value === undefined || value === null) return undefined;
  if (isRecord(value)) for (const keys of [value, value.files].flat()) convertSinceToText(keys);
  return validateConfig(value, file);
}

/** `since` is a `Date` if YAML has it without quotes, and may be one in JavaScript. */
function convertSinceToText(keys: unknown): void {
  if (isRecord(keys) && keys.since instanceof Date) keys.since = dateText(keys.since) || undefined;
}
