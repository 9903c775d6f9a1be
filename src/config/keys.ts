/** Every key of the configuration, with its shape and default. A target declares its own keys. */

import { FORGE_KINDS } from "../forge/registry.ts";
import { DEFAULT_FORMAT, formatNames } from "../render/registry.ts";
import { TARGETS } from "../targets/registry.ts";
import { isRecord } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import { DISGUISE } from "../util/text/disguise.ts";
import type { ListSettings, TargetSettings } from "./schema/list.ts";
import * as is from "./schema/shapes.ts";
import type { Config, Settings } from "./types.ts";

const MAX_PROBLEMS = 10;

const anyText = is.orNull(is.text("text", /(?:)/));
const textOrHash = (expects: string): is.Shape =>
  is.text(
    `${expects} (or "sha256:" and the 64 hex digits of an address's hash)`,
    /^(?:(?!sha256:).*\S|sha256:[\da-fA-F]{64}$)/,
  );
const personPattern = textOrHash("a name, an address or a login, in which * stands for any text");

const branchName = is.text("a branch's name", /^(?!-|refs\/)[^\s~^:?*[\\]+$/);

/** The fields of a metadata entry. User names are checked later, with a warning only. */
const metadataEntry = is.record(
  {
    name: anyText,
    email: anyText,
    emails: is.listOf(textOrHash("an address")),
    include: is.boolean,
  },
  { others: is.anything },
);

export const contributorList: is.Shape = is.listOf(
  is.either(is.text('"Name <email> (url)"'), metadataEntry),
);

const formatter = is.either(
  is.boolean,
  is.text("a label"),
  is.record({ label: anyText, exclude: is.orNull(is.boolean), format: is.orNull(is.callable) }),
);

const project = is.text("owner/name", /^(?!.*(?:^|\/)\.\.?(?:\/|$))[\w.-]+(?:\/[\w.-]+)+$/);
const format = is.text("a format's name or a template (in YAML, put a template in quotes)");
const formatSchema = { ...format.schema, examples: formatNames() };

const listKeys: Record<Exclude<keyof ListSettings, keyof TargetSettings>, is.Shape> = {
  format: { ...format, schema: formatSchema, default: DEFAULT_FORMAT.name },
  sort: is.choice("date", "name", "surname", "commits"),
  limit: is.count,
  minCommits: is.count,
  append: is.boolean,
  write: { ...is.boolean, default: true },
  since: is.orNull(is.date),
  disguise: is.orOff(
    is.text('name@example.org in disguise, such as "name at example dot org"', DISGUISE),
  ),
  ignore: is.listOf(personPattern),
  keepApart: is.listOf(personPattern),
  bots: is.boolean,
  coAuthors: is.boolean,
  merges: { ...is.boolean, default: true },
  contributors: { ...is.either(contributorList, is.text("the path of a module")), default: [] },
  source: is.choice("git", "contributors"),
  filter: is.orNull(is.callable),
  paths: is.listOf(
    is.text("a path inside the repository", /^(?![/\\]|[A-Za-z]:|(?:.*[/\\])?\.\.(?:[/\\]|$))./),
  ),
  ...Object.fromEntries(TARGETS.flatMap((target) => Object.entries(target.keys ?? {}))),
  align: is.choice("left", "center", "right", null),
  formatters: { ...is.record({}, { others: is.orNull(formatter) }), default: {} },
};

const fileEntry = is.record({ path: is.text("a path"), ...listKeys }, { required: ["path"] });

const keys: Record<Exclude<keyof Settings, keyof TargetSettings>, is.Shape> = {
  files: is.listOf(is.either(is.text("a path"), fileEntry)),
  ...listKeys,
  forge: is.choice("auto", ...FORGE_KINDS, "none"),
  project: is.orOff(project),
  branch: is.orOff(branchName, is.listOf(branchName)),
  postMerge: is.choice("update", "warn", "off"),
  backgroundRefresh: { ...is.boolean, default: true },
};

const config = is.record({ $schema: is.text(), ...keys });

export const DEFAULTS = Object.fromEntries(
  Object.entries(keys).map(([key, shape]) => [key, shape.default]),
) as unknown as Settings;

export const JSON_SCHEMA: Record<string, unknown> = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "md-authors-hook configuration",
  ...config.schema,
};

/** Checks a configuration. `origin` names the file or flag that it came from, for messages. */
export function validateConfig(value: unknown, origin: string): Config {
  const given = withWordsInLowerCase(value);
  assertShape(config, given, origin);
  return withoutUndefined(given as Config);
}

/** The first problem with the value of one key; `undefined` if the value is valid. */
export function problemWith(key: string, value: unknown): string | undefined {
  return is.problemsOf(config, withWordsInLowerCase({ [key]: value }), "")[0];
}

/** A value from a fixed set, such as the name of a format, is accepted in any letter case. */
function withWordsInLowerCase(given: unknown): unknown {
  if (!isRecord(given)) return given;
  const entries = Object.entries(given).map(([key, value]) => {
    if (key === "files" && Array.isArray(value)) return [key, value.map(withWordsInLowerCase)];
    const words = key === "format" ? formatNames() : keys[key as keyof typeof keys]?.schema?.enum;
    const lower = typeof value === "string" && value.toLowerCase();
    return [key, lower && Array.isArray(words) && words.includes(lower) ? lower : value];
  });
  return Object.fromEntries(entries);
}

/** `origin` names the file or flag that `value` came from, and `key` is its key there. */
export function assertShape(shape: is.Shape, value: unknown, origin: string, key = ""): void {
  const problems = is.problemsOf(shape, value, key).slice(0, MAX_PROBLEMS);
  if (problems.length === 0) return;
  throw new UserError(problems.map((problem) => `${origin}: ${problem}`).join("\n"), {
    hint: "Correct it; docs/configuration.md in the package describes every key.",
  });
}

export function withoutUndefined<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, v]) => v !== undefined)) as Value;
}
