import { uninstall } from "../../setup/uninstall.ts";
import { type Command, expectOperands } from "../command.ts";

export const command: Command = {
  usage: "uninstall",
  about:
    "Removes the hooks, the merge driver and the CI job that `init` added.\nLists, configuration and lock stay.",
  example: "uninstall",
  flags: {},
  async run(args, output) {
    expectOperands(args, 0, 0, command.usage);
    const { steps, notes } = await uninstall(process.cwd());
    for (const { verb, name } of steps) output.info(`${verb} ${name}.`);
    for (const note of notes) output.info(note);
    const toCommit = steps.filter((step) => step.tracked).map(({ name }) => name);
    if (toCommit.length > 0) output.info(`commit the changes to ${toCommit.join(", ")}.`);
    if (steps.length + notes.length === 0) output.info("found nothing that `init` had added.");
    return 0;
  },
};
