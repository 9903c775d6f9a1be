import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { removeSetting } from "../../../git/settings.ts";
import { ifPossible, UserError } from "../../../util/errors.ts";
import { pathInside } from "../../../util/files/paths.ts";
import { readIfPossible } from "../../../util/files/read.ts";
import {
  type HookManager,
  notReached,
  type Scripts,
  type Setup,
  switchedOff,
} from "../hook-manager.ts";
import { HOOKS } from "../hook-names.ts";
import {
  adviceToRun,
  declaredRange,
  installedPackage,
  manifestOf,
  packageManager,
  runTool,
} from "../packages.ts";
import {
  addToScript,
  callsUs,
  END_OF_TRIAL,
  gitScript,
  headComments,
  hookBranches,
  removeBlocks,
} from "../scripts.ts";
import { diagnoseScript } from "../trial.ts";
import { addStarter, removeStarter, starterScript } from "./husky-starter.ts";

const NAME = "husky";
// Up to version 8, git runs the project's own scripts, which load husky themselves.
const OLD_HEAD = '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n\n';

const scripts: Scripts = {
  read: (setup, hook) => setup.workspace.read(posix.join(huskyDir(setup), hook)) ?? "",
  add: addCommands,
  diagnose(setup, hook) {
    if (!isComplete(setup) || !gitScript(setup, hook)) {
      const fix = adviceToRun(setup, NAME, `${packageManager(setup)} run ${starterScript(setup)}`);
      return notReached("is written, but husky is not on in this clone", fix);
    }
    if (process.env.HUSKY === "0") return switchedOff("HUSKY");
    // husky puts node_modules/.bin on PATH only since version 9.1.
    const extendsPath = readIfPossible(join(setup.hooksDir, "h"))?.includes("node_modules/.bin");
    const prefix = extendsPath ? 'PATH="node_modules/.bin:$PATH"\n' : "";
    return diagnoseScript(setup, hook, scripts.read(setup, hook), prefix);
  },
};

export const husky: HookManager = {
  name: NAME,
  reminder: "Teammates get the hooks when they install the dependencies.",
  folder: ".husky",
  scripts,
  // Version 4 writes its scripts into .git/hooks.
  generates: (script) => /\bhusky\b/i.test(headComments(script)),
  preamble: /^\. .*\/_\/husky\.sh/,
  ciVariables: { HUSKY: "0" },
  detect(setup) {
    if (activeDir(setup)) return "running";
    // We cannot install into version 4, so its scripts are treated like those of an unknown tool.
    const isDeclared = declaredRange(setup, NAME) !== undefined && !(majorVersion(setup) < 5);
    return isDeclared || setup.workspace.exists(huskyDir(setup)) ? "declared" : undefined;
  },
  install: (setup) => scripts.add(setup),
  uninstall,
  diagnose: (setup, hook) =>
    callsUs(scripts.read(setup, hook)) ? scripts.diagnose(setup, hook) : undefined,
};

/** The folder with the project's own hooks, from the root. */
function huskyDir(setup: Setup): string {
  const active = activeDir(setup);
  const inside = active && pathInside(setup.workspace.repo.root, active);
  return inside || posix.join(setup.packageDir, ".husky");
}

/** husky's folder, if `core.hooksPath` names that folder or the `_` folder inside it. */
function activeDir(setup: Setup): string | undefined {
  const dir = basename(setup.hooksDir) === "_" ? dirname(setup.hooksDir) : setup.hooksDir;
  return basename(dir) === ".husky" || isComplete(setup) ? dir : undefined;
}

/** Whether this clone has husky's own script: `_/h` since version 9, and `_/husky.sh` before. */
function isComplete({ hooksDir }: Setup): boolean {
  return existsSync(join(hooksDir, basename(hooksDir) === "_" ? "h" : "_/husky.sh"));
}

/** husky's major version, or NaN if it is unknown. */
function majorVersion(setup: Setup): number {
  const version = installedPackage(setup, NAME)?.version ?? declaredRange(setup, NAME) ?? "";
  return Number(/^(?:npm:husky@)?[\^~=v]*(\d+)/.exec(version)?.[1]);
}

/** The command that turns husky on, when it is run in the root. */
function huskyCommand(setup: Setup): string[] {
  const dir = huskyDir(setup);
  const command = majorVersion(setup) < 9 ? [NAME, "install"] : [NAME];
  return dir === ".husky" ? command : [...command, dir];
}

/** `husky init` is not used: it overwrites the `prepare` script and the pre-commit hook. */
function addCommands(setup: Setup, next?: string): void {
  const { workspace } = setup;
  if (workspace.read(manifestOf(setup)) === undefined) {
    const hint = "Run `npm init -y && npm install --save-dev husky`, or use --manager git.";
    throw new UserError("husky needs a package.json, and this project has none.", { hint });
  }
  const head = majorVersion(setup) < 9 || activeDir(setup) === setup.hooksDir ? OLD_HEAD : "";
  for (const hook of HOOKS) {
    // Each line ends in a comment, which swallows the CR if the file is checked out with CRLF.
    const withComment = (line: string): string => `${line.replace(/;$/, "")} #`;
    const lines = [...hookBranches(setup, hook).map(withComment), END_OF_TRIAL];
    if (next && hook === "pre-commit") lines.push(withComment(next));
    addToScript(setup, posix.join(huskyDir(setup), hook), lines, head);
  }
  addStarter(setup, huskyCommand(setup));
  if (!isComplete(setup)) setup.afterwards.push(() => activate(setup));
}

/** Also turns husky off, if `init` turned it on and no other hook is left. */
function uninstall(setup: Setup): void {
  const { workspace } = setup;
  const dir = huskyDir(setup);
  if (!workspace.exists(dir)) return;
  for (const hook of HOOKS) removeBlocks(workspace, posix.join(dir, hook), OLD_HEAD);

  // Hooks that were added since `init` need husky too.
  const entries = readdirSync(join(workspace.repo.root, dir), { withFileTypes: true });
  const inUse = entries.some(
    (entry) => entry.isFile() && workspace.read(posix.join(dir, entry.name)) !== undefined,
  );
  if (!inUse && removeStarter(setup, huskyCommand(setup)) && activeDir(setup))
    setup.afterwards.push(() => turnOff(setup));
}

async function turnOff(setup: Setup): Promise<void> {
  const { repo, notes } = setup.workspace;
  const dir = join(repo.root, huskyDir(setup));
  await removeSetting(repo, "core.hooksPath");
  rmSync(join(dir, "_"), { recursive: true, force: true });
  // The folder stays if it still has files of the user's.
  ifPossible(() => rmdirSync(dir));
  notes.push("turned husky off in this clone, as no hook is left for it.");
}

async function activate(setup: Setup): Promise<void> {
  const { workspace, hooksDir } = setup;
  const wasActive = activeDir(setup) !== undefined;
  const result = await runTool(setup, huskyCommand(setup));
  if (!result) return;
  if (!workspace.exists(posix.join(huskyDir(setup), "_"))) {
    workspace.todos.push(`husky did not start (${`${result.stdout}${result.stderr}`.trim()}).`);
    return;
  }
  workspace.notes.push("turned husky on in this clone.");
  if (wasActive || !existsSync(hooksDir)) return;
  const bypassed = readdirSync(hooksDir).filter((name) => !name.includes("."));
  const todo = `Git no longer runs ${bypassed.join(", ")} from ${workspace.displayPath(hooksDir)}. Move what you need to ${huskyDir(setup)}.`;
  if (bypassed.length > 0) workspace.todos.push(todo);
}
