import { existsSync } from "node:fs";
import { type ShortlogArguments, sortArguments } from "../../credits/arguments.ts";
import { creditPeople, historyBefore, selectCommits } from "../../credits/credits.ts";
import { formatLogText, parseLogText } from "../../credits/log-text.ts";
import { creditsMarkdown } from "../../credits/markdown.ts";
import { UserError } from "../../errors.ts";
import { GitError } from "../../git/run.ts";
import { layOutLog, shortlog } from "../../git/shortlog.ts";
import { openProject } from "../../lists/project.ts";
import { withoutControls } from "../../text/clean.ts";
import { type Command, helpFor, readStdin } from "../command.ts";
import type { Output } from "../output.ts";

export const command: Command = {
  usage: "shortlog [--people | --markdown] [GIT-SHORTLOG-FLAGS] [RANGE] [[--] PATHS]",
  about:
    "Prints what `git shortlog` prints, and takes all its flags. With no revision and nothing on\nstdin, it reads HEAD.",
  example: "shortlog --markdown v1.0.0..HEAD",
  flags: {
    people: { help: "group by the list's people: twins merged, bots and ignored people out" },
    markdown: { help: "credits for release notes, with a section for first-time contributors" },
    numbered: { short: "n", help: "sort by the number of commits" },
    summary: { short: "s", help: "leave out the subjects" },
    email: { short: "e", help: "show addresses" },
    committer: { short: "c", help: "count committers instead of authors" },
  },
  rawArguments: true,
  async run({ operands }, output) {
    const args = sortArguments(operands);
    output.debugging ||= operands.includes("--debug");
    if (args.help) {
      output.print(helpFor(command));
      return 0;
    }
    // With a revision, git leaves stdin alone, and it may never end.
    const hasRevision = args.operands.some((operand) => !existsSync(operand));
    const input =
      hasRevision && !args.selection.includes("--stdin") ? undefined : await readStdin();
    try {
      const grouped = args.people || args.markdown ? byPeople(args, input, output) : undefined;
      output.printRaw(await (grouped ?? shortlog(process.cwd(), args.forGit, input)));
      return 0;
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      process.stderr.write(withoutControls(error.stderr));
      return 2;
    }
  },
};

async function byPeople(
  args: ShortlogArguments,
  input: Buffer | undefined,
  reporter: Output,
): Promise<Buffer> {
  if (args.group) {
    throw new UserError(`--group=${args.group} does not go with --people or --markdown.`, {
      hint: 'Leave it out. For co-authors, set "coAuthors: true".',
    });
  }
  const cwd = process.cwd();
  const project = await openProject({ reporter });
  const isLog = input?.length && !args.selection.includes("--stdin");
  const commits = isLog
    ? parseLogText(input, args.committer)
    : await selectCommits(project, cwd, args, input);
  const before = args.markdown ? await historyBefore(project, cwd, args) : undefined;
  const credits = await creditPeople(project, commits, before);
  if (args.markdown && project.repo.shallow.length > 0) {
    reporter.warn(
      "this clone is shallow, so old hands may pass for first-timers. Run `git fetch --unshallow`.",
    );
  }
  return args.markdown
    ? Buffer.from(creditsMarkdown(credits, args))
    : layOutLog(formatLogText(credits), args.layout);
}
