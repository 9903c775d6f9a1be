import { isRebasing } from "../../git/operations.ts";
import { openRepository, type Repository } from "../../git/repository.ts";
import { confirmTrial } from "../../hook/trial.ts";
import { currentStage, failsOnChanges } from "../../integrations/hook-managers/registry.ts";
import { listBranches, USUAL_GRACE } from "../../project/branch.ts";
import { openProject } from "../../project/project.ts";
import { preloadYaml } from "../../syntax/yaml-load.ts";
import { describeError, UserError } from "../../util/errors.ts";
import { reportCommit, reportMerge } from "../change-messages.ts";
import { type Command, helpFor } from "../command.ts";
import { parseFlags } from "../flags.ts";
import type { Output } from "../output.ts";

type HookRunner = (repo: Repository, args: string[], output: Output) => ReturnType<Command["run"]>;

const HOOK_RUNNERS: Record<string, HookRunner> = {
  async "pre-commit"(repo, args, output) {
    if (currentStage(args) !== "pre-commit") return;
    const { preCommit } = await import("../../hook/pre-commit.ts");
    reportCommit(await preCommit(repo, args, output), output, failsOnChanges(args));
  },
  async "post-merge"(repo, _args, output) {
    const { postMerge } = await import("../../hook/post-merge.ts");
    reportMerge(await postMerge(repo, output), output);
  },
  async check(_repo, args, output) {
    if (!["pre-commit", "pre-push"].includes(currentStage(args))) return 0;
    const { command: check } = await import("./check.ts");
    const { settings } = await openProject({});
    const flags = listBranches(settings).length > 0 ? ["--grace", String(USUAL_GRACE)] : [];
    return check.run(parseFlags(flags, check.flags, "check"), output);
  },
};

export const command: Command = {
  usage: "hook pre-commit [--stage]\nhook post-merge\nhook check",
  about: [
    "Git or your hook manager calls these once `init` has run. File names among the arguments are ignored.",
    [
      ["pre-commit", "adds the commit's author to the list, and stages the list"],
      ["post-merge", "adds the people who came with a merge or pull"],
      ["check", "fails a commit or push if a list is out of date"],
    ],
    "None of them uses the network. On a problem of their own they warn and exit 0. MD_AUTHORS_SKIP=1 turns them off.",
  ],
  example: "hook pre-commit",
  flags: {
    stage: {
      help: "stage the list even under pre-commit.com or prek, which otherwise fail the commit so that you can",
    },
  },
  rawArguments: true,
  async run({ operands: [name = "", ...args] }, output) {
    if ([name, args[0]].some((arg) => arg === "--help" || arg === "-h")) {
      output.print(helpFor(command));
      return 0;
    }
    const hook = Object.hasOwn(HOOK_RUNNERS, name) ? HOOK_RUNNERS[name] : undefined;
    if (!hook) {
      throw new UserError(name ? `there is no hook "${name}".` : "the hook's name is missing.", {
        hint: `The hooks are ${Object.keys(HOOK_RUNNERS).join(", ")}.`,
      });
    }
    output.debugging ||= args.some((arg) => arg === "--debug" || arg === "-d");
    if (process.env.MD_AUTHORS_SKIP === "1") return 0;
    try {
      const [repo] = await Promise.all([openRepository(process.cwd()), preloadYaml()]);
      return confirmTrial(repo, name) || isRebasing(repo) ? 0 : await hook(repo, args, output);
    } catch (error) {
      // A problem of ours must never stop a commit, merge or push.
      output.warn(`skipped the list of authors: ${describeError(error)}`);
      output.printStack(error);
      return 0;
    }
  },
};
