import { accessSync, constants } from "node:fs";
import { join, posix } from "node:path";
import { unique } from "../collections.ts";
import { messageOf, UserError } from "../errors.ts";
import { ATTRIBUTES_FILE } from "../files/names.ts";
import { readIfPossible } from "../files/read.ts";
import { openRepository, type Repository } from "../git/repository.ts";
import { mergeAttributes, readLocalSettings } from "../git/settings.ts";
import { DRIVER_NAME, isDriverRegistered } from "../hook/driver-setup.ts";
import { ADD_ONLY } from "../lists/add-only.ts";
import { planDocument } from "../lists/plan.ts";
import { openProject } from "../lists/project.ts";
import { resultOf } from "../lists/result.ts";
import { survey } from "../lists/update.ts";
import { PACKAGE_NAME } from "../package.ts";
import { isOnPath } from "../programs.ts";
import type { Reporter } from "../reporter.ts";
import { targetOf } from "../targets/registry.ts";
import { HOOKS, type HookName, isInstalled, type Setup } from "./host.ts";
import { RUNNER } from "./hosts/git.ts";
import { huskyDir, isHuskyActive } from "./hosts/husky.ts";
import { hasTask, startsLintStaged } from "./hosts/lint-staged.ts";
import { callsFramework, FRAMEWORK_FILE, hasHook } from "./hosts/pre-commit.ts";
import { openSetup } from "./open.ts";
import { callsUs } from "./scripts.ts";

/** Something that was looked at. It has a `fix` if it is wrong. */
export interface Finding {
  text: string;
  fix?: string;
}

const RUN_INIT = "Run `md-authors-hook init`.";

export async function doctor(cwd: string, reporter: Reporter): Promise<Finding[]> {
  const repo = await openRepository(cwd);
  const registered = isDriverRegistered(await readLocalSettings(repo));
  const setup = await openSetup(repo, cwd);
  return [
    ...(await orFinding(async () => HOOKS.map((hook) => examineHook(setup, hook, registered)))),
    registered
      ? { text: "the merge driver is registered" }
      : { text: "the merge driver is not registered in this clone", fix: RUN_INIT },
    repo.shallow.length > 0
      ? { text: ADD_ONLY.shallow.why, fix: ADD_ONLY.shallow.fix }
      : { text: "this clone has the whole history" },
    ...(await orFinding(() => examineLists(repo, cwd, reporter))),
  ];
}

async function orFinding(examine: () => Promise<Finding[]>): Promise<Finding[]> {
  try {
    return await examine();
  } catch (error) {
    if (error instanceof UserError)
      return [{ text: messageOf(error).replace(/\.$/, ""), fix: error.hint }];
    throw error;
  }
}

async function examineLists(repo: Repository, cwd: string, reporter: Reporter): Promise<Finding[]> {
  const project = await openProject({ cwd, reporter });
  const { people, documents } = await survey(project);
  const results = documents.map((document) => resultOf(planDocument(document, people)));
  const attributes = await mergeAttributes(
    repo,
    results.map(({ path }) => path),
  );
  const findings = results.flatMap(({ path, changed, addOnly }, at): Finding[] => {
    const places = unique(
      documents[at]?.lists.map(({ config }) => targetOf(config).where(config)) ?? [],
    );
    const holds = `${path} holds a list ${places.join(" and ")}`;
    const found: Finding[] = [
      changed
        ? { text: `${holds}, which is stale`, fix: "Run `md-authors-hook update`." }
        : { text: `${holds}, which is current` },
    ];
    if (attributes[at] !== DRIVER_NAME)
      found.push({
        text: `${ATTRIBUTES_FILE} does not give ${path} the merge driver`,
        fix: RUN_INIT,
      });
    if (addOnly)
      found.push({
        text: `${path} is add-only, because ${ADD_ONLY[addOnly].why}`,
        ...(addOnly !== "append" && { fix: ADD_ONLY[addOnly].fix }),
      });
    return found;
  });
  return [
    {
      text: project.configFile
        ? `${project.configFile} is valid`
        : "there is no configuration, so the defaults apply",
    },
    ...findings,
  ];
}

/** Follows the way from the script that git runs to our command. */
function examineHook(setup: Setup, hook: HookName, packageIsKnown: boolean): Finding {
  const { workspace, hooksDir } = setup;
  const file = join(hooksDir, hook);
  const entry = readIfPossible(file)?.toString() ?? "";
  const huskyScript = workspace.read(posix.join(huskyDir(setup), hook)) ?? "";
  const frameworkConfig = workspace.read(FRAMEWORK_FILE) ?? "";
  const viaTask = (script: string): boolean =>
    hook === "pre-commit" && hasTask(setup) && startsLintStaged(setup, script);
  const viaHusky = callsUs(huskyScript) || viaTask(huskyScript);
  const wrong = (why: string, fix: string): Finding => ({ text: `the ${hook} hook ${why}`, fix });

  let host: string;
  if (viaHusky && isHuskyActive(setup) && entry)
    host = viaTask(huskyScript) ? "lint-staged" : "husky";
  else if (callsUs(entry) || viaTask(entry)) host = viaTask(entry) ? "lint-staged" : "plain git";
  else if (hasHook(frameworkConfig, hook) && callsFramework(entry)) host = "pre-commit.com";
  else if (viaHusky)
    return wrong("is wired, but husky is not on in this clone", "Run `npm install`.");
  else if (hasHook(frameworkConfig, hook))
    return wrong(
      "is configured, but not installed in this clone",
      `Run \`pre-commit install --hook-type ${hook}\`.`,
    );
  else return wrong("is not wired", RUN_INIT);

  if (!isExecutable(file))
    return wrong("is not executable", `Run \`chmod +x ${workspace.name(file)}\`.`);
  if (entry.includes(RUNNER) && !workspace.exists(join(hooksDir, RUNNER)))
    return wrong(`lacks ${RUNNER}`, RUN_INIT);
  if (!isOnPath("node")) return wrong("finds no Node on PATH", "Add Node's folder to PATH.");
  if (host === "lint-staged" && !isInstalled(setup, host))
    return wrong("finds no lint-staged", "Run `npm install --save-dev lint-staged`.");
  const bringsItsOwn = host === "pre-commit.com" && !callsUs(frameworkConfig);
  if (
    !bringsItsOwn &&
    !isInstalled(setup, PACKAGE_NAME) &&
    !(host === "plain git" && packageIsKnown)
  ) {
    return wrong(`finds no ${PACKAGE_NAME}`, "Install it in this project, or globally.");
  }
  if (process.env.MD_AUTHORS_SKIP === "1")
    return wrong("is switched off", "Unset MD_AUTHORS_SKIP.");
  if (viaHusky && process.env.HUSKY === "0") return wrong("is switched off", "Unset HUSKY.");
  return { text: `the ${hook} hook runs through ${host}` };
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
