import { type CheckedFile, judge } from "../../commands/check/check.ts";
import { type Comparison, compare, passesWithGrace } from "../../plan/compare.ts";
import { unchanged } from "../../plan/result.ts";
import { isOnOtherBranch, listBranches, USUAL_GRACE } from "../../project/branch.ts";
import { branchAdvice } from "../../project/merge-button.ts";
import { PACKAGE_NAME } from "../../util/package.ts";
import { withoutControls } from "../../util/text/clean.ts";
import { counted, someNames } from "../../util/text/lines.ts";
import { shellWord } from "../../util/text/shell.ts";
import { addOnlyNotes, joinNotes } from "../change-messages.ts";
import type { Command } from "../command.ts";
import type { ParsedArgs } from "../flags.ts";
import { LIST_FLAGS, numberFrom, optionsFrom, TEMPLATE_HELP } from "../list-flags.ts";
import { colorsFor, type Output } from "../output.ts";

export const command: Command = {
  usage: "check [FLAGS] [FILES]",
  about: [
    "Exits 0 if the lists are up to date, 1 with a diff if one is not, and 2 on an error. It changes none of your files and never uses the network, so it suits CI. It needs the whole history.",
  ],
  more: [TEMPLATE_HELP],
  example: "check --grace 30",
  flags: {
    grace: {
      value: "DAYS",
      help: "pass if the list only lacks what the commits of the last DAYS have brought, such as a pull request's author",
    },
    ...LIST_FLAGS,
  },
  async run(args, output) {
    const grace = numberFrom(args, "grace");
    const comparison = await compare(optionsFrom(args, output, args.operands), grace);
    const { ok, files, commits } = judge(comparison);
    const fix = fixingCommand(args);
    for (const file of files) {
      const status = statusMessage(file, commits, grace);
      if (file.changed) {
        output.print(colorDiff(withoutControls(file.diff)));
        annotate(file, file.forgiven ? status : `${status}\nTo fix it, run: ${fix}`, output);
      }
      output.info(status);
    }
    for (const note of [...joinNotes(files), ...addOnlyNotes(files)]) output.info(note);
    if (ok) return 0;
    await advise(comparison, output);
    output.info(`to fix it, run: ${fix}`);
    return 1;
  },
};

function statusMessage(file: CheckedFile, commits: number, grace = 0): string {
  const { path, changed, forgiven, objection, added, addOnly } = file;
  if (forgiven) {
    const what = added.length > 0 ? someNames(added) : "the change above";
    return `${path} is behind by no more than ${counted(grace, "day")}. Waiting for the next update: ${what}.`;
  }
  if (changed) return `${path} is stale${objection ? `: ${objection}` : ""}.`;
  if (addOnly !== "shallow") return unchanged(file);
  return `${path} lacks nobody from the ${counted(commits, "commit")} in this shallow clone. Nothing else was judged: older people may be missing, and any entry wrong.`;
}

async function advise(comparison: Comparison, output: Output): Promise<void> {
  const { project, objections } = comparison;
  if (!objections && (await passesWithGrace(comparison, USUAL_GRACE))) {
    output.info(`only recent commits differ, so \`check --grace ${USUAL_GRACE}\` would pass.`);
    if (await isOnOtherBranch(project)) {
      const kept = listBranches(project.settings).join(" or ");
      output.info(`the lists are kept on ${kept}. An update made here may conflict there.`);
    }
  }
  const advice = await branchAdvice(project);
  if (advice) output.info(advice);
}

/** Under GitHub Actions, shows `message` beside the first line of the file that would change. */
function annotate({ path, diff, forgiven }: CheckedFile, message: string, output: Output): void {
  if (process.env.GITHUB_ACTIONS !== "true") return;
  const [, start = "1", context = ""] = /^@@ \D*(\d+).*\n((?: .*\n)*)/m.exec(diff) ?? [];
  const line = Math.max(1, Number(start) + context.split("\n").length - 1);
  const place = `file=${escaped(path, /[%\n:,]/g)},line=${line},title=${PACKAGE_NAME}`;
  output.print(`::${forgiven ? "notice" : "error"} ${place}::${escaped(message, /[%\n]/g)}\n`);
}

function escaped(text: string, special: RegExp): string {
  return withoutControls(text).replace(special, encodeURIComponent);
}

function colorDiff(diff: string): string {
  const { green, red, cyan } = colorsFor(process.stdout);
  return diff.replace(/^\+.*/gm, green).replace(/^-.*/gm, red).replace(/^@@.*/gm, cyan);
}

function fixingCommand(args: ParsedArgs): string {
  const flags = Object.entries(LIST_FLAGS).flatMap(([name, flag]) =>
    args.values(name).flatMap((value) => (flag.value ? [`--${name}`, value] : [`--${name}`])),
  );
  const files = args.operands.map((file) => (file.startsWith("-") ? `./${file}` : file));
  // npm sets this variable for what it starts. Our command is then rarely on the user's PATH.
  const npx = process.env.npm_command ? ["npx"] : [];
  return [...npx, "md-authors-hook", "update", ...flags, ...files].map(shellWord).join(" ");
}
