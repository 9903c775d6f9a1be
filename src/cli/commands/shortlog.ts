import { existsSync } from "node:fs";
import {
  parseShortlogArguments,
  type ShortlogArguments,
} from "../../commands/shortlog/arguments.ts";
import { creditPeople, historyBefore } from "../../commands/shortlog/credits.ts";
import { formatLogText, parseLogText } from "../../commands/shortlog/log-text.ts";
import { creditsMarkdown } from "../../commands/shortlog/markdown.ts";
import { type RunShortlog, selectCommits } from "../../commands/shortlog/selection.ts";
import { GitError } from "../../git/run.ts";
import { shortlog, shortlogWithoutMailmap } from "../../git/shortlog.ts";
import { warnIfShallow } from "../../plan/add-only.ts";
import { openProject } from "../../project/project.ts";
import { UserError } from "../../util/errors.ts";
import { withoutControls } from "../../util/text/clean.ts";
import { type Command, helpFor } from "../command.ts";
import type { Output } from "../output.ts";
import { readStdin } from "../stdin.ts";

const STDIN_NOTICE =
  "waiting for the output of `git log` on stdin. Close stdin, or name a revision such as HEAD.";

export const command: Command = {
  usage: "shortlog [FLAGS] [RANGE] [[--] PATHS]",
  about: [
    "Prints what `git shortlog` prints, and takes all its flags. Without a RANGE it reads the output of `git log` from stdin, or else the history of HEAD.",
  ],
  example: "shortlog --markdown v1.0.0..HEAD",
  flags: {
    people: {
      help: 'one entry for each person, whatever names they commit under, and none for bots or those in "ignore"',
    },
    markdown: { help: "credits for release notes, with a section for first-time contributors" },
    numbered: { short: "n", help: "sort by the number of commits" },
    summary: { short: "s", help: "leave out the subjects" },
    email: { short: "e", help: "show addresses" },
    committer: { short: "c", help: "count committers instead of authors" },
  },
  rawArguments: true,
  async run({ operands }, output) {
    const args = parseShortlogArguments(operands);
    output.debugging ||= operands.some((arg) => arg === "--debug" || arg === "-d");
    if (args.flags.has("--help")) {
      output.print(helpFor(command));
      return 0;
    }
    // Given a revision, git does not read stdin. Neither must we, as stdin may never be closed.
    const hasRevision = args.operands.some((operand) => !existsSync(operand));
    const readsStdin = !hasRevision || args.selection.includes("--stdin");
    const input = readsStdin ? await readStdin(output, STDIN_NOTICE) : undefined;
    // Git may run twice and print the same warning each time, which is shown only once.
    const shown = new Set<string>();
    const run: RunShortlog = async (flags) => {
      const { stdout, stderr } = await shortlog(flags, input);
      if (stderr && !shown.has(stderr)) forwardStderr(stderr);
      shown.add(stderr);
      return stdout;
    };
    try {
      const isByPeople = args.flags.has("--people") || args.flags.has("--markdown");
      output.printRaw(await (isByPeople ? byPeople(args, input, run, output) : run(args.forGit)));
      return 0;
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      forwardStderr(error.stderr);
      return 2;
    }
  },
};

function forwardStderr(stderr: string): void {
  process.stderr.write(withoutControls(stderr));
}

async function byPeople(
  args: ShortlogArguments,
  input: Buffer | undefined,
  run: RunShortlog,
  reporter: Output,
): Promise<Buffer> {
  const refusal = (flag: string, hint: string): UserError =>
    new UserError(`${flag} does not go with --people or --markdown.`, { hint });
  if (args.group)
    throw refusal(`--group=${args.group}`, 'Leave it out. For co-authors, set "coAuthors: true".');
  if (args.selection.some((arg) => /^--output(?:=|$)/.test(arg)))
    throw refusal("--output", "Send stdout to the file instead.");
  const project = await openProject({ reporter });
  const isLog = input?.length && !args.selection.includes("--stdin");
  const commits = isLog
    ? parseLogText(input, args.flags.has("--committer"))
    : await selectCommits(project, args, run);
  if (args.flags.has("--markdown")) {
    const before = await historyBefore(project, args.operands);
    const credits = await creditPeople(project, commits, before);
    warnIfShallow(project, "earlier contributors may pass for first-timers");
    return Buffer.from(creditsMarkdown(credits, args.flags));
  }
  const credits = await creditPeople(project, commits);
  if (!isLog) warnIfShallow(project);
  return shortlogWithoutMailmap(formatLogText(credits), args.layoutFlags);
}
