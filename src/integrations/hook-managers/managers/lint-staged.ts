import { isAbsolute, posix } from "node:path";
import { parentProcesses } from "../../../git/parent-processes.ts";
import { readYamlTree } from "../../../syntax/yaml-read.ts";
import { isRecord } from "../../../util/collections.ts";
import { PACKAGE_NAME } from "../../../util/package.ts";
import { shellWord } from "../../../util/text/shell.ts";
import { firstBlock, withoutBlocks } from "../../../workspace/marked-lines.ts";
import {
  broken,
  detectManager,
  type HookManager,
  RUN_INIT,
  type Scripts,
  type Setup,
} from "../hook-manager.ts";
import {
  binDirOf,
  findInPackage,
  installCommand,
  isInstalled,
  manifestOf,
  packageScripts,
  pnpRoot,
} from "../packages.ts";
import { calls, callsUs, removeBlocks } from "../scripts.ts";

const TASK = `${PACKAGE_NAME} hook pre-commit`;
const KEY = "lint-staged";
const DATA_FILES = ["", ".json", ".yaml", ".yml"].map((ending) => `.lintstagedrc${ending}`);
const CODE_FILES = ["js", "mjs", "cjs", "ts", "mts", "cts"].flatMap((type) => [
  `lint-staged.config.${type}`,
  `.lintstagedrc.${type}`,
]);
// Earlier releases gave our task the first of these globs that the project did not use.
const GLOBS = ["*", "**", "**/*"];
// The name alone would also match a folder in the path of our own command.
const START_LINE = /\b(?:then|yarn) lint-staged[; ]/;

/**
 * Our line goes into the hook script, ahead of lint-staged. As a task, we would miss commits in a
 * package with its own configuration, and could not update a file with unstaged changes. Earlier
 * releases added such a task, which still works.
 */
export const lintStaged: HookManager = {
  name: KEY,
  startLine: START_LINE,
  runtime: {
    // A task gets the staged files, unless a function in the configuration has made its command.
    seemsToRunUs: (args) => args.some(isAbsolute) || parentProcesses().commands.some(isLintStaged),
    hidesUnstaged: {
      stashMessage: "lint-staged automatic backup",
      isStashOptional: true,
      // lint-staged has staged whole files since version 17.6.
      stagesWholeFiles: true,
      advice: "`md-authors-hook init` sets the hook up in a way that avoids this.",
    },
  },
  detect: (setup) => (hasOurTask(setup) || scriptsWithStartLine(setup) ? "running" : undefined),
  install(setup) {
    const others = setup.managers.filter(({ name }) => name !== KEY);
    const manager = detectManager(setup, others);
    const script = manager?.scripts?.read(setup, "pre-commit") ?? "";
    const isStarted = startsLintStaged(setup, withoutBlocks(script));
    const hasOtherTasks = hasProjectTasks(setup);
    // Without any task, lint-staged would fail every commit.
    if (hasOtherTasks || (manager?.scripts && !isStarted)) removeTask(setup);
    if (manager?.scripts)
      manager.scripts.add(setup, hasOtherTasks && !isStarted ? startCommand(setup) : undefined);
    else manager?.install(setup, undefined);
  },
  uninstall: removeTask,
  diagnose(setup, hook) {
    if (hook !== "pre-commit") return undefined;
    const starter = scriptsWithStartLine(setup);
    if (starter && callsUs(starter.read(setup, hook))) return starter.diagnose(setup, hook);
    const isInHook = setup.managers.some((it) => it.name !== KEY && it.diagnose(setup, hook));
    if (!hasOurTask(setup) || isInHook) return undefined;
    const starters = setup.managers.flatMap(({ scripts }) =>
      scripts && startsLintStaged(setup, scripts.read(setup, hook))
        ? scripts.diagnose(setup, hook)
        : [],
    );
    const found = starters.find(({ reached }) => reached) ?? starters[0];
    if (!found || found.problem) return found;
    if (!isInstalled(setup, KEY))
      return broken("finds no lint-staged", `Run \`${installCommand(setup, KEY)}\`.`);
    // lint-staged cannot run one task alone, so there is no trial, and `doctor` calls us by name.
    const why = "runs as a task of lint-staged, which misses some commits";
    return { reached: true, problem: { why, fix: RUN_INIT, isAdvice: true } };
  },
};

