import { join, posix } from "node:path";
import { UserError } from "../errors.ts";
import { ATTRIBUTES_FILE, LOCK_FILE } from "../files/names.ts";
import { readIfPossible } from "../files/read.ts";
import { writeSetting } from "../git/settings.ts";
import { DRIVER_NAME, registerDriver } from "../hook/driver-setup.ts";
import { openProject } from "../lists/project.ts";
import type { FileResult } from "../lists/result.ts";
import { survey, writeLists } from "../lists/update.ts";
import { PACKAGE_NAME } from "../package.ts";
import type { Reporter } from "../reporter.ts";
import { setBlock, withoutBlocks } from "./blocks.ts";
import { prepareLists } from "./first-list.ts";
import { isInstalled, type Setup } from "./host.ts";
import { plainCommand, wirePlainGit } from "./hosts/git.ts";
import { huskyCommand, huskyDir, isHuskyActive, usesHusky, wireHusky } from "./hosts/husky.ts";
import { addLintStagedTask, hasTask, startsLintStaged } from "./hosts/lint-staged.ts";
import { FRAMEWORK_FILE, type HookSource, wireFramework } from "./hosts/pre-commit.ts";
import { ADDED_KEY, openSetup } from "./open.ts";
import type { Step } from "./workspace.ts";

export const MANAGERS = ["husky", "lint-staged", "pre-commit", "git"] as const;
export type Manager = (typeof MANAGERS)[number];

export interface InitOptions {
  cwd: string;
  file: string | undefined;
  manager: Manager | undefined;
  source: HookSource | undefined;
  reporter: Reporter;
}

export interface InitResult {
  manager: Manager;
  steps: Step[];
  files: FileResult[];
  notes: string[];
}

/** Sets up configuration, list, merge driver and hooks. It asks no forge, and is safe to repeat. */
export async function init(options: InitOptions): Promise<InitResult> {
  const { cwd, reporter } = options;
  const before = await openProject({ cwd, reporter });
  const setup = await openSetup(before.repo, cwd);
  const { workspace } = setup;
  const manager = options.manager ?? (options.source ? "pre-commit" : chooseManager(setup));

  const paths = prepareLists(workspace, before, options);
  const attributes = [
    ...paths.map((path) => `${attributePattern(path)} merge=${DRIVER_NAME}`),
    `/${LOCK_FILE} merge=union`,
  ];
  workspace.write(ATTRIBUTES_FILE, setBlock(workspace.read(ATTRIBUTES_FILE) ?? "", attributes));
  wire(setup, manager, options.source);
  const steps = workspace.save();

  await registerDriver(before.repo);
  for (const action of setup.afterwards) await action();
  if (setup.added.size > 0) await writeSetting(before.repo, ADDED_KEY, [...setup.added].join(" "));
  if (manager !== "git" && !options.source && !isInstalled(setup, PACKAGE_NAME)) {
    workspace.notes.push(
      `the hooks will not find ${PACKAGE_NAME}. Install it in this project, or globally.`,
    );
  }

  const project = await openProject({ cwd, reporter });
  const { files } = writeLists(project, { ...(await survey(project)), fresh: new Map() });
  return { manager, steps, files, notes: workspace.notes };
}

function chooseManager(setup: Setup): Manager {
  if (hasTask(setup)) return "lint-staged";
  if (isHuskyActive(setup)) return "husky";
  if (setup.workspace.exists(FRAMEWORK_FILE)) return "pre-commit";
  return usesHusky(setup) ? "husky" : "git";
}

function wire(setup: Setup, manager: Manager, source: HookSource | undefined): void {
  if (manager === "pre-commit") {
    wireFramework(setup, source);
    return;
  }
  if (manager === "git" && isHuskyActive(setup)) {
    throw new UserError("husky runs this clone's hooks, and would overwrite plain ones.", {
      hint: "Use --manager husky.",
    });
  }
  const viaHusky = manager === "husky" || (manager === "lint-staged" && usesHusky(setup));
  const command = viaHusky ? huskyCommand.bind(undefined, setup) : plainCommand;
  const first =
    manager === "lint-staged" ? lintStagedCommand(setup, viaHusky) : command("pre-commit");
  const commands = { ...(first && { "pre-commit": first }), "post-merge": command("post-merge") };
  (viaHusky ? wireHusky : wirePlainGit)(setup, commands);
}

/** Adds our task, and gives the line that starts lint-staged unless a hook has one. */
function lintStagedCommand(setup: Setup, viaHusky: boolean): string | undefined {
  const { workspace, packageDir, hooksDir } = setup;
  addLintStagedTask(setup);
  if (!isInstalled(setup, "lint-staged"))
    workspace.notes.push("lint-staged is not installed. Run: npm install --save-dev lint-staged");
  const script = viaHusky
    ? workspace.read(posix.join(huskyDir(setup), "pre-commit"))
    : readIfPossible(join(hooksDir, "pre-commit"))?.toString();
  if (startsLintStaged(setup, withoutBlocks(script ?? ""))) return undefined;
  const bin = JSON.stringify(posix.join(packageDir, "node_modules/.bin"));
  const run = `if command -v node >/dev/null && command -v lint-staged >/dev/null; then lint-staged; else echo "${PACKAGE_NAME}: skipped, because Node or lint-staged is missing." >&2; fi`;
  return `(PATH=${bin}":$PATH"; ${run}) || exit`;
}

/** Globs in a path are escaped, and a path with spaces is quoted. */
function attributePattern(path: string): string {
  const pattern = `/${path.replace(/[\\*?[]/g, "\\$&")}`;
  return /[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern;
}
