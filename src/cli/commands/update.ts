import { printList } from "../../commands/update/collect.ts";
import { updateAndCommit } from "../../commands/update/commit.ts";
import { update } from "../../commands/update/update.ts";
import { LOCK_FILE } from "../../util/files/paths.ts";
import { readText } from "../../util/text/encoding.ts";
import { reportFiles } from "../change-messages.ts";
import { type Command, refuseTogether } from "../command.ts";
import { optionsFrom, TEMPLATE_HELP, UPDATE_FLAGS } from "../list-flags.ts";
import { readStdin } from "../stdin.ts";

const STDIN_NOTICE =
  "waiting for the old list on stdin, to print who is missing in it. Close stdin, or leave out --append.";

export const command: Command = {
  usage: "[update] [FLAGS] [FILES]",
  about: [
    "Brings the lists of authors up to date: those in FILES, or else the configured ones. Unless you give --forge none, it asks the forge, which is the server that hosts the project, for people's logins. It keeps them in .mdauthors.lock, for you to commit.",
  ],
  more: [TEMPLATE_HELP],
  example: 'update --pipe --format "{name} <{email}>"',
  flags: UPDATE_FLAGS,
  async run(args, output) {
    const options = optionsFrom(args, output, args.operands);
    refuseTogether(args, "commit", "pipe");
    if (args.has("commit")) {
      const { files, commit } = await updateAndCommit(options);
      reportFiles(files, output);
      if (commit) {
        const { subject, author, id } = commit;
        output.info(`committed "${subject}" as ${author.identity.name} (${id.slice(0, 7)}).`);
      } else output.info("there is nothing to commit.");
    } else if (args.has("pipe")) {
      const readOld = async (): Promise<string> =>
        readText(await readStdin(output, STDIN_NOTICE), "stdin");
      output.print(await printList(options, readOld));
    } else {
      const { files, lockChanged } = await update(options);
      reportFiles(files, output);
      if (lockChanged)
        output.info(`updated ${LOCK_FILE}, which holds the logins. Commit it with the list.`);
    }
  },
};
