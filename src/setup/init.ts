import { ATTRIBUTES_FILE, LOCK_FILE } from "../files/names.ts";
import { defaultBranch } from "../git/branches.ts";
import { writeSetting } from "../git/settings.ts";
import { DRIVER_NAME, registerDriver, wantsDriver } from "../hook/driver-setup.ts";
import { keptBranches } from "../lists/branch.ts";
import { planDocument } from "../lists/plan.ts";
import { openProject, type Project } from "../lists/project.ts";
import { type FileResult, resultOf } from "../lists/result.ts";
import { survey, writeLists } from "../lists/update.ts";
import { PACKAGE_NAME } from "../package.ts";
import type { Reporter } from "../reporter.ts";
import { setBlock } from "./blocks.ts";
import { settleBranch } from "./branch-key.ts";
import { prepareLists } from "./first-list.ts";
import type { HookSource, Host, Setup } from "./host.ts";
import { CI_SERVICES } from "./jobs/registry.ts";
import { type JobRequest, servicesWithJob, writeJob } from "./jobs/write.ts";
import { ADDED_KEY, openSetup } from "./open.ts";
import { HOSTS } from "./registry.ts";
import { findsPackage } from "./scripts.ts";
import type { Step } from "./workspace.ts";

export interface InitOptions {
  cwd: string;
  file: string | undefined;
  host: Host | undefined;
  source: HookSource | undefined;
  /** Where the lists are to be kept; empty for "on every branch". */
  branches: readonly string[] | undefined;
  job: JobRequest | undefined;
  reporter: Reporter;
}

export interface InitResult {
  host: Host;
  steps: Step[];
  /** The lists that it has written, or found current. */
  files: FileResult[];
  notes: string[];
}

/** Sets up configuration, list, merge driver and hooks. It asks no forge, and is safe to repeat. */
export async function init(options: InitOptions): Promise<InitResult> {
  const { cwd, reporter, file, source } = options;
  const before = await openProject({ cwd, reporter });
  const setup = await openSetup(before.repo, cwd);
  const { workspace } = setup;
  const isFirstTime = !wantsDriver(before.repo);
  const isFurtherClone = !isFirstTime && !setup.registered;
  const host = options.host ?? chooseHost(setup, { isFirstTime, isFurtherClone });

  const paths = prepareLists(workspace, before, options);
  const attributes = [
    ...paths.map((path) => `${attributePattern(path)} merge=${DRIVER_NAME}`),
    `/${LOCK_FILE} merge=union`,
  ];
  workspace.write(ATTRIBUTES_FILE, setBlock(workspace.read(ATTRIBUTES_FILE) ?? "", attributes));
  host.install(setup, host.takesSource ? source : undefined);
  await prepareTeamwork(setup, before, { ...options, isFirstTime });
  const isAsked = [file, options.host, source, options.branches, options.job].some(Boolean);
  if (isFurtherClone && !isAsked) spareTrackedFiles(setup);
  const steps = workspace.save();

  await registerDriver(before.repo);
  setup.registered = true;
  for (const action of setup.afterwards) await action();
  if (setup.added.size > 0) await writeSetting(before.repo, ADDED_KEY, [...setup.added].join(" "));
  if (!findsPackage(setup, host)) {
    workspace.notes.push(
      `the hooks will not find ${PACKAGE_NAME}. Install it in this project, or globally.`,
    );
  }

  const project = await openProject({ cwd, reporter });
  const hasNewList = steps.some(({ name }) => name === ATTRIBUTES_FILE || paths.includes(name));
  const files =
    isFirstTime || hasNewList ? await fillLists(project) : await lookAtLists(project, setup);
  return { host, steps, files, notes: workspace.notes };
}

/** A project that is set up has made its choice, and plain git is the one that leaves no trace. */
function chooseHost(setup: Setup, { isFirstTime, isFurtherClone }: Record<string, boolean>): Host {
  const wired = isFirstTime ? undefined : HOSTS.find((host) => host.diagnose(setup, "pre-commit"));
  const running = HOSTS.find((host) => host.detect(setup) === "running");
  if (wired ?? isFurtherClone) return wired ?? (HOSTS.at(-1) as Host);
  return running ?? (HOSTS.find((host) => host.detect(setup)) as Host);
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
      workspace.notes.push(
        `${service.file} is as it was; \`init --ci ${service.name}\` writes it anew.`,
      );
    else if (kept.length > 0)
      workspace.notes.push(`if nobody commits there by hand, let a job write them: ${names}.`);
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

async function fillLists(project: Project): Promise<FileResult[]> {
  return writeLists(project, { ...(await survey(project)), fresh: new Map() }).files;
}

async function lookAtLists(project: Project, { workspace }: Setup): Promise<FileResult[]> {
  const { people, documents } = await survey(project);
  const files = documents.map((document) => resultOf(planDocument(document, people)));
  for (const { path } of files.filter(({ changed }) => changed))
    workspace.notes.push(
      `${path} is behind, and is left to the hooks or \`md-authors-hook update\`.`,
    );
  return files.filter(({ changed }) => !changed);
}

/** Globs in a path are escaped, and a path with spaces is quoted. */
function attributePattern(path: string): string {
  const pattern = `/${path.replace(/[\\*?[]/g, "\\$&")}`;
  return /[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern;
}
