import { validateConfig } from "../config/keys.ts";
import { ATTRIBUTES_FILE } from "../files/names.ts";
import { defaultBranch } from "../git/branches.ts";
import { writeSetting } from "../git/settings.ts";
import { registerDriver, wantsDriver } from "../hook/driver-setup.ts";
import { keptBranches } from "../lists/branch.ts";
import { openProject, type Project } from "../lists/project.ts";
import { type FileResult, resultOf } from "../lists/result.ts";
import { planLists, survey, warnAbout, writeLists } from "../lists/update.ts";
import type { Reporter } from "../reporter.ts";
import { writeAttributes } from "./attributes.ts";
import { settleBranch } from "./branch-key.ts";
import { examineHooks, type Finding } from "./examine-hooks.ts";
import { cautions, describeFound } from "./findings.ts";
import { type ListRequest, prepareLists, type Wishes } from "./first-list.ts";
import { detectManager, type HookManager, type HookSource, type Setup } from "./hook-manager.ts";
import { CI_SERVICES } from "./jobs/registry.ts";
import { type JobRequest, servicesWithJob, writeJob } from "./jobs/write.ts";
import { ADDED_KEY, openSetup } from "./open.ts";
import { previewOf } from "./preview.ts";
import { PLAIN_GIT } from "./registry.ts";
import type { Step } from "./workspace.ts";

export interface InitOptions extends ListRequest {
  manager: HookManager | undefined;
  source: HookSource | undefined;
  /** Where the lists are to be kept; empty for "on every branch". */
  branches: readonly string[] | undefined;
  job: JobRequest | undefined;
  dryRun: boolean;
  reporter: Reporter;
}

export interface InitResult {
  manager: HookManager;
  /** The project was not set up before. */
  isFirstTime: boolean;
  /** The lists that it has taken over, or that there is none, in words. */
  found: string[];
  steps: Step[];
  /** The lists that it has written, or found current. */
  files: FileResult[];
  notes: string[];
  todos: string[];
  /** What a trial of each hook has shown. Absent in a dry run. */
  hooks?: Finding[];
  /** For a dry run: what it would change in files that belong in a commit. */
  diff?: string;
}

/** Sets up configuration, list, merge driver and hooks. It asks no forge, and is safe to repeat. */
export async function init(given: InitOptions): Promise<InitResult> {
  const options = { ...given, wishes: checked(given.wishes) };
  const { cwd, reporter, file, source, wishes } = options;
  const before = await openProject({ cwd, reporter });
  const setup = await openSetup(before.repo, cwd);
  const { workspace } = setup;
  const { notes, todos } = workspace;
  const isFirstTime = !wantsDriver(before.repo);
  const isFurtherClone = !isFirstTime && !setup.registered;
  const manager = options.manager ?? chooseManager(setup, isFirstTime);

  const asEdited = (): Promise<Project> => openProject({ cwd, reporter }, () => workspace.tree());
  const places = await prepareLists(workspace, before, options);
  const listed = places.pathsIn(await asEdited());
  writeAttributes(workspace, listed);
  manager.install(setup, manager.takesSource ? source : undefined);
  await prepareTeamwork(setup, before, { ...options, isFirstTime });
  const hasWishes = Object.keys(wishes).length > 0;
  const isAsked = [file, options.manager, source, options.branches, options.job].some(Boolean);
  if (isFurtherClone && !isAsked && !hasWishes) spareTrackedFiles(setup);

  // Whatever is wrong with a list shows before any file is saved.
  const project = await asEdited();
  const planned = await planLists(project, { ...(await survey(project)), fresh: new Map() });
  const steps = workspace.steps();
  const isEdited = (path: string): boolean => steps.some(({ name }) => name === path);
  const fills =
    isFirstTime ||
    hasWishes ||
    [ATTRIBUTES_FILE, ...project.files.map((it) => it.path)].some(isEdited);
  const changes = planned.plans.filter(({ changed }) => changed);
  const files = planned.plans.filter(({ changed }) => fills || !changed).map(resultOf);
  const found = describeFound(places.adopted, { steps, files });
  for (const { path } of fills ? [] : changes)
    todos.push(`${path} is behind, and is left to the hooks or \`md-authors-hook update\`.`);
  todos.push(...cautions(places.adopted, files));
  const result = { manager, isFirstTime, found, steps, files, notes, todos };
  if (options.dryRun) {
    warnAbout(planned.plans, planned.people, reporter);
    return { ...result, diff: previewOf(steps, fills ? changes : []) };
  }

  await carryOut(setup);
  const written = fills ? writeLists(project, planned).files : files;
  const hooks = await examineHooks(await openSetup(before.repo, cwd), manager);
  return { ...result, files: written, hooks };
}

function checked(wishes: Wishes): Wishes {
  if (wishes.since?.toLowerCase() !== "now") return validateConfig(wishes, "options");
  return { ...validateConfig({ ...wishes, since: null }, "options"), since: "now" };
}

async function carryOut(setup: Setup): Promise<void> {
  const { workspace, added } = setup;
  workspace.save();
  await registerDriver(workspace.repo, setup.packageDir);
  for (const action of setup.afterwards) await action();
  if (added.size > 0) await writeSetting(workspace.repo, ADDED_KEY, [...added].join(" "));
}

/** A project that is set up keeps its manager. In a new clone that shows none, it is plain git. */
function chooseManager(setup: Setup, isFirstTime: boolean): HookManager {
  const configured = !isFirstTime && setup.managers.find((it) => it.diagnose(setup, "pre-commit"));
  if (configured) return configured;
  const detected = isFirstTime || setup.registered ? detectManager(setup) : undefined;
  return detected ?? PLAIN_GIT;
}

/** The key `branch`, and the CI job. */
async function prepareTeamwork(
  setup: Setup,
  project: Project,
  { branches: named, job, source, isFirstTime }: InitOptions & { isFirstTime: boolean },
): Promise<void> {
  const { workspace } = setup;
  const kept = await settleBranch(workspace, project, { named, hasJob: Boolean(job), isFirstTime });
  if (job) {
    const branches = kept.length > 0 ? kept : [(await defaultBranch(project.repo)) ?? []].flat();
    writeJob(setup, job, { branches, source });
  } else if (kept.join() !== keptBranches(project.settings).join()) {
    const [service] = servicesWithJob(setup);
    const names = CI_SERVICES.map(({ name }) => `\`init --ci ${name}\``).join(" or ");
    if (service)
      workspace.todos.push(
        `${service.file} is as it was; \`init --ci ${service.name}\` writes it anew.`,
      );
    else if (kept.length > 0)
      workspace.todos.push(`To have a CI job update the lists after each merge, run ${names}.`);
  }
}

function spareTrackedFiles({ workspace, added }: Setup): void {
  const spared = workspace.spareTracked();
  if (spared.length === 0) return;
  added.clear();
  workspace.notes.push(
    `left ${spared.join(", ")} as the project has it. Run this again to renew that.`,
  );
}
