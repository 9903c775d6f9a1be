import { isRecord } from "../../../util/collections.ts";
import { lineEnding } from "../../../util/text/lines.ts";
import { type HookManager, notReached, type Setup, switchedOff } from "../hook-manager.ts";
import { HOOKS, type HookName } from "../hook-names.ts";
import {
  adviceToRun,
  declaredRange,
  findInPackage,
  manifestOf,
  queueInstaller,
  toolCommand,
} from "../packages.ts";
import { callsUs, gitScript, hookLine, lineToAdd } from "../scripts.ts";
import { callsIn, linesTrial } from "../trial.ts";

const NAME = "simple-git-hooks";
const SKIP_VARIABLE = "SKIP_SIMPLE_GIT_HOOKS";
// simple-git-hooks looks for these files in this order, and then in package.json.
const FILES = [
  ...["cjs", "js", "mjs"].map((ending) => `.${NAME}.${ending}`),
  ...["cjs", "js", "mjs"].map((ending) => `${NAME}.${ending}`),
  `.${NAME}.json`,
  `${NAME}.json`,
];
// A hook is one string. Our command goes first, so that the project's gives the exit code.
const OUR_COMMAND = /^if \[ -f [^;]*md-authors-hook.*?; fi(?:; |$)/m;
const OPENING = /^(?:module\.exports\s*=|export default)\s*\{[ \t]*\r?\n/m;

/** Reads and writes each hook's command, in JSON or in JavaScript. */
interface HookCommands {
  file: string;
  /** The command is empty if the hook has none. */
  read(hook: HookName): string;
  /** An empty command removes the hook. Returns whether the file could be edited. */
  write(hook: HookName, command: string): boolean;
}

export const simpleGitHooks: HookManager = {
  name: NAME,
  reminder: "Teammates get the hooks with `npx simple-git-hooks`.",
  generates: (script) => script.includes(SKIP_VARIABLE),
  detect(setup) {
    if (HOOKS.some((hook) => gitScript(setup, hook).includes(SKIP_VARIABLE))) return "running";
    const isDeclared =
      declaredRange(setup, NAME) !== undefined ||
      NAME in setup.workspace.readJson(manifestOf(setup)) ||
      findInPackage(setup, FILES) !== undefined;
    return isDeclared ? "declared" : undefined;
  },
  install(setup) {
    const config = openCommands(setup);
    for (const hook of HOOKS) {
      const theirs = config.read(hook).replace(OUR_COMMAND, "");
      if (callsUs(theirs)) continue;
      const command = [hookLine(setup, hook), theirs].filter(Boolean).join("; ");
      const todo = `${config.file} cannot be edited safely. Begin its ${hook} with: ${lineToAdd(setup, hook)};`;
      if (!config.write(hook, command)) setup.workspace.todos.push(todo);
    }
    const isCurrent = HOOKS.every((hook) => gitScript(setup, hook).includes(config.read(hook)));
    if (!isCurrent) queueInstaller(setup, [NAME], setup.packageDir);
  },
  uninstall(setup) {
    const config = openCommands(setup);
    const ourHooks = HOOKS.filter((hook) => OUR_COMMAND.test(config.read(hook)));
    for (const hook of ourHooks) config.write(hook, config.read(hook).replace(OUR_COMMAND, ""));
    if (ourHooks.length > 0) queueInstaller(setup, [NAME], setup.packageDir);
  },
  diagnose(setup, hook) {
    const command = openCommands(setup).read(hook);
    if (!callsUs(command)) return undefined;
    const script = gitScript(setup, hook);
    if (!script.includes(command)) {
      const fix = adviceToRun(setup, NAME, toolCommand(setup, NAME));
      return notReached(`is configured, but ${NAME} has not written it into this clone`, fix);
    }
    if (process.env[SKIP_VARIABLE] === "1") return switchedOff(SKIP_VARIABLE);
    const own = OUR_COMMAND.exec(command)?.[0] ?? callsIn(command).join("\n");
    const head = script.slice(0, script.indexOf(command));
    return { reached: true, trial: linesTrial(setup, hook, head + own) };
  },
};

function openCommands(setup: Setup): HookCommands {
  const { workspace } = setup;
  const file = findInPackage(setup, FILES) ?? manifestOf(setup);
  if (!file.endsWith(".json")) return commandsInCode(setup, file);
  const prefix = file === manifestOf(setup) ? [NAME] : [];
  const hooks = (): unknown =>
    prefix.length > 0 ? workspace.readJson(file)[NAME] : workspace.readJson(file);
  return {
    file,
    read(hook) {
      const all = hooks();
      return isRecord(all) && typeof all[hook] === "string" ? all[hook] : "";
    },
    write(hook, command) {
      if (typeof hooks() === "string" || workspace.read(file) === undefined) return false;
      const keys = [...prefix, hook];
      if (command !== this.read(hook)) workspace.editJson(file, keys, command || undefined);
      return true;
    },
  };
}

/** JavaScript is edited only where it exports an object, and a hook is one plain string in it. */
function commandsInCode({ workspace }: Setup, file: string): HookCommands {
  const entryOf = (hook: HookName): RegExpExecArray | null =>
    new RegExp(
      `^([ \\t]*(["'])${hook}\\2\\s*:\\s*)(["'\`])((?:\\\\["'\`\\\\]|(?!\\3|\\$\\{)[^\\\\\\n])*)\\3([ \\t]*(?:,|(?=//|\\r?\\n\\s*\\})))`,
      "m",
    ).exec(workspace.read(file) ?? "");
  const quoted = (text: string, quote: string): string =>
    quote + text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
  return {
    file,
    read: (hook) => entryOf(hook)?.[4]?.replace(/\\(.)/g, "$1") ?? "",
    write(hook, command) {
      const text = workspace.read(file) ?? "";
      const entry = entryOf(hook);
      if (entry) {
        const [whole, key, , quote = "'", , end] = entry;
        const rest = text.slice(entry.index + whole.length);
        const edited = command
          ? key + quoted(command, quote) + end + rest
          : rest.replace(/^\r?\n/, "");
        workspace.write(file, text.slice(0, entry.index) + edited);
        return true;
      }
      const opening = OPENING.exec(text);
      if (!opening || !command || new RegExp(`["'\`]${hook}["'\`]|\\.\\.\\.`).test(text))
        return false;
      const at = opening.index + opening[0].length;
      const indent = /^[ \t]*/.exec(text.slice(at))?.[0] || "  ";
      const line = `${indent}'${hook}': ${quoted(command, "'")},${lineEnding(text)}`;
      workspace.write(file, text.slice(0, at) + line + text.slice(at));
      return true;
    },
  };
}
