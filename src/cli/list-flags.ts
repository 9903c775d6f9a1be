import { problemWith, validateConfig } from "../config/keys.ts";
import type { Config } from "../config/types.ts";
import { FORGE_KINDS } from "../forge/registry.ts";
import type { Options } from "../project/project.ts";
import { DEFAULT_FORMAT, formatNames } from "../render/registry.ts";
import { TEMPLATE_FIELDS } from "../render/template-parse.ts";
import { UserError } from "../util/errors.ts";
import { refuseTogether } from "./command.ts";
import type { Flags, ParsedArgs } from "./flags.ts";
import type { Output } from "./output.ts";

export const FORMAT_HELP: string = `${formatNames(({ layout }) => layout).join(", ")}, or a template`;
const PRINTED_ONLY = formatNames(({ layout }) => !layout).join(" or ");

export const CONFIG_FLAG: Flags = {
  config: { value: "FILE", help: "use this configuration instead of the project's" },
};

export const PEOPLE_FLAGS: Flags = {
  ignore: {
    short: "x",
    value: "LIST",
    help: "also leave out these names, addresses or logins, with commas between them",
  },
  "co-authors": { help: "also list those in Co-authored-by lines" },
  bots: { help: "list bots and AI agents too" },
  ...CONFIG_FLAG,
};

export const FORGE_FLAGS: Flags = {
  forge: {
    value: "NAME",
    help: `whom to ask for logins: auto (default) goes by the remotes; ${FORGE_KINDS.join(", ")}; none stays offline`,
  },
  project: {
    short: "p",
    value: "OWNER/NAME",
    help: "the project on the forge, if the remotes do not say",
  },
  "no-project": {
    short: "N",
    help: "tell the forge nothing of the project, and look up only the accounts that addresses name. To stay offline, use --forge none",
  },
};

export const REFRESH_FLAG: Flags = {
  refresh: { short: "r", help: "ask the forge again, even about known people" },
};

/**
 * The flags that `update` and `check` share. Each sets the configuration key of its name, as
 * --min-commits sets `minCommits`. `optionsFrom` handles the exceptions.
 */
export const LIST_FLAGS: Flags = {
  format: {
    short: "f",
    value: "FORMAT",
    help: FORMAT_HELP.replace(DEFAULT_FORMAT.name, "$& (default)"),
  },
  sort: { short: "s", value: "ORDER", help: "date (default), name, surname or commits" },
  limit: { value: "N", help: "list the first N people only" },
  "min-commits": { value: "N", help: "leave out those with fewer commits" },
  append: { short: "a", help: "keep the entries that are there, and add the missing" },
  ...PEOPLE_FLAGS,
  ...FORGE_FLAGS,
  vcs: {
    value: "git",
    help: "does nothing; lets scripts that were written for md-authors 0.2 run unchanged",
  },
};

export const UPDATE_FLAGS: Flags = {
  ...LIST_FLAGS,
  ...REFRESH_FLAG,
  commit: { help: "commit the lists and .mdauthors.lock if they change, and nothing else" },
  pipe: {
    short: "P",
    help: `print the list and change no file; --format ${PRINTED_ONLY} works too. With --append, print only those whom the list on stdin lacks`,
  },
};

const FIELD_NAMES = Object.keys(TEMPLATE_FIELDS).map((name) => `{${name}}`);
export const TEMPLATE_HELP: string = `A template is a line with fields, such as "- {name} <{email}>". {a|b} is the first that is not empty, and an empty {a?} takes the characters that touch it along. The fields are ${FIELD_NAMES.join(", ")}.`;

/** Validates values as a configuration's are, but names the flag instead of the key in an error. */
export function validateFlagValues(values: Record<string, unknown>): Config {
  for (const [key, value] of Object.entries(values)) {
    const problem = value !== undefined && problemWith(key, value);
    if (!problem) continue;
    const flag = `--${key.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    const hint = "Correct it; --help describes every flag.";
    throw new UserError(problem.replace(/^"[^"]*"/, flag), { hint });
  }
  return validateConfig(values, "options");
}

/** Text that is not a number is returned unchanged, so that validation refuses it later. */
export function numberFrom(args: ParsedArgs, flag: string): number | undefined {
  const text = args.value(flag);
  return (/^\d+$/.test(text ?? "") ? Number(text) : text) as number | undefined;
}

/** The given flags under their names in camel case. A value that the help calls N is a number. */
export function settingsFrom(
  args: ParsedArgs,
  flags: Flags,
  names: readonly string[] = Object.keys(flags),
): Record<string, unknown> {
  const settings: Record<string, unknown> = {};
  for (const name of names.filter(args.has)) {
    const key = name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    if (flags[name]?.value === "N") settings[key] = numberFrom(args, name);
    else settings[key] = flags[name]?.value ? args.value(name) : true;
  }
  return settings;
}

/** Turns the flags that were given into validated options. */
export function optionsFrom(args: ParsedArgs, reporter: Output, files: string[] = []): Options {
  const { config, vcs = "git", noProject, ...settings } = settingsFrom(args, LIST_FLAGS);
  if (String(vcs).toLowerCase() !== "git") {
    const hint = "Only git repositories can be read. Leave the flag out.";
    throw new UserError(`--vcs ${vcs} is not supported.`, { hint });
  }
  refuseTogether(args, "project", "no-project");
  if (noProject) settings.project = false;
  const typed = args.values("ignore").flatMap((list) => list.split(","));
  const ignore = typed.map((entry) => entry.trim()).filter(Boolean);
  settings.ignore = ignore.length > 0 ? ignore : undefined;
  const refresh = args.has("refresh") || undefined;
  return { files, reporter, config, refresh, ...validateFlagValues(settings) } as Options;
}
