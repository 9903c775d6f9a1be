import { uninstall } from "../../commands/uninstall/uninstall.ts";
import { type Command, expectOperands } from "../command.ts";
import { uninstallSummary } from "../setup-summary.ts";

export const command: Command = {
  usage: "uninstall",
  about: [
    "Removes the hooks, the merge settings and the CI job that `init` added. The lists, the configuration and .mdauthors.lock stay.",
  ],
  example: "uninstall",
  flags: {},
  async run(args, output) {
    expectOperands(args, 0, 0, command.usage);
    output.info(uninstallSummary(await uninstall(process.cwd())));
    return 0;
  },
};
