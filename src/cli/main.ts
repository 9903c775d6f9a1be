import { existsSync } from "node:fs";
import { UserError } from "../util/errors.ts";
import { packageVersion } from "../util/package.ts";
import { didYouMean } from "../util/text/did-you-mean.ts";
import { type Command, expectOperands, helpFor } from "./command.ts";
import { COMMON_FLAGS, parseFlags, tokenize } from "./flags.ts";
import { LIST_FLAGS, UPDATE_FLAGS } from "./list-flags.ts";
import { Output } from "./output.ts";

// Each command's summary for the help, and a loader, so that its code loads only when it runs.
const COMMANDS = {
  update: ["bring the lists up to date (the default)", () => import("./commands/update.ts")],
  check: ["for CI: exit 1 if a list is out of date", () => import("./commands/check.ts")],
  init: ["take over or make a list, and install the git hooks", () => import("./commands/init.ts")],
  uninstall: ["remove the hooks that init added", () => import("./commands/uninstall.ts")],
  doctor: ["test the set-up, and say how to mend it", () => import("./commands/doctor.ts")],
  add: ["credit someone for more than code", () => import("./commands/add.ts")],
  explain: ["say why someone is listed, merged or left out", () => import("./commands/explain.ts")],
  refresh: ["fetch logins now for the next commit to use", () => import("./commands/refresh.ts")],
  shortlog: [
    "git shortlog, with one entry a person or as release credits",
    () => import("./commands/shortlog.ts"),
  ],
  mailmap: ["read and edit .mailmap", () => import("./commands/mailmap.ts")],
  hook: ["run a hook; git and hook managers call this", () => import("./commands/hook.ts")],
  "merge-driver": [
    "merge a file that holds a list; git calls this",
    () => import("./commands/merge-driver.ts"),
  ],
} satisfies Record<string, [summary: string, load: () => Promise<{ command: Command }>]>;

type CommandName = keyof typeof COMMANDS;

/** Runs the command line, and returns the exit code. */
export async function main(argv: readonly string[]): Promise<number> {
  const output = new Output();
  try {
    return await dispatch(argv, output);
  } catch (error) {
    output.error(error);
    return 2;
  }
}

async function dispatch(argv: readonly string[], output: Output): Promise<number> {
  if (argv[0] === "--version") {
    output.print(`${packageVersion()}\n`);
    return 0;
  }
  const { name, args } = splitCommand(argv[0] === "help" ? [...argv.slice(1), "--help"] : argv);
  const [, load] = COMMANDS[name ?? "update"];
  const { command } = await load();
  const parsed = command.rawArguments
    ? parseFlags(["--", ...args], {}, "")
    : parseFlags(args, { ...command.flags, ...COMMON_FLAGS }, name ?? "update");
  output.debugging = parsed.has("debug");
  if (parsed.has("help")) {
    output.print(name ? helpFor(command) : `${overview()}\n${helpFor(command)}`);
    return 0;
  }
  expectOperands(parsed.operands, command);
  return (await command.run(parsed, output)) ?? 0;
}

/** Takes the command's name out of `argv`. It is the first operand; flags may come before it. */
function splitCommand(argv: readonly string[]): { name: CommandName | undefined; args: string[] } {
  const first = argv[0]?.startsWith("-")
    ? tokenize(argv, LIST_FLAGS).find((token) => token.kind !== "option")
    : { kind: "positional", index: 0, value: argv[0] };
  const word = first && "value" in first ? first.value : undefined;
  if (first && word && Object.hasOwn(COMMANDS, word)) {
    return { name: word as CommandName, args: argv.toSpliced(first.index, 1) };
  }
  // A word after an unknown flag is probably that flag's value, so let the flag be reported.
  const [, flag] = /^--([^=]+)$/.exec(argv[(first?.index ?? 0) - 1] ?? "") ?? [];
  const isValue = flag !== undefined && !Object.hasOwn({ ...UPDATE_FLAGS, ...COMMON_FLAGS }, flag);
  if (word && !isValue && /^[a-z-]+$/.test(word) && !existsSync(word)) {
    const hint = `${didYouMean(word, Object.keys(COMMANDS))} See \`md-authors-hook --help\`.`;
    throw new UserError(`"${word}" is neither a command nor a file.`, { hint: hint.trimStart() });
  }
  return { name: undefined, args: [...argv] };
}

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, [help]]) => `  ${name.padEnd(14)}${help}`);
  return [
    "Keeps a project's list of authors current from git history.",
    "To begin, run `md-authors-hook init --dry-run` in the project.\n\nCommands:",
    ...rows,
    "\nEach command has --help. --version prints the version.\n",
  ].join("\n");
}
