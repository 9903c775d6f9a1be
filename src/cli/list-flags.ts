import { UserError } from "../errors.ts";
import { FORGE_KINDS } from "../forge/registry.ts";
import type { Options } from "../lists/project.ts";
import type { Flags, Parsed } from "./flags.ts";
import type { Output } from "./output.ts";

export const CONFIG_FLAG: Flags = {
  config: { value: "FILE", help: "use this configuration instead of the project's" },
};

export const PEOPLE_FLAGS: Flags = {
  ignore: {
    short: "x",
    value: "LIST",
    help: "also leave out these names, addresses and logins (a,b,c)",
  },
  "co-authors": { help: "count Co-authored-by trailers" },
  bots: { help: "list bots and AI agents too" },
  ...CONFIG_FLAG,
};

export const FORGE_FLAGS: Flags = {
  forge: { value: "NAME", help: `auto (default), ${FORGE_KINDS.join(", ")} or none` },
  project: {
    short: "p",
    value: "OWNER/NAME",
    help: "the project on the forge; default: from the remotes",
  },
  "no-project": { short: "N", help: "ask only what needs no project" },
};

export const REFRESH_FLAG: Flags = {
  refresh: { short: "r", help: "ask the forge again about everyone" },
};

export const LIST_FLAGS: Flags = {
  format: {
    short: "f",
    value: "FORMAT",
    help: "modern (default), classic, table, avatars, or a template",
  },
  sort: { short: "s", value: "ORDER", help: "date (default), name, surname or commits" },
  limit: { value: "N", help: "list the first N people only" },
  "min-commits": { value: "N", help: "leave out those with fewer commits" },
  append: { short: "a", help: "keep the entries that are there, and add the missing" },
  ...PEOPLE_FLAGS,
  ...FORGE_FLAGS,
  vcs: { value: "git", help: "accepted for md-authors' sake; git is the only one" },
};

/** What is no number is passed on as it is, to be refused with the other options. */
export function numberFrom(args: Parsed, flag: string): number | undefined {
  const text = args.values(flag).at(-1);
  return (/^\d+$/.test(text ?? "") ? Number(text) : text) as number | undefined;
}

/** The flags that were given, as options. Their values are checked like a configuration's. */
export function optionsFrom(args: Parsed, reporter: Output, files: string[] = []): Options {
  const value = (flag: string): string | undefined => args.values(flag).at(-1);
  const on = (flag: string): true | undefined => args.has(flag) || undefined;
  if ((value("vcs") ?? "git").toLowerCase() !== "git") {
    throw new UserError(`--vcs ${value("vcs")} is not supported.`, {
      hint: "Git is the only one; leave the flag out.",
    });
  }
  if (args.has("project") && args.has("no-project")) {
    throw new UserError("--project and --no-project contradict each other.", {
      hint: "Give one of them.",
    });
  }
  const ignore = args
    .values("ignore")
    .flatMap((list) => list.split(","))
    .map((entry) => entry.trim())
    .filter(Boolean);
  return {
    files,
    reporter,
    config: value("config"),
    refresh: on("refresh"),
    format: value("format"),
    sort: value("sort"),
    limit: numberFrom(args, "limit"),
    minCommits: numberFrom(args, "min-commits"),
    append: on("append"),
    ignore: ignore.length > 0 ? ignore : undefined,
    coAuthors: on("co-authors"),
    bots: on("bots"),
    forge: value("forge"),
    project: args.has("no-project") ? false : value("project"),
  } as Options;
}
