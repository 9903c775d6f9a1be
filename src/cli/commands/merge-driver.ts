import { openRepository } from "../../git/repository.ts";
import { mergeDocument } from "../../hook/merge-driver/merge-document.ts";
import type { Command } from "../command.ts";

const GIT_MARKER_SIZE = 7;

export const command: Command = {
  usage: "merge-driver BASE OURS THEIRS [MARKER-SIZE] PATH",
  operands: [4, 5],
  about: [
    "Merges a file that holds a list, so that two branches can each add people. Git calls this once `init` has run; you need not. The result goes into OURS. Exits 0 if it is clean, and 1 if the text around the list conflicts.",
  ],
  example: "merge-driver %O %A %B %L %P",
  flags: {},
  async run(args, output) {
    const [base = "", ours = "", theirs = "", ...rest] = args.operands;
    const path = rest.pop() ?? "";
    const markerSize = Number(rest[0]) || GIT_MARKER_SIZE;
    const repo = await openRepository(process.cwd());
    const request = { repo, reporter: output, files: { base, ours, theirs }, path, markerSize };
    return (await mergeDocument(request)) ? 0 : 1;
  },
};
