import { posix } from "node:path";
import { isRecord } from "../../collections.ts";
import { UserError } from "../../errors.ts";
import { PACKAGE_NAME } from "../../package.ts";
import { withBlock, withoutBlocks } from "../blocks.ts";
import type { Host, Setup } from "../host.ts";
import { editJson, readJson } from "../json.ts";
import { calls, callsUs, isInstalled, removeBlocks } from "../scripts.ts";
import { parseYaml } from "../yaml.ts";

const TASK = `${PACKAGE_NAME} hook pre-commit`;
const KEY = "lint-staged";
const INSTALL = "npm install --save-dev lint-staged";
const DATA_FILES = ["", ".json", ".yaml", ".yml"].map((ending) => `.lintstagedrc${ending}`);
const CODE_FILES = ["js", "mjs", "cjs", "ts", "mts", "cts"].flatMap((type) => [
  `lint-staged.config.${type}`,
  `.lintstagedrc.${type}`,
]);
// Each matches every file. Taking a free one leaves the user's own tasks as they are.
const GLOBS = ["*", "**", "**/*"];

/** It only runs tasks: another manager's script starts it, and runs our post-merge. */
export const lintStaged: Host = {
  name: KEY,
  detect: (setup) => (hasTask(setup) ? "running" : undefined),
  install(setup) {
    addTask(setup);
    if (!isInstalled(setup, KEY))
      setup.workspace.notes.push(`lint-staged is not installed. Run: ${INSTALL}`);
    const scripts = setup.hosts.find((host) => host.scripts && host.detect(setup))?.scripts;
    const theirs = withoutBlocks(scripts?.read(setup, "pre-commit") ?? "");
    scripts?.add(setup, {
      ...(!startsLintStaged(setup, theirs) && { "pre-commit": startCommand(setup) }),
      "post-merge": scripts.command(setup, "post-merge"),
    });
  },
  uninstall: removeTask,
  diagnose(setup, hook) {
    if (hook !== "pre-commit" || !hasTask(setup)) return undefined;
    const starters = setup.hosts.flatMap(({ scripts }) =>
      scripts && startsLintStaged(setup, scripts.read(setup, hook))
        ? scripts.diagnose(setup, hook)
        : [],
    );
    const found = starters.find(({ reached }) => reached) ?? starters[0];
    if (!found || found.problem || isInstalled(setup, KEY)) return found;
    return { ...found, problem: { why: "finds no lint-staged", fix: `Run \`${INSTALL}\`.` } };
  },
};

function startCommand({ packageDir }: Setup): string {
  const bin = JSON.stringify(posix.join(packageDir, "node_modules/.bin"));
  const run = `if command -v node >/dev/null && command -v lint-staged >/dev/null; then lint-staged; else echo "${PACKAGE_NAME}: skipped, because Node or lint-staged is missing." >&2; fi`;
  return `(PATH=${bin}":$PATH"; ${run}) || exit`;
}

/** The file that configures lint-staged, from the root. */
function lintStagedFile({ workspace, packageDir }: Setup): string | undefined {
  const manifest = posix.join(packageDir, "package.json");
  if (KEY in readJson(workspace, manifest)) return manifest;
  return [...DATA_FILES, ...CODE_FILES]
    .map((name) => posix.join(packageDir, name))
    .find((file) => workspace.exists(file));
}

function addTask(setup: Setup): void {
  const { workspace, packageDir } = setup;
  const manifest = posix.join(packageDir, "package.json");
  const file =
    lintStagedFile(setup) ??
    (workspace.exists(manifest) ? manifest : posix.join(packageDir, ".lintstagedrc.json"));
  const text = workspace.read(file) ?? "{}";
  if (hasTask(setup)) return;
  const tasks = CODE_FILES.includes(posix.basename(file)) ? undefined : tasksIn(setup, file, text);
  const glob = tasks && GLOBS.find((candidate) => !(candidate in tasks));
  if (!glob) {
    throw new UserError(`${file} cannot be edited safely.`, {
      hint: `Add the task "*": "${TASK}" to it yourself, then run this again.`,
    });
  }
  if (isJson(text)) editJson(workspace, file, [...prefixFor(file), glob], TASK);
  else workspace.write(file, withBlock(text, [`"${glob}": ${TASK}`]));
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
  const tasks = tasksIn(setup, file, text);
  const glob = GLOBS.find((candidate) => tasks[candidate] === TASK);
  if (!glob) return;
  const prefix = prefixFor(file);
  if (Object.keys(tasks).length > 1) editJson(workspace, file, [...prefix, glob], undefined);
  else if (prefix.length > 0) editJson(workspace, file, prefix, undefined);
  else workspace.write(file, undefined);
}

function hasTask(setup: Setup): boolean {
  const file = lintStagedFile(setup);
  if (!file) return false;
  if (prefixFor(file).length === 0) return callsUs(setup.workspace.read(file) ?? "");
  return callsUs(JSON.stringify(readJson(setup.workspace, file)[KEY]));
}

/** Whether a hook script starts lint-staged, directly or through a script in package.json. */
function startsLintStaged({ workspace, packageDir }: Setup, script: string): boolean {
  const { scripts } = readJson(workspace, posix.join(packageDir, "package.json"));
  const names = Object.entries(isRecord(scripts) ? scripts : {})
    .filter(([, command]) => String(command).includes(KEY))
    .map(([name]) => name.replace(/[^\w]/g, "\\$&"));
  const runs = names.map((name) => `(?:run|yarn|pnpm|npm) ${name}(?!\\S)`);
  return calls(script, new RegExp([KEY, ...runs].join("|")));
}

function tasksIn({ workspace }: Setup, file: string, text: string): Record<string, unknown> {
  const data = isJson(text) ? readJson(workspace, file) : parseYaml(text).toJS();
  const tasks = prefixFor(file).length > 0 ? data[KEY] : data;
  return isRecord(tasks) ? tasks : {};
}

function prefixFor(file: string): string[] {
  return posix.basename(file) === "package.json" ? [KEY] : [];
}

function isJson(text: string): boolean {
  return text.trimStart().startsWith("{");
}
