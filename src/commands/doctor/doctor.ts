import { allBranchesMissing } from "../../git/branches.ts";
import { openRepository } from "../../git/repository.ts";
import { mergeAttributes } from "../../git/settings.ts";
import { DRIVER_NAME } from "../../hook/merge-driver/register.ts";
import { RUN_INIT } from "../../integrations/hook-managers/hook-manager.ts";
import { ADD_ONLY, addOnlyWords } from "../../plan/add-only.ts";
import { objectionsTo } from "../../plan/grace/judge.ts";
import { planDocuments } from "../../plan/plan.ts";
import { resultOf } from "../../plan/result.ts";
import { warningsFor } from "../../plan/warnings.ts";
import { isOnOtherBranch, listBranches, USUAL_GRACE } from "../../project/branch.ts";
import { branchAdvice } from "../../project/merge-button.ts";
import { listsOf, openProject, type Project } from "../../project/project.ts";
import { loadProjectState } from "../../project/state.ts";
import { targetOf } from "../../targets/registry.ts";
import { type Block, isList } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { ATTRIBUTES_FILE } from "../../util/files/paths.ts";
import type { Reporter } from "../../util/reporter.ts";
import { openSetup } from "../open-setup.ts";
import { asAdvice, examineHooks, type Finding } from "./examine-hooks.ts";
import { adviceOnPeople } from "./people-advice.ts";

export async function doctor(cwd: string, reporter: Reporter): Promise<Finding[]> {
  const repo = await openRepository(cwd);
  const setup = await openSetup(repo, cwd);
  const noDriver =
    "the merge driver is not registered in this clone, so branches that each add someone will conflict";
  return [
    ...(await examineHooks(setup).catch(errorAsFinding)),
    setup.registered
      ? { text: "the merge driver is registered, so branches can each add people" }
      : { text: noDriver, fix: RUN_INIT },
    repo.shallow.length > 0
      ? { text: ADD_ONLY.shallow.why, fix: ADD_ONLY.shallow.fix }
      : { text: "this clone has the whole history" },
    ...(await examineLists(cwd, reporter).catch(errorAsFinding)),
  ];
}

function errorAsFinding(error: unknown): Finding[] {
  if (!(error instanceof UserError)) throw error;
  return [{ text: error.message.replace(/\.$/, ""), fix: error.hint }];
}

async function examineLists(cwd: string, reporter: Reporter): Promise<Finding[]> {
  const project = await openProject({ cwd, reporter });
  const { repo } = project;
  const { people, documents } = await loadProjectState(project);
  const plans = await planDocuments(documents, people);
  const allowsGrace = listBranches(project.settings).length > 0 && repo.shallow.length === 0;
  const objections = allowsGrace && (await objectionsTo({ project, people, plans }, USUAL_GRACE));
  const paths = plans.map(({ path }) => path);
  const attributes = await mergeAttributes(repo, paths);
  const findings = plans.flatMap((plan, at): Finding[] => {
    const { path, changed, addOnly, obstacle } = resultOf(plan);
    const { file, blocks, lists } = plan.document;
    const placeOf = (block: Block): string | undefined =>
      isList(block) ? targetOf(block.config).where(block.config) : file.derivedFrom?.where;
    const places = unique(blocks.map(placeOf));
    const holds = `${path} holds a list ${places.join(" and ")}`;
    const isWithinGrace = changed && objections && !objections.has(plan);
    const state = isWithinGrace ? "lacks only what recent commits have brought" : "is current";
    const found: Finding[] = [
      changed && !isWithinGrace
        ? { text: `${holds}, which is stale`, fix: "Run `md-authors-hook update`." }
        : { text: `${holds}, which ${addOnly === "watch" ? "is only watched" : state}` },
    ];
    const noDriver = `${ATTRIBUTES_FILE} does not give ${path} the merge driver`;
    if (attributes[at] !== DRIVER_NAME && addOnly !== "watch")
      found.push({ text: noDriver, fix: RUN_INIT });
    const alwaysAppends = lists.every(({ config }) => targetOf(config).fixed?.append);
    if (addOnly && addOnly !== "watch" && !alwaysAppends) {
      const { why, fix } = addOnlyWords(addOnly, obstacle);
      const text = `${path} is add-only, because ${why}`;
      found.push(addOnly === "append" ? { text } : { text, fix });
    }
    return [...found, ...warningsFor(plan, people).map(asAdvice)];
  });
  const defaults = "there is no configuration, so the defaults apply";
  const fromGit = listsOf(project).filter(({ source }) => source === "git");
  return [
    { text: project.configFile ? `${project.configFile} is valid` : defaults },
    ...findings,
    ...unique(fromGit.flatMap((list) => adviceOnPeople(people, list))).map(asAdvice),
    ...(await examineBranch(project)),
  ];
}

async function examineBranch(project: Project): Promise<Finding[]> {
  const { repo, settings } = project;
  const kept = listBranches(settings);
  if (kept.length === 0) {
    const advice = await branchAdvice(project);
    return advice ? [asAdvice(advice)] : [];
  }
  const names = kept.join(" and ");
  if (await allBranchesMissing(repo, kept)) {
    const fix =
      'If it has been renamed, correct "branch" with `md-authors-hook init --branch NAME`.';
    return [{ text: `the lists are kept on ${names}, which this clone does not have`, fix }];
  }
  const here = (await isOnOtherBranch(project)) ? ", so the hooks write none here" : "";
  return [{ text: `the lists are kept on ${names}${here}` }];
}
