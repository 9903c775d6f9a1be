import { readJsonValue } from "../../../syntax/json-read.ts";
import { parseToml, tomlLines } from "../../../syntax/toml.ts";
import { withYamlLines } from "../../../syntax/yaml-edit.ts";
import { isValidYaml, readYamlTree } from "../../../syntax/yaml-read.ts";
import { isRecord } from "../../../util/collections.ts";
import { hasBlock, withBlock, withoutBlocks } from "../../../workspace/marked-lines.ts";
import { type HookManager, notReached, type Setup, switchedOff } from "../hook-manager.ts";
import { HOOKS, type HookName } from "../hook-names.ts";
import { adviceToRun, declaredRange, queueInstaller, toolCommand } from "../packages.ts";
import { callsUs, gitScript, hookLine, lineToAdd, removeBlocks } from "../scripts.ts";
import { asGitWould } from "../trial.ts";

const NAME = "lefthook";
const COMMAND = "md-authors";
const FILES = ["lefthook", ".lefthook", ".config/lefthook"].flatMap((name) =>
  ["yml", "yaml", "json", "jsonc", "toml"].map((ending) => `${name}.${ending}`),
);
// Our command in lefthook's configuration passes this flag, so that the hook knows who runs it.
const UNDER_LEFTHOOK = "--lefthook";
// Makes lefthook use the `files` of our command. In sh, `:` ignores its arguments.
const WITH_FILES = ": {files}; ";
// Every hook script that lefthook writes has this word.
const SCRIPT_MARK = "call_lefthook";
const QUIET_FLAGS = ["--no-auto-install", "--skip-lfs"];

export const lefthook: HookManager = {
  name: NAME,
  reminder: "Teammates get the hooks with `lefthook install`.",
  generates: (script) => script.includes(SCRIPT_MARK),
  runtime: {
    isRunningUs: (args) => args.includes(UNDER_LEFTHOOK),
    hidesUnstaged: { stashMessage: "lefthook auto backup" },
  },
  detect(setup) {
    if (findConfigFile(setup))
      return HOOKS.some((hook) => isInstalledFor(setup, hook)) ? "running" : "declared";
    return declaredRange(setup, NAME) === undefined ? undefined : "declared";
  },
  install(setup) {
    const file = findConfigFile(setup) ?? "lefthook.yml";
    addCommands(setup, file);
    if (!HOOKS.every((hook) => isInstalledFor(setup, hook)) || setup.workspace.isEdited(file))
      queueInstaller(setup, [NAME, "install"]);
  },
  uninstall(setup) {
    const file = findConfigFile(setup);
    if (!file) return;
    if (isJson(file)) for (const hook of HOOKS) removeFromJson(setup, file, hook);
    else removeBlocks(setup.workspace, file);
    if (!setup.workspace.isEdited(file)) return;
    // lefthook's scripts complain in every commit if they find no configuration.
    const action = setup.workspace.read(file) === undefined ? "uninstall" : "install";
    queueInstaller(setup, [NAME, action]);
  },
  diagnose(setup, hook) {
    const file = findConfigFile(setup);
    const text = (file && setup.workspace.read(file)) ?? "";
    const name = file && ourJobName(parseConfig(file, text), hook);
    if (!name) return undefined;
    if (!isInstalledFor(setup, hook)) {
      const fix = adviceToRun(setup, NAME, `${toolCommand(setup, NAME)} install`);
      return notReached("is configured, but lefthook is not on in this clone", fix);
    }
    if (/^(?:0|false)$/.test(process.env.LEFTHOOK ?? "")) return switchedOff("LEFTHOOK");
    // For version 2, version 1 with jobs, and earlier versions. Each refuses the others' flags.
    const choices = [
      ["--command", name, "--job", name, ...QUIET_FLAGS],
      ["--commands", name, "--jobs", name, ...QUIET_FLAGS],
      ["--commands", name],
    ];
    // Nothing is staged in a trial, so a command that was written by hand would be skipped.
    const force = text.includes(WITH_FILES) ? [] : ["--force"];
    const commands = choices.map((args) => asGitWould(setup, hook, ...args, ...force));
    return { reached: true, trial: { commands, refusal: /flag/ } };
  },
};

