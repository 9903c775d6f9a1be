import { unique } from "../../collections.ts";
import { UserError } from "../../errors.ts";
import { type InitOptions, init } from "../../setup/init.ts";
import { CI_SERVICES } from "../../setup/jobs/registry.ts";
import { HOSTS } from "../../setup/registry.ts";
import { reportFiles } from "../changes.ts";
import { type Command, expectOperands } from "../command.ts";
import type { Parsed } from "../flags.ts";
import { numberFrom } from "../list-flags.ts";

const MANAGERS = HOSTS.map(({ name }) => name).join(", ");
const SERVICES = CI_SERVICES.map(({ name }) => name).join(" or ");

export const command: Command = {
  usage: "init [FLAGS] [FILE]",
  about:
    "Sets up the configuration, the list, the merge driver and the hooks. It takes over the list\nthat the project has and only adds to it; with none, it makes AUTHORS.md. FILE names the\nlist, and may be a glob. CITATION.cff, .zenodo.json, codemeta.json and package.json are\ntaken only when named. It asks no forge, ends with a trial of the hooks, and is safe to\nrun twice. In a further clone of a project that is set up, it only wires the hooks.",
  example: "init --dry-run",
  flags: {
    "dry-run": { help: "print the whole diff, and change nothing" },
    format: { value: "FORMAT", help: "modern, classic, table, avatars, or a template" },
    sort: { value: "ORDER", help: "date, name, surname or commits" },
    since: { value: "DATE", help: 'add nobody whose first commit is older; or "now"' },
    "min-commits": { value: "N", help: "add nobody with fewer commits" },
    watch: { help: "only name who is missing, and add nobody" },
    key: { value: "KEY", help: "in a citation: the list for newcomers, such as authors" },
    before: { value: "NAME", help: "in a citation: the entry that newcomers go above" },
    manager: { value: "NAME", help: `${MANAGERS}; default: the one in use, else git` },
    branch: { value: "NAME", help: "keep the lists on this branch alone; can be repeated" },
    "no-branch": { help: "write the lists on every branch, even with a merge button" },
    ci: { value: "SERVICE", help: `write a job that checks and updates: ${SERVICES}` },
    protected: { help: "with --ci: open a pull request instead of pushing" },
    repo: { value: "URL", help: "have pre-commit.com or the job install us from this git URL" },
    rev: { value: "REV", help: "the tag or commit to go with --repo" },
  },
  async run(args, output) {
    expectOperands(args, 0, 1, command.usage);
    const [file] = args.operands;
    const options = {
      cwd: process.cwd(),
      file,
      wishes: wishesFrom(args),
      dryRun: args.has("dry-run"),
      ...hostFrom(args),
      branches: branchesFrom(args),
      job: jobFrom(args),
      reporter: output,
    };
    const { host, steps, files, notes, diff, hooks = [] } = await init(options);
    const said = (verb: string): string => (options.dryRun ? `would ${verb.slice(0, -1)}` : verb);
    if (diff) output.printRaw(Buffer.from(diff));
    for (const { verb, name } of steps) output.info(`${said(verb)} ${name}.`);
    reportFiles(files, output, said("updated"));
    for (const note of notes) output.info(note);
    if (options.dryRun) {
      output.info(`nothing was changed. Without --dry-run, this is wired through ${host.name}.`);
      return 0;
    }
    const toCommit = unique([
      ...steps.filter((step) => step.tracked).map(({ name }) => name),
      ...files.filter(({ changed }) => changed).map(({ path }) => path),
    ]);
    for (const { text, fix } of hooks) {
      if (fix) output.warn(`${text}.\n  ${fix}`);
      else output.info(text.endsWith(".") ? text : `${text}.`);
    }
    const verdict = hooks.some(({ fix }) => fix)
      ? "not done yet: mend that, and check with `md-authors-hook doctor`."
      : `set up for ${host.name}.`;
    const next =
      toCommit.length > 0 ? `Commit ${toCommit.join(", ")}.` : "There is nothing new to commit.";
    output.info(`${verdict} ${next}`);
    if (host.reminder) output.info(host.reminder);
    return 0;
  },
};

function wishesFrom(args: Parsed): InitOptions["wishes"] {
  const given = ["format", "sort", "since", "key", "before"].filter((flag) => args.has(flag));
  return {
    ...Object.fromEntries(given.map((flag) => [flag, args.values(flag).at(-1)])),
    ...(args.has("min-commits") && { minCommits: numberFrom(args, "min-commits") }),
    ...(args.has("watch") && { write: false }),
  };
}

function hostFrom(args: Parsed): Pick<InitOptions, "host" | "source"> {
  const [name, repo, rev] = ["manager", "repo", "rev"].map((flag) => args.values(flag).at(-1));
  const host = HOSTS.find((known) => known.name === name?.toLowerCase());
  if (name !== undefined && !host) {
    throw new UserError(`there is no manager "${name}".`, { hint: `Use one of ${MANAGERS}.` });
  }
  if (repo === undefined && rev === undefined) return { host, source: undefined };
  const able = HOSTS.filter(({ takesSource }) => takesSource);
  if (repo && rev && args.has("ci")) return { host, source: { repo, rev } };
  if (repo && rev && (!host || host.takesSource))
    return { host: host ?? able[0], source: { repo, rev } };
  const names = able.map((each) => each.name).join(" or ");
  throw new UserError(`--repo and --rev go together, and with --ci or --manager ${names} only.`, {
    hint: "Give both, or neither.",
  });
}

function branchesFrom(args: Parsed): InitOptions["branches"] {
  if (args.has("branch") && args.has("no-branch")) {
    throw new UserError("--branch and --no-branch contradict each other.", {
      hint: "Give one of them.",
    });
  }
  return args.has("branch") || args.has("no-branch") ? unique(args.values("branch")) : undefined;
}

function jobFrom(args: Parsed): InitOptions["job"] {
  const name = args.values("ci").at(-1);
  const service = CI_SERVICES.find((known) => known.name === name?.toLowerCase());
  if (service) return { service, isProtected: args.has("protected") };
  if (name === undefined && !args.has("protected")) return undefined;
  const cause =
    name === undefined ? "--protected goes with --ci." : `there is no job for "${name}".`;
  throw new UserError(cause, { hint: `Give --ci ${SERVICES}.` });
}
