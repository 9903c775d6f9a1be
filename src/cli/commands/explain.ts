import { explain } from "../../commands/explain/explain.ts";
import { warnIfShallow } from "../../plan/add-only.ts";
import { reasonsNotAdded } from "../../plan/warnings.ts";
import { readPeople } from "../../project/people.ts";
import { listsOf, openProject } from "../../project/project.ts";
import { withoutControls } from "../../util/text/clean.ts";
import type { Command } from "../command.ts";
import { optionsFrom, PEOPLE_FLAGS } from "../list-flags.ts";

export const command: Command = {
  usage: "explain [FLAGS] WHO",
  operands: [1, Infinity],
  about: [
    "Says why someone is listed, shares an entry with another name, or is left out. WHO is a name, an address or a login. Exits 1 if nobody has it.",
  ],
  example: "explain ann@example.org",
  flags: PEOPLE_FLAGS,
  async run(args, output) {
    const who = args.operands.join(" ");
    const project = await openProject(optionsFrom(args, output));
    const configured = project.settings.files.length > 0 ? listsOf(project) : [];
    const [first = project.mainList, ...others] = configured;
    const lists = [first, ...others] as const;
    const people = await readPeople(project, { lists });
    const paragraphs = explain(who, people, lists, await reasonsNotAdded(project, people));
    warnIfShallow(project);
    if (paragraphs.length > 0) {
      output.print(`${withoutControls(paragraphs.join("\n\n"))}\n`);
      return 0;
    }
    const causes = [
      !first.coAuthors && 'Co-authors count only with "coAuthors: true".',
      !first.merges && 'Authors of merges count only with "merges: true".',
    ];
    const finding = `nobody in the history of HEAD or in the metadata goes by "${who}".`;
    output.info([finding, ...causes].filter(Boolean).join(" "));
    return 1;
  },
};
