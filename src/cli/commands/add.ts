import { add } from "../../commands/add/add.ts";
import { KINDS } from "../../people/kinds.ts";
import { reportFiles } from "../change-messages.ts";
import type { Command } from "../command.ts";

const KINDS_NOT_SHOWN =
  'no list shows the kinds yet. Put {symbols} or {contributions} into a template, or give a table or avatars "formatters: { symbols: true }".';

export const command: Command = {
  usage: "add WHO KIND...",
  operands: [2, Infinity],
  about: [
    "Credits someone, with or without commits, and updates the lists. The credit goes into .all-contributorsrc if the project has one, else into the configuration.",
    'WHO is a name, an address, @login, "Name <address>" or "Name (@login)".',
    `The kinds are ${[...KINDS.keys()].join(", ")}.`,
  ],
  example: 'add "Dan Four" design translation',
  flags: {},
  async run(args, output) {
    const [who = "", ...given] = args.operands;
    const result = await add(who, given, { reporter: output });
    const { name, creditFile, hasCommits, files } = result;
    const kinds = result.kinds.join(", ");
    const credited = hasCommits ? name : `${name}, who has no commits,`;
    if (result.isNew) output.info(`credited ${credited} with ${kinds} in ${creditFile}.`);
    else output.info(`${creditFile} credits ${name} with ${kinds} already.`);
    for (const file of files.filter(({ added, path }) => added.length > 0 || path !== creditFile)) {
      if (file.added.length + file.removed.length > 0) reportFiles([file], output);
      else output.info(`updated ${file.path}.`);
    }
    if (!result.isShown) output.info(KINDS_NOT_SHOWN);
  },
};
