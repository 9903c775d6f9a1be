import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../../util/errors.ts";
import { readIfPossible } from "../../../util/files/read.ts";
import { PACKAGE_DIR } from "../../../util/package.ts";
import { hasBlock } from "../../../workspace/marked-lines.ts";
import { broken, type HookManager, RUN_INIT, type Scripts, type Setup } from "../hook-manager.ts";
import { HOOKS, type HookName, PACKAGE_KEY } from "../hook-names.ts";
import {
  addToScript,
  callsUs,
  END_OF_TRIAL,
  gitScript,
  isGenerated,
  KEPT_SUFFIX,
  RUNNER,
  removeBlocks,
  SHEBANG,
} from "../scripts.ts";
import {
  hasJoined,
  isSharedFolder,
  joinSharedFolder,
  leaveSharedFolder,
} from "../shared-folder.ts";
import { diagnoseScript } from "../trial.ts";

const SHELL_SHEBANG = /^#!.*[/ ](?:ba|da|k|z)?sh\b/;

const scripts: Scripts = {
  read: gitScript,
  add: (setup, next) => addPlainHooks(setup, HOOKS, next),
  diagnose(setup, hook) {
    const script = gitScript(setup, hook);
    if (script.includes(RUNNER) && !setup.workspace.exists(join(setup.hooksDir, RUNNER)))
      return broken(`lacks ${RUNNER}`, RUN_INIT);
    return diagnoseScript(setup, hook, script);
  },
};

export const plainGit: HookManager = {
  name: "git",
  label: "plain git",
  reminder: "Git does not clone hooks: teammates run `md-authors-hook init` once.",
  scripts,
  detect: () => "declared",
  install(setup) {
    const owner = setup.managers.find((it) => it.scripts && it.detect(setup) === "running");
    if (owner) {
      const cause = `${owner.name} runs this clone's hooks, and would overwrite plain ones.`;
      throw new UserError(cause, { hint: `Use --manager ${owner.name}.` });
    }
    scripts.add(setup);
  },
  uninstall(setup) {
    const usual = join(setup.workspace.repo.commonDir, "hooks");
    if (!isSharedFolder(setup) || leaveSharedFolder(setup)) removeFrom(setup, setup.hooksDir);
    if (usual !== setup.hooksDir) removeFrom(setup, usual);
  },
  diagnose(setup, hook) {
    const script = gitScript(setup, hook);
    const isForOtherClones =
      script.includes(`git config ${PACKAGE_KEY}`) && !setup.registered && !hasJoined(setup);
    return callsUs(script) && !isForOtherClones ? scripts.diagnose(setup, hook) : undefined;
  },
};

/** `next` is a further line for pre-commit. A script that another tool generates stays as it is. */
export function addPlainHooks(setup: Setup, hooks: readonly HookName[], next?: string): void {
  const { workspace, hooksDir } = setup;
  const shared = isSharedFolder(setup);
  const editable = hooks.filter((hook) => {
    const script = gitScript(setup, hook);
    return hasBlock(script) || !isGenerated(setup, script);
  });
  if (editable.length === 0) return;
  if (shared) joinSharedFolder(setup);
  workspace.write(join(hooksDir, RUNNER), readShippedScript(RUNNER));

  for (const hook of editable) {
    const file = join(hooksDir, hook);
    const guarded = (command: string): string =>
      shared ? `if git config ${PACKAGE_KEY} >/dev/null; then ${command}; fi` : command;
    // The last line of the script that we ship for this hook starts the runner.
    const runnerLine = readShippedScript(hook).trimEnd().split("\n").at(-1) ?? "";
    const lines = [guarded(runnerLine), END_OF_TRIAL];
    if (next && hook === "pre-commit") lines.push(guarded(next));
    const kept = file + KEPT_SUFFIX;
    const isMoved = mustMove(file);
    if (isMoved && workspace.exists(kept)) {
      const cause = `${workspace.displayPath(file)} has to move to ${hook}${KEPT_SUFFIX}, which exists already.`;
      throw new UserError(cause, { hint: "Remove the one that you no longer need." });
    }
    if (isMoved) workspace.move(file, kept);
    if (isMoved || workspace.exists(kept))
      lines.push(`if [ -x "$0${KEPT_SUFFIX}" ]; then exec "$0${KEPT_SUFFIX}" "$@"; fi`);
    addToScript(setup, file, lines, SHEBANG);
  }
}

function removeFrom({ workspace }: Setup, hooksDir: string): void {
  for (const file of HOOKS.map((hook) => join(hooksDir, hook))) {
    if (!readIfPossible(file)?.includes("md-authors-hook") || !hasBlock(workspace.read(file) ?? ""))
      continue;
    removeBlocks(workspace, file, SHEBANG);
    const kept = file + KEPT_SUFFIX;
    if (!workspace.exists(kept)) continue;
    const todo = `${workspace.displayPath(file)} has lines of yours, and no longer runs ${workspace.displayPath(kept)}.`;
    if (workspace.read(file) === undefined) workspace.move(kept, file);
    else workspace.todos.push(todo);
  }
  workspace.write(join(hooksDir, RUNNER), undefined);
}

/**
 * Our lines go into an existing shell script, since some scripts act on their own file name.
 * Any other kind of hook is moved aside, and a new script calls it.
 */
function mustMove(file: string): boolean {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return stats !== undefined;
  const runs = process.platform === "win32" || (stats.mode & 0o111) !== 0;
  const start = readIfPossible(file)?.toString("latin1", 0, 200) ?? "";
  return !runs || !SHELL_SHEBANG.test(start);
}

function readShippedScript(name: string): string {
  return readFileSync(join(PACKAGE_DIR, "hooks", name), "utf8");
}