function findConfigFile({ workspace }: Setup): string | undefined {
  return FILES.find((file) => workspace.exists(file));
}

function isInstalledFor(setup: Setup, hook: HookName): boolean {
  return gitScript(setup, hook).includes(SCRIPT_MARK);
}

function addCommands(setup: Setup, file: string): void {
  const { workspace } = setup;
  const old = workspace.read(file) ?? "";
  let text = withoutBlocks(old);
  const theirs = parseConfig(file, text);
  for (const hook of HOOKS) {
    const name = ourJobName(theirs, hook);
    if (name && !(isJson(file) && name === COMMAND)) continue;
    const path = [hook, "commands", COMMAND];
    const command = ourCommand(setup, file, hook);
    if (isJson(file)) {
      workspace.editJson(file, path, command);
      continue;
    }
    const edited = file.endsWith(".toml")
      ? withBlock(text, [`[${path.join(".")}]`, ...tomlLines(command)])
      : withYamlLines({ path: file, text }, { keys: path, value: command }, withBlock);
    const isAdded = edited !== undefined && ourJobName(parseConfig(file, edited), hook) === COMMAND;
    const todo = `${file} cannot be edited safely. Give its ${hook} the command: ${lineToAdd(setup, hook)}`;
    if (isAdded) text = edited;
    else workspace.todos.push(todo);
  }
  if (!isJson(file) && (hasBlock(text) || hasBlock(old))) workspace.write(file, text);
}

function ourCommand(setup: Setup, file: string, hook: HookName): Record<string, unknown> {
  if (hook !== "pre-commit") return { priority: 1, run: hookLine(setup, hook) };
  // With nothing staged, as in `--amend --reset-author`, only a command with files of its own runs.
  // We name two files, since the project may exclude one. On Windows, no shell reads `files`.
  return {
    priority: 1,
    files: `git ls-files --cached --others ${file} .gitattributes`,
    run: WITH_FILES + hookLine(setup, `${hook} ${UNDER_LEFTHOOK}`),
  };
}

/** Removes our command, and also `commands` and the hook if they hold nothing else. */
function removeFromJson({ workspace }: Setup, file: string, hook: HookName): void {
  const data = parseConfig(file, workspace.read(file) ?? "");
  const own = data[hook] as { commands?: Record<string, unknown> };
  // An entry of `jobs` may have our command's name too, but only the user writes such an entry.
  if (ourJobName(data, hook) !== COMMAND || !own.commands?.[COMMAND]) return;
  const isAlone = (value: object): boolean => Object.keys(value).length === 1;
  const depth = isAlone(own.commands) ? (isAlone(own) ? 1 : 2) : 3;
  workspace.editJson(file, [hook, "commands", COMMAND].slice(0, depth), undefined);
}

/** The name of the command or job that calls us. */
function ourJobName(data: Record<string, unknown>, hook: HookName): string | undefined {
  const { commands, jobs } = isRecord(data[hook]) ? data[hook] : {};
  const commandEntries = Object.entries(isRecord(commands) ? commands : {});
  const jobEntries = (Array.isArray(jobs) ? jobs : []).map((job) => [job?.name ?? job?.run, job]);
  const all = [...commandEntries, ...jobEntries];
  return all.find(([, job]) => isRecord(job) && callsUs(String(job.run)))?.[0];
}

/** TOML or YAML that is not valid counts as empty. */
function parseConfig(file: string, text: string): Record<string, unknown> {
  if (file.endsWith(".toml")) return parseToml(text) ?? {};
  const source = { path: file, text };
  if (!isJson(file) && !isValidYaml(text)) return {};
  const data = isJson(file) ? readJsonValue(source) : readYamlTree(source).value;
  return isRecord(data) ? data : {};
}

function isJson(file: string): boolean {
  return /\.jsonc?$/.test(file);
}
