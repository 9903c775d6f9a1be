import { writeSetting } from "../../git/settings.ts";
import { registerDriver, wantsDriver, writeAttributes } from "../../hook/merge-driver/register.ts";
import { writeJob } from "../../integrations/ci/write.ts";
import {
  detectManager,
  type HookManager,
  type Setup,
} from "../../integrations/hook-managers/hook-manager.ts";
import { PLAIN_GIT } from "../../integrations/hook-managers/registry.ts";
import { type FileResult, resultOf } from "../../plan/result.ts";
import { warnAbout } from "../../plan/warnings.ts";
import { planLists, writeLists } from "../../plan/write.ts";
import { openProject, type Project } from "../../project/project.ts";
import { loadProjectState } from "../../project/state.ts";
import { ATTRIBUTES_FILE } from "../../util/files/paths.ts";
import type { SaveStep, Workspace } from "../../workspace/workspace.ts";
import { examineHooks, type Finding } from "../doctor/examine-hooks.ts";
import { ADDED_KEY, openSetup } from "../open-setup.ts";
import { describeFound, reasonsToReview } from "./adoption/messages.ts";
import { prepareLists } from "./adoption/prepare-lists.ts";
import { chooseBranch } from "./choose-branch.ts";
import { previewOf } from "./dry-run-diff.ts";
import type { InitOptions } from "./options.ts";

export interface InitResult extends Pick<Workspace, "notes" | "todos"> {
  manager: HookManager;
  /** Whether the project had not been set up before this run. */
  isFirstTime: boolean;
  /** Messages that describe the adopted lists, or say that there was no list to adopt. */
  found: string[];
  steps: SaveStep[];
  /** The lists that were written, or that were already current. */
  files: FileResult[];
  /** The results of a trial run of each hook. Absent in a dry run. */
  hooks?: Finding[];
  /** In a dry run, the diff of the files that belong in a commit. */
  diff?: string;
}

/** Sets up the configuration, lists, merge driver and hooks. Works offline; safe to repeat. */
export async function init(options: InitOptions): Promise<InitResult> {
  const { cwd, reporter, file, source, job, flags } = options;
  const before = await openProject({ cwd, reporter });
  const setup = await openSetup(before.repo, cwd);
  const { workspace } = setup;
  const { notes, todos } = workspace;
  const isFirstTime = !wantsDriver(before.repo);
  const isNewClone = !isFirstTime && !setup.registered;
  const manager = options.manager ?? chooseManager(setup, isFirstTime);

  const asEdited = (): Promise<Project> => openProject({ cwd, reporter }, () => workspace.tree());
  const finder = await prepareLists(workspace, before, options);
  const configured = await asEdited();
  writeAttributes(workspace, finder.pathsWithLists(configured), configured.globs);
  manager.install(setup, manager.takesSource ? source : undefined);
  const branches = await chooseBranch(workspace, before, options);
  if (job) await writeJob(setup, job, branches, source);
  const hasFlags = Object.keys(flags).length > 0;
  const hasRequest = [file, options.manager, source, options.branches, job].some(Boolean);
  // In a teammate's clone, a bare `init` installs the hooks and changes no committed file.
  if (isNewClone && !hasRequest && !hasFlags) leaveTrackedFiles(setup);

  // Plan the lists from the unsaved edits, so that an error leaves every file untouched.
  const project = await asEdited();
  const planned = await planLists(project, await loadProjectState(project));
  const steps = workspace.steps();
  const isEdited = (path: string): boolean => steps.some(({ name }) => name === path);
  const editsLists = isEdited(ATTRIBUTES_FILE) || project.files.some(({ path }) => isEdited(path));
  const writesLists = isFirstTime || hasFlags || editsLists;
  const changes = planned.plans.filter(({ changed }) => changed);
  const files = planned.plans.filter(({ changed }) => writesLists || !changed).map(resultOf);
  const found = describeFound(finder.adopted, { steps, files });
  for (const { path } of writesLists ? [] : changes)
    todos.push(`${path} is behind, and is left to the hooks or \`md-authors-hook update\`.`);
  todos.push(...reasonsToReview(finder.adopted, files));
  const result = { manager, isFirstTime, found, steps, files, notes, todos };
  if (options.dryRun) {
    warnAbout(planned.plans, planned.people, reporter);
    return { ...result, diff: previewOf(steps, writesLists ? changes : []) };
  }

  await saveSetup(setup);
  const written = writesLists ? writeLists(project, planned).files : files;
  const hooks = await examineHooks(await openSetup(before.repo, cwd), manager);
  return { ...result, files: written, hooks };
}

async function saveSetup(setup: Setup): Promise<void> {
  const { workspace, added } = setup;
  workspace.save();
  await registerDriver(workspace.repo, setup.packageDir);
  for (const action of setup.afterwards) await action();
  if (added.size > 0) await writeSetting(workspace.repo, ADDED_KEY, [...added].join(" "));
}

/** Prefers the hook manager that already calls us. A new clone without one gets plain git. */
function chooseManager(setup: Setup, isFirstTime: boolean): HookManager {
  const configured = !isFirstTime && setup.managers.find((it) => it.diagnose(setup, "pre-commit"));
  if (configured) return configured;
  const detected = isFirstTime || setup.registered ? detectManager(setup) : undefined;
  return detected ?? PLAIN_GIT;
}

function leaveTrackedFiles({ workspace, added }: Setup): void {
  const untouched = workspace.discardTrackedEdits();
  if (untouched.length === 0) return;
  added.clear();
  const names = untouched.join(", ");
  workspace.notes.push(`left ${names} as the project has it. Run this again to renew that.`);
}
