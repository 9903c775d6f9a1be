import { ATTRIBUTES_FILE, LOCK_FILE } from "../files/names.ts";
import { writeSetting } from "../git/settings.ts";
import { DRIVER_NAME, registerDriver } from "../hook/driver-setup.ts";
import { openProject } from "../lists/project.ts";
import type { FileResult } from "../lists/result.ts";
import { survey, writeLists } from "../lists/update.ts";
import { PACKAGE_NAME } from "../package.ts";
import type { Reporter } from "../reporter.ts";
import { setBlock } from "./blocks.ts";
import { prepareLists } from "./first-list.ts";
import type { HookSource, Host, Setup } from "./host.ts";
import { ADDED_KEY, openSetup } from "./open.ts";
import { HOSTS } from "./registry.ts";
import { findsPackage } from "./scripts.ts";
import type { Step } from "./workspace.ts";

export interface InitOptions {
  cwd: string;
  file: string | undefined;
  host: Host | undefined;
  source: HookSource | undefined;
  reporter: Reporter;
}

export interface InitResult {
  host: Host;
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
  const host = options.host ?? chooseHost(setup);

  const paths = prepareLists(workspace, before, options);
  const attributes = [
    ...paths.map((path) => `${attributePattern(path)} merge=${DRIVER_NAME}`),
    `/${LOCK_FILE} merge=union`,
  ];
  workspace.write(ATTRIBUTES_FILE, setBlock(workspace.read(ATTRIBUTES_FILE) ?? "", attributes));
  host.install(setup, options.source);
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
  const { files } = writeLists(project, { ...(await survey(project)), fresh: new Map() });
  return { host, steps, files, notes: workspace.notes };
}

function chooseHost(setup: Setup): Host {
  const running = HOSTS.find((host) => host.detect(setup) === "running");
  return running ?? (HOSTS.find((host) => host.detect(setup)) as Host);
}

/** Globs in a path are escaped, and a path with spaces is quoted. */
function attributePattern(path: string): string {
  const pattern = `/${path.replace(/[\\*?[]/g, "\\$&")}`;
  return /[\s"]/.test(pattern) ? JSON.stringify(pattern) : pattern;
}
