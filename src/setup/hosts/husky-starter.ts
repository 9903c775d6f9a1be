/** The script in package.json that turns husky on in each clone. */

import { posix } from "node:path";
import { isRecord } from "../../collections.ts";
import type { Setup } from "../host.ts";
import { manifestOf, usesNewYarn } from "../packages.ts";

const SCRIPTS = ["prepare", "postinstall"];

/** Its name. */
export function starterScript(setup: Setup): string {
  const own = SCRIPTS.find((name) => /\bhusky\b/.test(scriptOf(setup, name)));
  const { name, version, private: isPrivate } = setup.workspace.readJson(manifestOf(setup));
  // Yarn 2 and later run no prepare, and a postinstall that is published runs for every user.
  return (
    own ?? (usesNewYarn(setup) && (isPrivate || !name || !version) ? "postinstall" : "prepare")
  );
}

/** `command` starts husky from the root. */
export function addStarter(setup: Setup, command: readonly string[]): void {
  const name = starterScript(setup);
  const rest = withoutOurs(setup, command) ?? scriptOf(setup, name);
  if (name === "prepare" && usesNewYarn(setup))
    setup.workspace.todos.push(
      "Yarn does not run `prepare`, so each clone runs `yarn prepare` once.",
    );
  if (/\bhusky\b/.test(rest)) return;
  // Without development dependencies there is no husky. cmd.exe has no `true`.
  const optional = `${inPackage(setup, command)} || exit 0`;
  setup.workspace.editJson(
    manifestOf(setup),
    ["scripts", name],
    rest ? `${rest} && (${optional})` : optional,
  );
  setup.added.add("prepare");
}

/** Whether `init` had added it. */
export function removeStarter(setup: Setup, command: readonly string[]): boolean {
  const rest = withoutOurs(setup, command);
  if (rest === undefined) return false;
  const [{ workspace }, manifest] = [setup, manifestOf(setup)];
  const alone = !rest && Object.keys(workspace.readJson(manifest).scripts as object).length === 1;
  workspace.editJson(
    manifest,
    alone ? ["scripts"] : ["scripts", starterScript(setup)],
    rest || undefined,
  );
  return true;
}

/** What is left of the script, if `init` has added to it in this clone; at first that had no guard. */
function withoutOurs(setup: Setup, command: readonly string[]): string | undefined {
  const [script, bare] = [scriptOf(setup, starterScript(setup)), inPackage(setup, command)];
  const own = [`(${bare} || exit 0)`, `${bare} || exit 0`, bare].find((it) => script.endsWith(it));
  if (!own || !setup.added.has("prepare")) return undefined;
  return script.slice(0, -own.length).replace(/ && $/, "");
}

function inPackage({ packageDir }: Setup, command: readonly string[]): string {
  const line = command
    .map((word) => (/^[\w./-]+$/.test(word) ? word : JSON.stringify(word)))
    .join(" ");
  return packageDir === "." ? line : `cd ${posix.relative(`/${packageDir}`, "/")} && ${line}`;
}

function scriptOf(setup: Setup, name: string): string {
  const { scripts } = setup.workspace.readJson(manifestOf(setup));
  return isRecord(scripts) && typeof scripts[name] === "string" ? scripts[name].trim() : "";
}
