import { refresh } from "../../commands/refresh/refresh.ts";
import { openRepository } from "../../git/repository.ts";
import { runExclusively } from "../../hook/background-refresh.ts";
import type { Command } from "../command.ts";
import { CONFIG_FLAG, FORGE_FLAGS, optionsFrom, REFRESH_FLAG } from "../list-flags.ts";

export const command: Command = {
  usage: "refresh [FLAGS]",
  operands: [0, 0],
  about: [
    "Asks the forge, which is the server that hosts the project, for the logins that are not known yet. It changes none of your files: the answers wait in a cache until the next commit or `update` puts them into the list and .mdauthors.lock.",
  ],
  example: "refresh --forge github --project octo/demo",
  flags: {
    ...FORGE_FLAGS,
    ...REFRESH_FLAG,
    ...CONFIG_FLAG,
    background: {
      help: "for the post-merge hook: stop after five minutes, or at once if another refresh is running",
    },
  },
  async run(args, output) {
    const options = optionsFrom(args, output);
    if (args.has("background")) {
      await runExclusively(await openRepository(process.cwd()), () => refresh(options));
    } else output.info(await refresh(options));
  },
};
