import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, posix } from "node:path";
import { isRecord } from "../../collections.ts";
import { UserError } from "../../errors.ts";
import { pathInside } from "../../files/paths.ts";
import { runProgram } from "../../programs.ts";
import { HOOKS, type HookName, hookCommand, type Setup } from "../host.ts";
import { editJson, readJson } from "../json.ts";
import { addToScript, removeBlocks } from "../scripts.ts";

/** The folder with the project's own hooks, from the root. Git runs those in its `_`. */
export function huskyDir(setup: Setup): string {
  const active =
    isHuskyActive(setup) && pathInside(setup.workspace.repo.root, dirname(setup.hooksDir));
  return active || posix.join(setup.packageDir, ".husky");
}

export function isHuskyActive({ hooksDir }: Setup): boolean {
  return (
    basename(hooksDir) === "_" &&
    (existsSync(join(hooksDir, "h")) || basename(dirname(hooksDir)) === ".husky")
  );
}

export function usesHusky(setup: Setup): boolean {
  const { dependencies, devDependencies } = readJson(setup.workspace, manifestOf(setup));
  const declared = [dependencies, devDependencies].some(
    (group) => isRecord(group) && "husky" in group,
  );
  return declared || isHuskyActive(setup) || setup.workspace.exists(huskyDir(setup));
}

export function huskyCommand({ packageDir }: Setup, hook: HookName): string {
  return hookCommand(hook, packageDir === "." ? undefined : `${packageDir}/node_modules/.bin`);
}

/** `husky init` is not used: it overwrites the `prepare` script and the pre-commit hook. */
export function wireHusky(setup: Setup, commands: Partial<Record<HookName, string>>): void {
  const { workspace } = setup;
  const manifest = manifestOf(setup);
  if (workspace.read(manifest) === undefined) {
    throw new UserError("husky needs a package.json, and this project has none.", {
      hint: "Run `npm init -y && npm install --save-dev husky`, or use --manager git.",
    });
  }
  for (const [hook, command] of Object.entries(commands)) {
    addToScript(workspace, posix.join(huskyDir(setup), hook), [command], "");
  }
  const prepare = prepareScript(setup);
  if (!/\bhusky\b/.test(prepare)) {
    editJson(
      workspace,
      manifest,
      ["scripts", "prepare"],
      [prepare, prepareCommand(setup)].filter(Boolean).join(" && "),
    );
    setup.added.add("prepare");
  }
  if (!isHuskyActive(setup) || !existsSync(join(setup.hooksDir, "h")))
    setup.afterwards.push(() => activate(setup));
}

/** Returns whether husky itself, which `init` brought in, is no longer needed. */
export function unwireHusky(setup: Setup): boolean {
  const { workspace } = setup;
  const dir = huskyDir(setup);
  if (!workspace.exists(dir)) return false;
  for (const hook of HOOKS) removeBlocks(workspace, posix.join(dir, hook));

  // Hooks that were added since `init` need husky too.
  const entries = readdirSync(join(workspace.repo.root, dir), { withFileTypes: true });
  const inUse = entries.some(
    (entry) => entry.isFile() && workspace.read(posix.join(dir, entry.name)) !== undefined,
  );
  const [prepare, command] = [prepareScript(setup), prepareCommand(setup)];
  if (inUse || !setup.added.has("prepare") || !prepare.endsWith(command)) return false;
  const rest = prepare.slice(0, -command.length).replace(/ && $/, "");
  const { scripts } = readJson(workspace, manifestOf(setup));
  const alone = !rest && Object.keys(scripts as object).length === 1;
  editJson(
    workspace,
    manifestOf(setup),
    alone ? ["scripts"] : ["scripts", "prepare"],
    rest || undefined,
  );
  return true;
}

async function activate(setup: Setup): Promise<void> {
  const { notes, repo } = setup.workspace;
  let bin: string;
  try {
    bin = join(
      dirname(createRequire(join(repo.root, manifestOf(setup))).resolve("husky")),
      "bin.js",
    );
  } catch {
    notes.push(
      "husky is not installed, so no hook runs yet. Run: npm install --save-dev husky && npm run prepare",
    );
    return;
  }
  const { stdout, stderr } = await runProgram(process.execPath, [bin, huskyDir(setup)], {
    cwd: repo.root,
  });
  const complaint = `${stdout}${stderr}`.trim();
  notes.push(
    complaint
      ? `husky did not start (${complaint}). Run: npm run prepare`
      : "turned husky on in this clone.",
  );
  const bypassed = existsSync(setup.hooksDir)
    ? readdirSync(setup.hooksDir).filter((name) => !name.includes("."))
    : [];
  if (complaint || isHuskyActive(setup) || bypassed.length === 0) return;
  notes.push(
    `git no longer runs ${bypassed.join(", ")} from ${setup.workspace.name(setup.hooksDir)}. Move what you need to ${huskyDir(setup)}.`,
  );
}

function manifestOf({ packageDir }: Setup): string {
  return posix.join(packageDir, "package.json");
}

function prepareScript(setup: Setup): string {
  const { scripts } = readJson(setup.workspace, manifestOf(setup));
  return isRecord(scripts) && typeof scripts.prepare === "string" ? scripts.prepare.trim() : "";
}

function prepareCommand(setup: Setup): string {
  const [dir, { packageDir }] = [huskyDir(setup), setup];
  const husky =
    dir === ".husky" ? "husky" : `husky ${/^[\w./-]+$/.test(dir) ? dir : JSON.stringify(dir)}`;
  return packageDir === "." ? husky : `cd ${posix.relative(`/${packageDir}`, "/")} && ${husky}`;
}
