import { unique } from "../../collections.ts";
import { UserError } from "../../errors.ts";
import type { HookSource } from "../../setup/hosts/pre-commit.ts";
import { init, MANAGERS, type Manager } from "../../setup/init.ts";
import { reportFiles } from "../changes.ts";
import { type Command, expectOperands } from "../command.ts";
import type { Parsed } from "../flags.ts";

export const command: Command = {
  usage: "init [FILE] [--manager NAME]",
  about:
    "Sets up the configuration, the list, the merge driver and the hooks. It adopts a file that\nhas markers, or makes AUTHORS.md. It works offline, and is safe to run twice.",
  example: "init --manager husky",
  flags: {
    manager: { value: "NAME", help: `${MANAGERS.join(", ")}; default: the one in use, else git` },
    repo: { value: "URL", help: "have pre-commit.com install the hooks from this git URL" },
    rev: { value: "REV", help: "the tag or commit to go with --repo" },
  },
  async run(args, output) {
    expectOperands(args, 0, 1, command.usage);
    const [file] = args.operands;
    const { manager, steps, files, notes } = await init({
      cwd: process.cwd(),
      file,
      ...hostFrom(args),
      reporter: output,
    });
    for (const { verb, name } of steps) output.info(`${verb} ${name}.`);
    reportFiles(files, output);
    for (const note of notes) output.info(note);
    const toCommit = unique([
      ...steps.filter((step) => step.tracked).map(({ name }) => name),
      ...files.filter(({ changed }) => changed).map(({ path }) => path),
    ]);
    output.info(
      `set up for ${manager}. ${toCommit.length > 0 ? `Commit ${toCommit.join(", ")}.` : "There is nothing new to commit."}`,
    );
    if (manager === "git")
      output.info("plain git hooks are not cloned: each clone runs `md-authors-hook init` once.");
    return 0;
  },
};

function hostFrom(args: Parsed): { manager: Manager | undefined; source: HookSource | undefined } {
  const [name, repo, rev] = ["manager", "repo", "rev"].map((flag) => args.values(flag).at(-1));
  const manager = MANAGERS.find((known) => known === name);
  if (name !== undefined && !manager) {
    throw new UserError(`there is no manager "${name}".`, {
      hint: `Use one of ${MANAGERS.join(", ")}.`,
    });
  }
  if (repo === undefined && rev === undefined) return { manager, source: undefined };
  if (repo && rev && (manager ?? "pre-commit") === "pre-commit")
    return { manager, source: { repo, rev } };
  throw new UserError("--repo and --rev go together, and with --manager pre-commit only.", {
    hint: "Give both, or neither.",
  });
}
