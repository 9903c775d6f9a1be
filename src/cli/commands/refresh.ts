import { openRepository } from "../../git/repository.ts";
import { runAlone } from "../../hook/background.ts";
import { refresh } from "../../lists/refresh.ts";
import { counted } from "../../text/lines.ts";
import { type Command, expectOperands } from "../command.ts";
import { CONFIG_FLAG, FORGE_FLAGS, optionsFrom, REFRESH_FLAG } from "../list-flags.ts";

export const command: Command = {
  usage: "refresh [FLAGS]",
  about:
    "Asks the forge about people not yet known. It writes the user cache only; the next commit\nor `update` moves the answers into the lock.",
  example: "refresh --forge github --project octo/demo",
  flags: {
    ...FORGE_FLAGS,
    ...REFRESH_FLAG,
    ...CONFIG_FLAG,
    background: { help: "as post-merge runs it: one at a time, for five minutes at most" },
  },
  async run(args, output) {
    expectOperands(args, 0, 0, command.usage);
    const options = optionsFrom(args, output);
    if (args.has("background")) {
      await runAlone(await openRepository(process.cwd()), () => refresh(options));
      return 0;
    }
    const result = await refresh(options);
    if (!result) {
      output.info(
        'there is no forge to ask. Name one with --forge, or with "forge" in the configuration.',
      );
      return 0;
    }
    const { host, known, unknown, isStuck } = result;
    const open = ` ${unknown} must wait, such as those of commits that are not pushed.`;
    const answered = counted(known, "address", "addresses");
    output.info(`${host} has answered for ${answered}.${unknown > 0 && !isStuck ? open : ""}`);
    return 0;
  },
};
