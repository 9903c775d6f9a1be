import { uninstall } from "../../commands/uninstall/uninstall.ts";
import type { Command } from "../command.ts";
import { uninstallSummary } from "../setup-summary.ts";

export const command: Command = {
  usage: "uninstall",
  operands: [0, 0],
  about: [
    "Removes the hooks, the merge settings and the CI job that `init` added. The lists, the configuration and .mdauthors.lock stay.",
  ],
  example: "uninstall",
  flags: {},
  async run(_args, output) {
    output.info(uninstallSummary(await uninstall(process.cwd())));
  },
};
