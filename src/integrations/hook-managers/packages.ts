/** The project's package manager, and the tools that it has installed. */

import { dirname, join, posix } from "node:path";
import { isRecord, unique } from "../../util/collections.ts";
import { firstLine } from "../../util/errors.ts";
import { isOnPath, type ProgramResult, runProgram } from "../../util/programs.ts";
import type { Setup } from "./hook-manager.ts";

export function manifestOf({ packageDir }: Setup): string {
  return posix.join(packageDir, "package.json");
}

/** The `scripts` of package.json. */
export function packageScripts(setup: Setup): Record<string, unknown> {
  const { scripts } = setup.workspace.readJson(manifestOf(setup));
  return isRecord(scripts) ? scripts : {};
}

/** The path, from the root, of the first of these files that exists beside package.json. */
export function findInPackage(setup: Setup, names: readonly string[]): string | undefined {
  const paths = names.map((name) => posix.join(setup.packageDir, name));
  return paths.find((path) => setup.workspace.exists(path));
}

export function binDirOf({ packageDir }: Setup): string {
  return posix.join(packageDir, "node_modules/.bin");
}

/** The version range of a package among the dependencies in package.json. */
export function declaredRange(setup: Setup, name: string): string | undefined {
  const { dependencies, devDependencies } = setup.workspace.readJson(manifestOf(setup));
  const group = [devDependencies, dependencies].find((it) => isRecord(it) && name in it);
  return isRecord(group) ? String(group[name]) : undefined;
}

/** The root of a project that uses Yarn's Plug'n'Play, and so has no node_modules. */
export function pnpRoot(setup: Setup): string | undefined {
  return folderWith(setup, ".pnp.cjs");
}

/** Whether the project uses Yarn 2 or newer. */
export function usesNewYarn(setup: Setup): boolean {
  const folder = folderWith(setup, "yarn.lock");
  const lock = folder && setup.workspace.read(posix.join(folder, "yarn.lock"));
  return /^__metadata:/m.test(lock ?? "");
}

/** "npm", "pnpm" or "yarn", by the lock file. */
export function packageManager(setup: Setup): string {
  if (folderWith(setup, "pnpm-lock.yaml")) return "pnpm";
  return folderWith(setup, "yarn.lock") ? "yarn" : "npm";
}

/** The command that installs a tool in this project. */
export function installCommand(setup: Setup, name: string): string {
  const manager = packageManager(setup);
  if (declaredRange(setup, name) !== undefined) return `${manager} install`;
  return manager === "npm" ? `npm install --save-dev ${name}` : `${manager} add -D ${name}`;
}

/** The advice to run `command`, for which the tool `name` may first have to be installed. */
export function adviceToRun(setup: Setup, name: string, command: string): string {
  const first = isInstalled(setup, name) ? "" : `\`${installCommand(setup, name)}\`, then `;
  return `Run ${first}\`${command}\`.`;
}

/** How a user starts a tool of the project's, once it is installed. */
export function toolCommand(setup: Setup, name: string): string {
  if (!installedPackage(setup, name) && isOnPath(name)) return name;
  return pnpRoot(setup) ? `yarn ${name}` : `npx ${name}`;
}

/** The version of a package in node_modules, and the path of the script that is its command. */
export function installedPackage(
  setup: Setup,
  name: string,
): { version: string; script: string } | undefined {
  const folder = folderWith(setup, `node_modules/${name}/package.json`);
  if (folder === undefined) return undefined;
  // The path is absolute, since a package may be a link that leads out of the work tree.
  const file = join(setup.workspace.repo.root, folder, "node_modules", name, "package.json");
  const { version, bin } = setup.workspace.readJson(file);
  const script = join(dirname(file), String(isRecord(bin) ? bin[name] : bin));
  return { version: String(version), script };
}

export function isInstalled(setup: Setup, name: string): boolean {
  return isInPnp(setup, name) || installedPackage(setup, name) !== undefined || isOnPath(name);
}

function isInPnp(setup: Setup, name: string): boolean {
  return pnpRoot(setup) !== undefined && declaredRange(setup, name) !== undefined;
}

/** Runs a tool in `folder`, a path from the root. Returns `undefined` if it is not installed. */
export async function runTool(
  setup: Setup,
  [name = "", ...args]: readonly string[],
  folder = ".",
): Promise<ProgramResult | undefined> {
  const cwd = join(setup.workspace.repo.root, folder);
  const script = installedPackage(setup, name)?.script;
  if (script) return runProgram(process.execPath, [script, ...args], { cwd });
  if (isInPnp(setup, name)) return runProgram("yarn", [name, ...args], { cwd });
  return isOnPath(name) ? runProgram(name, args, { cwd }) : undefined;
}

/** Once the files are saved, runs a manager's own installer and notes how that went. */
export function queueInstaller(setup: Setup, command: readonly string[], folder = "."): void {
  const { notes, todos } = setup.workspace;
  const line = command.join(" ");
  setup.afterwards.push(async () => {
    const result = await runTool(setup, command, folder);
    if (result?.ok) notes.push(`ran \`${line}\`.`);
    else if (result) todos.push(`\`${line}\` failed: ${firstLine(result.stdout + result.stderr)}`);
  });
}

/** The folder of package.json, or else the root, if it has a file of this name. */
function folderWith({ workspace, packageDir }: Setup, name: string): string | undefined {
  return unique([packageDir, "."]).find((folder) => workspace.exists(posix.join(folder, name)));
}
