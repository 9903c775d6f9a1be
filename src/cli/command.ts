import { UserError } from "../util/errors.ts";
import { COMMON_FLAGS, type Flags, type ParsedArgs } from "./flags.ts";
import type { Output } from "./output.ts";
import { columns, type Rows, wrapText } from "./wrap.ts";

/** How a command, or one of its actions, is called. */
export interface Usage {
  usage: string;
  /** How many operands are allowed. Absent if any number is. */
  operands?: [least: number, most: number];
}

export interface Command extends Usage {
  /** The paragraphs of the help. Each is prose, or a table with two columns. */
  about: readonly (string | Rows)[];
  /** Further paragraphs of the help, shown below the flags. */
  more?: readonly string[];
  example: string;
  flags: Flags;
  /** The command parses its own flags, so it gets all its arguments as operands. */
  rawArguments?: true;
  /** Returns the exit code, or nothing for 0. */
  run(args: ParsedArgs, output: Output): Promise<number | undefined>;
}

export function helpFor({ usage, about, more = [], example, flags }: Command): string {
  const forms = usage.split("\n").map((form) => `md-authors-hook ${form}`);
  const flagRows: Rows = Object.entries({ ...flags, ...COMMON_FLAGS }).map(([name, flag]) => [
    `${flag.short ? `-${flag.short},` : "   "} --${name}${flag.value ? ` ${flag.value}` : ""}`,
    flag.help,
  ]);
  const wrapped = (part: string | Rows): string =>
    typeof part === "string" ? wrapText("", part) : columns(part);
  const paragraphs = [
    `Usage: ${forms.join("\n       ")}`,
    ...about.map(wrapped),
    `Flags:\n${columns(flagRows)}`,
    ...more.map(wrapped),
    `Example:\n  md-authors-hook ${example}`,
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

export function refuseTogether(args: ParsedArgs, first: string, second: string): void {
  if (!args.has(first) || !args.has(second)) return;
  throw new UserError(`--${first} and --${second} contradict each other.`, {
    hint: "Give one of them.",
  });
}

export function expectOperands(given: readonly string[], { usage, operands }: Usage): void {
  const [least, most] = operands ?? [0, Infinity];
  if (given.length >= least && given.length <= most) return;
  const problem =
    given.length < least ? "an argument is missing." : `"${given[most]}" is one argument too many.`;
  throw new UserError(problem, { hint: `Usage: md-authors-hook ${usage}` });
}
