/** The script in package.json that turns husky on in each clone. */

import { posix } from "node:path";
import type { Setup } from "../hook-manager.ts";
import { manifestOf, packageScripts, usesNewYarn } from "../packages.ts";

const SCRIPTS = ["prepare", "postinstall"];

/** The name of the script that starts husky, or that is to start it. */
export function starterScript(setup: Setup): string {
  const own = SCRIPTS.find((name) => /\bhusky\b/.test(scriptOf(setup, name)));
  const { name, version, private: isPrivate } = setup.workspace.readJson(manifestOf(setup));
  // Yarn 2 and later run no prepare, and a postinstall that is published runs for every user.
  const isUnpublished = isPrivate || !name || !version;
  return own ?? (usesNewYarn(setup) && isUnpublished ? "postinstall" : "prepare");
}

/** Adds `command`, which starts husky from the root, to the script. */
export function addStarter(setup: Setup, command: readonly string[]): void {
  const name = starterScript(setup);
  const rest = withoutOurCommand(setup, command) ?? scriptOf(setup, name);
  const todo = "Yarn does not run `prepare`, so each clone runs `yarn prepare` once.";
  if (name === "prepare" && usesNewYarn(setup)) setup.workspace.todos.push(todo);
  if (/\bhusky\b/.test(rest)) return;
  // The script must pass where development dependencies are not installed. cmd.exe has no `true`.
  const optional = `${commandForPackage(setup, command)} || exit 0`;
  setScript(setup, name, rest ? `${rest} && (${optional})` : optional);
  setup.added.add("prepare");
}

/** Removes `command` from the script if `init` added it, and returns whether `init` did. */
export function removeStarter(setup: Setup, command: readonly string[]): boolean {
  const rest = withoutOurCommand(setup, command);
  if (rest === undefined) return false;
  setScript(setup, starterScript(setup), rest);
  return true;
}

/** The script without our command, if `init` added it here. Early releases wrote no `exit 0`. */
function withoutOurCommand(setup: Setup, command: readonly string[]): string | undefined {
  const [script, bare] = [scriptOf(setup, starterScript(setup)), commandForPackage(setup, command)];
  const own = [`(${bare} || exit 0)`, `${bare} || exit 0`, bare].find((it) => script.endsWith(it));
  if (!own || !setup.added.has("prepare")) return undefined;
  return script.slice(0, -own.length).replace(/ && $/, "");
}

function commandForPackage({ packageDir }: Setup, command: readonly string[]): string {
  const words = command.map((word) => (/^[\w./-]+$/.test(word) ? word : JSON.stringify(word)));
  const line = words.join(" ");
  return packageDir === "." ? line : `cd ${posix.relative(`/${packageDir}`, "/")} && ${line}`;
}

function scriptOf(setup: Setup, name: string): string {
  const script = packageScripts(setup)[name];
  return typeof script === "string" ? script.trim() : "";
}

/** An empty command removes the script, and also the key `scripts` if no other script is left. */
function setScript(setup: Setup, name: string, command: string): void {
  const isLast = !command && Object.keys(packageScripts(setup)).length === 1;
  const keys = isLast ? ["scripts"] : ["scripts", name];
  setup.workspace.editJson(manifestOf(setup), keys, command || undefined);
}
