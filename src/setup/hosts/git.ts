import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unique } from "../../collections.ts";
import { UserError } from "../../errors.ts";
import { pathInside } from "../../files/paths.ts";
import { readIfPossible } from "../../files/read.ts";
import { PACKAGE_KEY } from "../../hook/driver-setup.ts";
import { HOOKS, type HookName } from "../../hook/names.ts";
import { PACKAGE_DIR } from "../../package.ts";
import { hasBlock } from "../blocks.ts";
import { type Host, RUN_INIT, type Scripts, type Setup } from "../host.ts";
import { addToScript, callsUs, gitScript, RUNNER, removeBlocks, SHEBANG } from "../scripts.ts";

// No dot in it: Node would take what follows for an unknown file type.
const KEPT_SUFFIX = "-before-md-authors";
const SHELL_SHEBANG = /^#!.*[/ ](?:ba|da|k|z)?sh\b/;

const scripts: Scripts = {
  read: gitScript,
  command: (_setup, hook) => plainCommand(hook),
  add: addCommands,
  diagnose(setup, hook) {
    const isThere = setup.workspace.exists(join(setup.hooksDir, RUNNER));
    if (isThere || !gitScript(setup, hook).includes(RUNNER)) return { reached: true };
    return { reached: true, problem: { why: `lacks ${RUNNER}`, fix: RUN_INIT } };
  },
};

export const git: Host = {
  name: "git",
  label: "plain git",
  reminder: "plain git hooks are not cloned: each clone runs `md-authors-hook init` once.",
  scripts,
  detect: () => "declared",
  install(setup) {
    const owner = setup.hosts.find((host) => host.scripts && host.detect(setup) === "running");
    if (owner) {
      const cause = `${owner.name} runs this clone's hooks, and would overwrite plain ones.`;
      throw new UserError(cause, { hint: `Use --manager ${owner.name}.` });
    }
    addCommands(setup, Object.fromEntries(HOOKS.map((hook) => [hook, plainCommand(hook)])));
  },
  uninstall(setup) {
    const usual = join(setup.workspace.repo.commonDir, "hooks");
    for (const folder of unique([setup.hooksDir, usual])) removeFrom(setup, folder);
  },
  diagnose: (setup, hook) =>
    callsUs(gitScript(setup, hook)) ? scripts.diagnose(setup, hook) : undefined,
  bringsPackage: ({ registered }) => registered,
};

/** The line of hooks/NAME that hands over to the runner. */
function plainCommand(hook: HookName): string {
  return shipped(hook).trimEnd().split("\n").at(-1) ?? "";
}

function addCommands(setup: Setup, commands: Partial<Record<HookName, string>>): void {
  const { workspace, hooksDir } = setup;
  const { root, commonDir } = workspace.repo;
  const shared = [root, commonDir].every((folder) => pathInside(folder, hooksDir) === undefined);
  if (shared)
    workspace.notes.push(
      `${hooksDir} may serve other repositories too; our lines do nothing there.`,
    );
  workspace.write(join(hooksDir, RUNNER), shipped(RUNNER));

  for (const [hook, command] of Object.entries(commands)) {
    const file = join(hooksDir, hook);
    const lines = [
      shared ? `if git config ${PACKAGE_KEY} >/dev/null; then ${command}; fi` : command,
    ];
    const foreign = mustMove(file);
    if (foreign && workspace.exists(file + KEPT_SUFFIX)) {
      const cause = `${workspace.name(file)} has to move to ${hook}${KEPT_SUFFIX}, which exists already.`;
      throw new UserError(cause, { hint: "Remove the one that you no longer need." });
    }
    if (foreign) workspace.move(file, file + KEPT_SUFFIX);
    if (foreign || workspace.exists(file + KEPT_SUFFIX)) {
      lines.push(`if [ -x "$0${KEPT_SUFFIX}" ]; then exec "$0${KEPT_SUFFIX}" "$@"; fi`);
    }
    addToScript(workspace, file, lines, SHEBANG);
  }
}

function removeFrom({ workspace }: Setup, hooksDir: string): void {
  for (const file of HOOKS.map((hook) => join(hooksDir, hook))) {
    if (!readIfPossible(file)?.includes("md-authors-hook") || !hasBlock(workspace.read(file) ?? ""))
      continue;
    removeBlocks(workspace, file, SHEBANG);
    if (!workspace.exists(file + KEPT_SUFFIX)) continue;
    if (workspace.read(file) === undefined) workspace.move(file + KEPT_SUFFIX, file);
    else
      workspace.notes.push(
        `${workspace.name(file)} has lines of yours, and no longer runs ${workspace.name(file + KEPT_SUFFIX)}.`,
      );
  }
  workspace.write(join(hooksDir, RUNNER), undefined);
}

/**
 * A shell script takes our lines in place, so that it keeps its name, which some dispatch on.
 * Any other hook is moved aside and called from a new one.
 */
function mustMove(file: string): boolean {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return stats !== undefined;
  const runs = process.platform === "win32" || (stats.mode & 0o111) !== 0;
  const start = readIfPossible(file)?.toString("latin1", 0, 200) ?? "";
  return !runs || !SHELL_SHEBANG.test(start);
}

function shipped(name: string): string {
  return readFileSync(join(PACKAGE_DIR, "hooks", name), "utf8");
}
