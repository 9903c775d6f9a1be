import { parseArgs } from "node:util";
import { UserError } from "../util/errors.ts";
import { didYouMean } from "../util/text/did-you-mean.ts";

export interface Flag {
  short?: string;
  /** The name of the flag's value in the help, such as FILE. Absent if the flag takes no value. */
  value?: string;
  help: string;
}

export type Flags = Record<string, Flag>;

export interface ParsedArgs {
  operands: string[];
  has(flag: string): boolean;
  /** One value for each time that the flag was given. */
  values(flag: string): string[];
  /** The last value that was given. */
  value(flag: string): string | undefined;
}

type ArgTokens = NonNullable<ReturnType<typeof parseArgs>["tokens"]>;

export const COMMON_FLAGS: Flags = {
  debug: { short: "d", help: "say what is going on, and show stack traces" },
  help: { short: "h", help: "print this help" },
};

export function tokenize(args: readonly string[], flags: Flags): ArgTokens {
  const entries = Object.entries(flags).map(([name, { short, value }]) => [
    name,
    { type: value ? "string" : "boolean", ...(short && { short }) },
  ]);
  const options = Object.fromEntries(entries);
  // Strict parsing would refuse a template that starts with "- ".
  return parseArgs({ args: [...args], options, strict: false, tokens: true }).tokens;
}

export function parseFlags(args: readonly string[], flags: Flags, command: string): ParsedArgs {
  const operands: string[] = [];
  const given: [string, string][] = [];
  const hint = `See \`md-authors-hook ${command} --help\`.`;
  for (const token of tokenize(args, flags)) {
    if (token.kind === "positional") operands.push(token.value);
    if (token.kind !== "option") continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag) {
      const known = token.name.length > 1 ? Object.keys(flags) : [];
      const advice = `${didYouMean(token.name, known, (it) => `--${it}`)} ${hint}`;
      throw new UserError(`${command} has no flag ${token.rawName}.`, { hint: advice.trimStart() });
    }
    if (Boolean(flag.value) !== (token.value !== undefined)) {
      const verb = flag.value ? "needs a" : "takes no";
      throw new UserError(`${token.rawName} ${verb} value.`, { hint });
    }
    // Accept "-f=classic" too, as md-authors does.
    const isShort = token.inlineValue && !token.rawName.startsWith("--");
    given.push([token.name, (isShort ? token.value?.replace(/^=/, "") : token.value) ?? ""]);
  }
  const values = (flag: string): string[] =>
    given.filter(([name]) => name === flag).map(([, value]) => value);
  const value = (flag: string): string | undefined => values(flag).at(-1);
  return { operands, values, value, has: (flag) => value(flag) !== undefined };
}
