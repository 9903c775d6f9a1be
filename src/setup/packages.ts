/** The project's package manager, and the tools that it has installed. */

import { dirname, join, posix } from "node:path";
import { isRecord, unique } from "../collections.ts";
import { firstLine } from "../errors.ts";
import { isOnPath, type ProgramResult, runProgram } from "../programs.ts";
import type { Setup } from "./host.ts";

export function manifestOf({ packageDir }: Setup): string {
  return posix.join(packageDir, "package.json");
}

export function binDirOf({ packageDir }: Setup): string {
  return posix.join(packageDir, "node_modules/.bin");
}

/** The version range under which package.json has a package. */
export function declaredRange(setup: Setup, name: string): string | undefined {
  const { dependencies, devDependencies } = setup.workspace.readJson(manifestOf(setup));
  const group = [devDependencies, dependencies].find((it) => isRecord(it) && name in it);
  return isRecord(group) ? String(group[name]) : undefined;
}

/** The folder of Yarn's Plug'n'Play, under which there is no node_modules. */
export function pnpRoot(setup: Setup): string | undefined {
  return folderWith(setup, ".pnp.cjs");
}

/** Yarn 2 or newer. */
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

/** What to run so that a tool is there. */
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

/** Its package.json in node_modules, and the script of its command. */
export function installedPackage(
  setup: Setup,
  name: string,
): { version: string; script: string } | undefined {
  const folder = folderWith(setup, `node_modules/${name}/package.json`);
  if (folder === undefined) return undefined;
  // By its absolute path, since a package may be a link that leads out of the work tree.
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

/** Runs a tool in `folder`, from the root; `undefined` if it is not installed. */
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

/** Runs a manager's own installer, and notes how that went. */
export async function runInstaller(
  setup: Setup,
  command: readonly string[],
  folder = ".",
): Promise<void> {
  const result = await runTool(setup, command, folder);
  if (!result) return;
  const said = firstLine(`${result.stdout}${result.stderr}`);
  const line = command.join(" ");
  if (result.ok) setup.workspace.notes.push(`ran \`${line}\`.`);
  else setup.workspace.todos.push(`\`${line}\` failed: ${said}`);
}

function folderWith({ workspace, packageDir }: Setup, name: string): string | undefined {
  return unique([packageDir, "."]).find((folder) => workspace.exists(posix.join(folder, name)));
}
