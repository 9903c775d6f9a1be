import { FORGE_KINDS } from "../forge/registry.ts";
import { DEFAULT_FORMAT, formatNames } from "../render/registry.ts";
import { TARGETS } from "../targets/registry.ts";
import { isRecord } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import { DISGUISE } from "../util/text/disguise.ts";
import * as is from "./schema/shapes.ts";
import type { Config, Settings } from "./types.ts";

export const DEFAULTS: Settings = {
  files: [],
  format: DEFAULT_FORMAT.name,
  sort: "date",
  limit: 0,
  minCommits: 0,
  append: false,
  write: true,
  since: null,
  disguise: null,
  ignore: [],
  keepApart: [],
  bots: false,
  coAuthors: false,
  merges: true,
  contributors: [],
  source: "git",
  filter: null,
  paths: [],
  heading: null,
  appendIfMissing: false,
  whole: false,
  key: null,
  before: null,
  align: "left",
  formatters: {},
  forge: "auto",
  project: null,
  branch: null,
  postMerge: "update",
  backgroundRefresh: true,
};

const MAX_PROBLEMS = 10;

const anyText = is.orNull(is.text("text", /(?:)/));
const textOrHash = (expects: string): is.Shape =>
  is.text(
    `${expects} (or "sha256:" and the 64 hex digits of an address's hash)`,
    /^(?:(?!sha256:).*\S|sha256:[\da-fA-F]{64}$)/,
  );
const personPattern = textOrHash("a name, an address or a login, in which * stands for any text");

const branchName = is.text("a branch's name", /^(?!-|refs\/)[^\s~^:?*[\\]+$/);

/** The fields of a `contributors` entry. User names are checked later, with a warning only. */
export const contributorList: is.Shape = is.listOf(
  is.either(
    is.text('"Name <email> (url)"'),
    is.record(
      {
        name: anyText,
        email: anyText,
        emails: is.listOf(textOrHash("an address")),
        include: is.boolean,
      },
      { others: is.anything },
    ),
  ),
);

const formatter = is.either(
  is.boolean,
  is.text("a label"),
  is.record({ label: anyText, exclude: is.orNull(is.boolean), format: is.orNull(is.callable) }),
);

const format = is.text("a format's name or a template (in YAML, put a template in quotes)");

const listKeys: Record<string, is.Shape> = {
  format: { ...format, schema: { ...format.schema, examples: formatNames() } },
  sort: is.choice("date", "name", "surname", "commits"),
  limit: is.count,
  minCommits: is.count,
  append: is.boolean,
  write: is.boolean,
  since: is.orNull(is.date),
  disguise: is.either(
    is.text('name@example.org in disguise, such as "name at example dot org"', DISGUISE),
    is.choice(false),
    is.choice(null),
  ),
  ignore: is.listOf(personPattern),
  keepApart: is.listOf(personPattern),
  bots: is.boolean,
  coAuthors: is.boolean,
  merges: is.boolean,
  contributors: is.either(contributorList, is.text("the path of a module")),
  source: is.choice("git", "contributors"),
  filter: is.orNull(is.callable),
  paths: is.listOf(
    is.text("a path inside the repository", /^(?![/\\]|[A-Za-z]:|(?:.*[/\\])?\.\.(?:[/\\]|$))./),
  ),
  ...Object.fromEntries(TARGETS.flatMap((target) => Object.entries(target.keys ?? {}))),
  align: is.choice("left", "center", "right", null),
  formatters: is.record({}, { others: is.orNull(formatter) }),
};

const keys: Record<string, is.Shape> = {
  $schema: is.text(),
  files: is.listOf(
    is.either(
      is.text("a path"),
      is.record({ path: is.text("a path"), ...listKeys }, { required: ["path"] }),
    ),
  ),
  ...listKeys,
  forge: is.choice("auto", ...FORGE_KINDS, "none"),
  project: is.either(
    is.text("owner/name", /^(?!.*(?:^|\/)\.\.?(?:\/|$))[\w.-]+(?:\/[\w.-]+)+$/),
    is.choice(false),
    is.choice(null),
  ),
  branch: is.either(branchName, is.listOf(branchName), is.choice(false), is.choice(null)),
  postMerge: is.choice("update", "warn", "off"),
  backgroundRefresh: is.boolean,
};

const config = is.record(keys);

export const JSON_SCHEMA: Record<string, unknown> = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "md-authors-hook configuration",
  ...config.schema,
};

/** Checks a configuration. `origin` names the file or flag that it came from, for messages. */
export function validateConfig(value: unknown, origin: string): Config {
  const given = withWordsInLowerCase(value);
  assertShape(config, given, { origin, key: "" });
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
    const words = key === "format" ? formatNames() : keys[key]?.schema?.enum;
    const lower = typeof value === "string" && value.toLowerCase();
    return [key, lower && Array.isArray(words) && words.includes(lower) ? lower : value];
  });
  return Object.fromEntries(entries);
}

export function assertShape(
  shape: is.Shape,
  value: unknown,
  { origin, key }: { origin: string; key: string },
): void {
  const problems = is.problemsOf(shape, value, key).slice(0, MAX_PROBLEMS);
  if (problems.length === 0) return;
  throw new UserError(problems.map((problem) => `${origin}: ${problem}`).join("\n"), {
    hint: "Correct it; docs/configuration.md in the package describes every key.",
  });
}

export function withoutUndefined<Value extends object>(value: Value): Value {
  return Object.fromEntries(Object.entries(value).filter(([, v]) => v !== undefined)) as Value;
}
