import { UserError } from "../util/errors.ts";
import { COMMON_FLAGS, describeFlags, type Flags, type ParsedArgs } from "./flags.ts";
import type { Output } from "./output.ts";
import { columns, type Rows, wrapText } from "./wrap.ts";

export interface Command {
  usage: string;
  /** The paragraphs of the help. Each is prose, or a table with two columns. */
  about: readonly (string | Rows)[];
  /** Further paragraphs of the help, shown below the flags. */
  more?: readonly string[];
  example: string;
  flags: Flags;
  /** The command parses its own flags, so it gets all its arguments as operands. */
  rawArguments?: true;
  /** Returns the exit code. */
  run(args: ParsedArgs, output: Output): Promise<number>;
}

export function helpFor({ usage, about, more = [], example, flags }: Command): string {
  const forms = usage.split("\n").map((form) => `md-authors-hook ${form}`);
  const options = describeFlags({ ...flags, ...COMMON_FLAGS });
  const wrapped = (part: string | Rows): string =>
    typeof part === "string" ? wrapText("", part) : columns(part);
  const paragraphs = [
    `Usage: ${forms.join("\n       ")}`,
    ...about.map(wrapped),
    `Flags:\n${options}`,
    ...more.map(wrapped),
    `Example:\n  md-authors-hook ${example}`,
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

export function refuseTogether(args: ParsedArgs, first: string, second: string): void {
  if (args.has(first) && args.has(second))
    throw new UserError(`--${first} and --${second} contradict each other.`, {
      hint: "Give one of them.",
    });
}

export function expectOperands(args: ParsedArgs, least: number, most: number, usage: string): void {
  const { operands } = args;
  if (operands.length >= least && operands.length <= most) return;
  const problem =
    operands.length < least
      ? "an argument is missing."
      : `"${operands[most]}" is one argument too many.`;
  throw new UserError(problem, { hint: `Usage: md-authors-hook ${usage}` });
}
