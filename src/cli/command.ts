import { UserError } from "../errors.ts";
import { COMMON_FLAGS, describeFlags, type Flags, type Parsed } from "./flags.ts";
import type { Output } from "./output.ts";
import { columns, hanging, type Rows } from "./wrap.ts";

export interface Command {
  usage: string;
  /** Paragraphs, each of prose or of two columns. */
  about: readonly (string | Rows)[];
  /** Further paragraphs, below the flags. */
  more?: readonly string[];
  example: string;
  flags: Flags;
  /** The command reads its own arguments, and gets them all as operands. */
  rawArguments?: true;
  /** Returns the exit code. */
  run(args: Parsed, output: Output): Promise<number>;
}

export function helpFor({ usage, about, more = [], example, flags }: Command): string {
  const forms = usage.split("\n").map((form) => `md-authors-hook ${form}`);
  const options = describeFlags({ ...flags, ...COMMON_FLAGS });
  const wrapped = (part: string | Rows): string =>
    typeof part === "string" ? hanging("", part) : columns(part);
  const paragraphs = [
    `Usage: ${forms.join("\n       ")}`,
    ...about.map(wrapped),
    `Flags:\n${options}`,
    ...more.map(wrapped),
    `Example:\n  md-authors-hook ${example}`,
  ];
  return `${paragraphs.join("\n\n")}\n`;
}

export function expectOperands(args: Parsed, least: number, most: number, usage: string): void {
  const { operands } = args;
  if (operands.length >= least && operands.length <= most) return;
  const problem =
    operands.length < least
      ? "an argument is missing."
      : `"${operands[most]}" is one argument too many.`;
  throw new UserError(problem, { hint: `Usage: md-authors-hook ${usage}` });
}
