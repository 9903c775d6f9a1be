import { init } from "../../commands/init/init.ts";
import type { InitFlags, InitOptions } from "../../commands/init/options.ts";
import { CI_SERVICES } from "../../integrations/ci/registry.ts";
import { HOOK_MANAGERS } from "../../integrations/hook-managers/registry.ts";
import { unique } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { type Command, refuseTogether } from "../command.ts";
import type { ParsedArgs } from "../flags.ts";
import { FORMAT_HELP, settingsFrom, TEMPLATE_HELP, validateFlagValues } from "../list-flags.ts";
import { initSummary } from "../setup-summary.ts";

const MANAGER_NAMES = HOOK_MANAGERS.map(({ name }) => name).join(", ");
const SERVICES = CI_SERVICES.map(({ name }) => name).join(" or ");
// The flags that set the configuration key of their name, in the order in which they are written.
const SETTING_FLAGS = ["format", "sort", "since", "key", "before", "min-commits"];

export const command: Command = {
  usage: "init [FLAGS] [FILE]",
  operands: [0, 1],
  about: [
    "Takes over the project's list of authors and adds who is missing; with no list, it makes AUTHORS.md. It then writes the configuration, installs the git hooks, and has git merge the list without conflicts. It works offline, and is safe to run again. In a teammate's clone it only installs the hooks.",
    "FILE names the list, and may be a glob. CITATION.cff, .zenodo.json, codemeta.json and package.json are only taken over when you name them.",
  ],
  more: [TEMPLATE_HELP],
  example: "init --dry-run",
  flags: {
    "dry-run": { help: "print the whole diff, and change nothing" },
    format: { value: "FORMAT", help: FORMAT_HELP },
    sort: { value: "ORDER", help: "date, name, surname or commits" },
    since: {
      value: "DATE",
      help: 'add nobody whose first commit is older than DATE; "now" adds only future newcomers',
    },
    "min-commits": { value: "N", help: "add nobody with fewer commits" },
    watch: { help: "only name who is missing, and add nobody" },
    key: { value: "KEY", help: "in a citation file: the key that gets newcomers, such as authors" },
    before: { value: "NAME", help: "in a citation file: the entry that newcomers go above" },
    manager: {
      value: "NAME",
      help: `what runs the hooks: ${MANAGER_NAMES}. By default the one in use, else git`,
    },
    branch: {
      value: "NAME",
      help: "let hooks write the lists only on this branch, so that pull requests do not conflict; can be repeated",
    },
    "no-branch": {
      help: "let them write on every branch, even if the project merges pull requests",
    },
    ci: {
      value: "SERVICE",
      help: `add a CI job that checks pull requests and commits the list: ${SERVICES}`,
    },
    protected: {
      help: "with --ci, for a protected branch: the job opens a pull request instead of pushing",
    },
    repo: {
      value: "URL",
      help: "without a package.json: the git URL from which pre-commit.com, prek or the job installs this tool",
    },
    rev: { value: "REV", help: "the tag or commit to go with --repo" },
  },
  async run(args, output) {
    const result = await init({
      cwd: process.cwd(),
      file: args.operands[0],
      flags: listFlagsFrom(args),
      dryRun: args.has("dry-run"),
      ...managerFrom(args),
      branches: branchesFrom(args),
      job: jobFrom(args),
      reporter: output,
    });
    if (result.diff) output.printRaw(Buffer.from(result.diff));
    for (const { text, fix } of result.hooks ?? []) if (fix) output.warn(`${text}.\n  ${fix}`);
    output.info(initSummary(result, args.has("dry-run")));
  },
};

function listFlagsFrom(args: ParsedArgs): InitFlags {
  const flags: InitFlags = settingsFrom(args, command.flags, SETTING_FLAGS);
  if (args.has("watch")) flags.write = false;
  if (flags.since?.toLowerCase() !== "now") return validateFlagValues(flags);
  return { ...validateFlagValues({ ...flags, since: null }), since: "now" };
}

function managerFrom(args: ParsedArgs): Pick<InitOptions, "manager" | "source"> {
  const [name, repo, rev] = ["manager", "repo", "rev"].map(args.value);
  const manager = HOOK_MANAGERS.find((known) => known.name === name?.toLowerCase());
  if (name !== undefined && !manager)
    throw new UserError(`--manager "${name}" is unknown.`, {
      hint: `Use one of ${MANAGER_NAMES}.`,
    });
  if (repo === undefined && rev === undefined) return { manager };
  const takingSource = HOOK_MANAGERS.filter(({ takesSource }) => takesSource);
  if (repo && rev && args.has("ci")) return { manager, source: { repo, rev } };
  if (repo && rev && (!manager || manager.takesSource))
    return { manager: manager ?? takingSource[0], source: { repo, rev } };
  const names = takingSource.map((each) => each.name).join(" or ");
  throw new UserError(`--repo and --rev go together, and with --ci or --manager ${names} only.`, {
    hint: "Give both, as in --repo URL --rev v1.0.0, or neither.",
  });
}

function branchesFrom(args: ParsedArgs): InitOptions["branches"] {
  refuseTogether(args, "branch", "no-branch");
  return args.has("branch") || args.has("no-branch") ? unique(args.values("branch")) : undefined;
}

function jobFrom(args: ParsedArgs): InitOptions["job"] {
  const name = args.value("ci");
  const service = CI_SERVICES.find((known) => known.name === name?.toLowerCase());
  if (service) return { service, isProtected: args.has("protected") };
  if (name === undefined && !args.has("protected")) return undefined;
  const cause = name === undefined ? "--protected goes with --ci." : `--ci "${name}" is unknown.`;
  throw new UserError(cause, { hint: `Give --ci ${SERVICES}.` });
}
