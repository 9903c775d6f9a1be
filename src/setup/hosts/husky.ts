import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, posix } from "node:path";
import { isRecord } from "../../collections.ts";
import { UserError } from "../../errors.ts";
import { pathInside } from "../../files/paths.ts";
import { removeSetting } from "../../git/settings.ts";
import { HOOKS, type HookName } from "../../hook/names.ts";
import { PACKAGE_NAME } from "../../package.ts";
import { runProgram } from "../../programs.ts";
import type { Host, Scripts, Setup } from "../host.ts";
import { editJson, readJson } from "../json.ts";
import {
  addToScript,
  callsUs,
  gitScript,
  hookCommand,
  inDoubleQuotes,
  RUNNER,
  removeBlocks,
} from "../scripts.ts";

const scripts: Scripts = {
  read: (setup, hook) => setup.workspace.read(posix.join(huskyDir(setup), hook)) ?? "",
  command: huskyCommand,
  add: addCommands,
  diagnose(setup, hook) {
    if (!isHuskyActive(setup) || !gitScript(setup, hook)) {
      const why = "is wired, but husky is not on in this clone";
      return { reached: false, problem: { why, fix: "Run `npm install`." } };
    }
    if (process.env.HUSKY !== "0") return { reached: true };
    return { reached: true, problem: { why: "is switched off", fix: "Unset HUSKY." } };
  },
};

export const husky: Host = {
  name: "husky",
  folder: ".husky",
  scripts,
  detect(setup) {
    if (isHuskyActive(setup)) return "running";
    const { dependencies, devDependencies } = readJson(setup.workspace, manifestOf(setup));
    const declared = [dependencies, devDependencies].some(
      (group) => isRecord(group) && "husky" in group,
    );
    return declared || setup.workspace.exists(huskyDir(setup)) ? "declared" : undefined;
  },
  install: (setup) =>
    addCommands(setup, Object.fromEntries(HOOKS.map((hook) => [hook, huskyCommand(setup, hook)]))),
  uninstall,
  diagnose: (setup, hook) =>
    callsUs(scripts.read(setup, hook)) ? scripts.diagnose(setup, hook) : undefined,
};

/** The folder with the project's own hooks, from the root. Git runs those in its `_`. */
function huskyDir(setup: Setup): string {
  const active =
    isHuskyActive(setup) && pathInside(setup.workspace.repo.root, dirname(setup.hooksDir));
  return active || posix.join(setup.packageDir, ".husky");
}

function isHuskyActive({ hooksDir }: Setup): boolean {
  return (
    basename(hooksDir) === "_" &&
    (existsSync(join(hooksDir, "h")) || basename(dirname(hooksDir)) === ".husky")
  );
}

/** The package's own script has the gate. Installed anywhere else, the command is called. */
function huskyCommand({ packageDir }: Setup, hook: HookName): string {
  const modules = posix.join(packageDir, "node_modules");
  const runner = `"${inDoubleQuotes(modules)}/${PACKAGE_NAME}/hooks/${RUNNER}"`;
  const direct = hookCommand(hook, packageDir === "." ? undefined : `${modules}/.bin`);
  return `if [ -f ${runner} ]; then\n  sh ${runner} ${hook}\nelse\n  ${direct}\nfi`;
}

/** `husky init` is not used: it overwrites the `prepare` script and the pre-commit hook. */
function addCommands(setup: Setup, commands: Partial<Record<HookName, string>>): void {
  const { workspace } = setup;
  const manifest = manifestOf(setup);
  if (workspace.read(manifest) === undefined) {
    throw new UserError("husky needs a package.json, and this project has none.", {
      hint: "Run `npm init -y && npm install --save-dev husky`, or use --manager git.",
    });
  }
  for (const [hook, command] of Object.entries(commands)) {
    addToScript(workspace, posix.join(huskyDir(setup), hook), command.split("\n"), "");
  }
  const prepare = prepareScript(setup);
  if (!/\bhusky\b/.test(prepare)) {
    const script = [prepare, prepareCommand(setup)].filter(Boolean).join(" && ");
    editJson(workspace, manifest, ["scripts", "prepare"], script);
    setup.added.add("prepare");
  }
  if (!isHuskyActive(setup) || !existsSync(join(setup.hooksDir, "h")))
    setup.afterwards.push(() => activate(setup));
}

/** Takes husky itself out too, if `init` brought it in and no hook is left. */
function uninstall(setup: Setup): void {
  const { workspace } = setup;
  const dir = huskyDir(setup);
  if (!workspace.exists(dir)) return;
  for (const hook of HOOKS) removeBlocks(workspace, posix.join(dir, hook));

  // Hooks that were added since `init` need husky too.
  const entries = readdirSync(join(workspace.repo.root, dir), { withFileTypes: true });
  const inUse = entries.some(
    (entry) => entry.isFile() && workspace.read(posix.join(dir, entry.name)) !== undefined,
  );
  const [prepare, command] = [prepareScript(setup), prepareCommand(setup)];
  if (inUse || !setup.added.has("prepare") || !prepare.endsWith(command)) return;
  const rest = prepare.slice(0, -command.length).replace(/ && $/, "");
  const manifest = manifestOf(setup);
  const alone = !rest && Object.keys(readJson(workspace, manifest).scripts as object).length === 1;
  editJson(workspace, manifest, alone ? ["scripts"] : ["scripts", "prepare"], rest || undefined);
  if (isHuskyActive(setup)) setup.afterwards.push(() => turnOff(setup));
}

async function turnOff({ workspace, hooksDir }: Setup): Promise<void> {
  await removeSetting(workspace.repo, "core.hooksPath");
  rmSync(hooksDir, { recursive: true, force: true });
  try {
    rmdirSync(dirname(hooksDir));
  } catch {
    // Something of the user's is in it.
  }
  workspace.notes.push("turned husky off in this clone, as no hook is left for it.");
}

async function activate(setup: Setup): Promise<void> {
  const { notes, repo } = setup.workspace;
  let bin: string;
  try {
    const main = createRequire(join(repo.root, manifestOf(setup))).resolve("husky");
    bin = join(dirname(main), "bin.js");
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
  const { scripts: all } = readJson(setup.workspace, manifestOf(setup));
  return isRecord(all) && typeof all.prepare === "string" ? all.prepare.trim() : "";
}

function prepareCommand(setup: Setup): string {
  const [dir, { packageDir }] = [huskyDir(setup), setup];
  const command =
    dir === ".husky" ? "husky" : `husky ${/^[\w./-]+$/.test(dir) ? dir : JSON.stringify(dir)}`;
  return packageDir === "." ? command : `cd ${posix.relative(`/${packageDir}`, "/")} && ${command}`;
}