/** The scripts of the manager in whose pre-commit hook our block starts lint-staged. */
function scriptsWithStartLine(setup: Setup): Scripts | undefined {
  const all = setup.managers.flatMap(({ scripts }) => scripts ?? []);
  return all.find((scripts) => {
    const { inside = [] } = firstBlock(scripts.read(setup, "pre-commit")) ?? {};
    return inside.some((line) => START_LINE.test(line));
  });
}

function isLintStaged(command: readonly string[]): boolean {
  return command.some((word) => /(?:^|\/)lint-staged(?:\.js)?$/.test(word));
}

function hasProjectTasks(setup: Setup): boolean {
  const file = lintStagedFile(setup);
  if (!file || CODE_FILES.includes(posix.basename(file))) return file !== undefined;
  return Object.values(tasksIn(setup, file)).some((task) => task !== TASK);
}

function startCommand(setup: Setup): string {
  if (pnpRoot(setup)) return `yarn ${KEY} || exit`;
  const bin = shellWord(binDirOf(setup));
  const run = `if command -v node >/dev/null && command -v lint-staged >/dev/null; then lint-staged; else echo "${PACKAGE_NAME}: skipped, because Node or lint-staged is missing." >&2; fi`;
  return `(PATH=${bin}:$PATH; ${run}) || exit`;
}

/** The file that configures lint-staged, from the root. */
function lintStagedFile(setup: Setup): string | undefined {
  if (KEY in setup.workspace.readJson(manifestOf(setup))) return manifestOf(setup);
  return findInPackage(setup, [...DATA_FILES, ...CODE_FILES]);
}

function removeTask(setup: Setup): void {
  const { workspace } = setup;
  const file = lintStagedFile(setup);
  const text = file && workspace.read(file);
  if (!file || !text || CODE_FILES.includes(posix.basename(file))) return;
  if (!isJson(text)) {
    removeBlocks(workspace, file);
    return;
  }
  const tasks = tasksIn(setup, file);
  const glob = GLOBS.find((candidate) => tasks[candidate] === TASK);
  if (!glob) return;
  const prefix = keysToTasks(file);
  if (Object.keys(tasks).length > 1) workspace.editJson(file, [...prefix, glob], undefined);
  else if (prefix.length > 0) workspace.editJson(file, prefix, undefined);
  else workspace.write(file, undefined);
}

function hasOurTask(setup: Setup): boolean {
  const file = lintStagedFile(setup);
  if (!file) return false;
  if (keysToTasks(file).length === 0) return callsUs(setup.workspace.read(file) ?? "");
  return callsUs(JSON.stringify(setup.workspace.readJson(file)[KEY]));
}

/** Whether a hook script starts lint-staged, directly or through a script in package.json. */
function startsLintStaged(setup: Setup, script: string): boolean {
  const names = Object.entries(packageScripts(setup))
    .filter(([, command]) => String(command).includes(KEY))
    .map(([name]) => name.replace(/[^\w]/g, "\\$&"));
  const runs = names.map((name) => `(?:run|yarn|pnpm|npm) ${name}(?!\\S)`);
  return calls(script, new RegExp([KEY, ...runs].join("|")));
}

function tasksIn({ workspace }: Setup, file: string): Record<string, unknown> {
  const text = workspace.read(file) ?? "";
  const data = isJson(text) ? workspace.readJson(file) : readYamlTree({ path: file, text }).value;
  const tasks = keysToTasks(file).length > 0 && isRecord(data) ? data[KEY] : data;
  return isRecord(tasks) ? tasks : {};
}

function keysToTasks(file: string): string[] {
  return posix.basename(file) === "package.json" ? [KEY] : [];
}

function isJson(text: string): boolean {
  return text.trimStart().startsWith("{");
}
