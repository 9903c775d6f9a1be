/** `add WHO KIND...`: credits someone with contributions that git history does not show. */

import type { ListConfig } from "../../config/schema/list.ts";
import { KINDS } from "../../people/kinds.ts";
import { type Plan, planDocuments } from "../../plan/plan.ts";
import type { FileResult } from "../../plan/result.ts";
import { writeLists } from "../../plan/write.ts";
import { type Document, listsShownIn } from "../../project/document.ts";
import type { People } from "../../project/people.ts";
import { listsOf, type Options, openProject, type Project } from "../../project/project.ts";
import { loadProjectState } from "../../project/state.ts";
import { formatOf } from "../../render/registry.ts";
import { type Block, isContributionList, type List } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import { didYouMean } from "../../util/text/did-you-mean.ts";
import { Workspace } from "../../workspace/workspace.ts";
import { creditInList } from "./in-list.ts";
import { creditInMetadata } from "./in-metadata.ts";
import { needsInclude, omissionWarnings } from "./left-out.ts";
import { projectSite } from "./project-site.ts";
import { assertNoShortName, findPerson, parseWho } from "./who.ts";

export interface AddResult {
  name: string;
  kinds: string[];
  /** The file in which the credit is recorded. */
  creditFile: string;
  /** False if the person already had all of these kinds. */
  isNew: boolean;
  hasCommits: boolean;
  /** Whether any list shows kinds of contribution. */
  isShown: boolean;
  files: FileResult[];
}

/** Records the credit and updates the lists, offline. An error in planning changes no file. */
export async function add(
  whoArg: string,
  kindArgs: string[],
  options: Options,
): Promise<AddResult> {
  const project = await openProject(options);
  const { people, documents } = await loadProjectState(project);
  const contributionList = writtenLists(documents).find(isContributionList);
  const kinds = parseKinds(kindArgs, contributionList?.kinds ?? [...KINDS.keys()]);
  const lists = listsOf(project);
  const list = contributionList?.config ?? lists.find(showsKinds) ?? lists[0] ?? project.mainList;
  const everyone = people.everyone(list);

  const site = projectSite(project.settings.forge, people.inputs, everyone);
  // A contribution list names its server itself, though not always the right kind of forge.
  const listSite = contributionList?.site;
  const who = parseWho(whoArg, listSite && listSite.host !== site?.host ? listSite : site);
  const person = findPerson(who, everyone);
  if (person?.excluded?.rule === "ignore") {
    const cause = `${person.name} is left out, as "ignore" has "${person.excluded.detail}".`;
    throw new UserError(cause, { hint: "Remove that entry first, if they want to be listed." });
  }
  const known = { kinds, hasCommits: Boolean(person?.commits) };
  const credit = { who, person, kinds };
  if (contributionList) {
    const { name, credited, isNew } = await creditInList(contributionList, people, credit);
    const own = documents.filter((it) => listsShownIn(it).some(({ config }) => config === list));
    const of = (_block: Block, path: string): Block | undefined =>
      path === list.path ? credited : undefined;
    const files = write(project, people, await planDocuments(own, people, { of }));
    return { ...known, name, creditFile: list.path, isNew, isShown: true, files };
  }

  if (!person) assertNoShortName(who, everyone);
  const workspace = new Workspace(project.repo);
  const hasNoCommits = !person || (person.commits === 0 && person.metadata.include !== true);
  const include =
    (hasNoCommits && list.source === "git") ||
    (person !== undefined && needsInclude(person, listsToShowCredit(documents), people));
  const creditFile = await creditInMetadata(workspace, { project, list, include }, credit);
  const edited = await openProject(options, () => workspace.tree());
  const after = await loadProjectState(edited);
  const plans = await planDocuments(after.documents, after.people);
  const isNew = workspace.save().length > 0;
  const name = person?.name ?? who.name ?? who.login ?? who.email ?? whoArg;
  const files = write(edited, after.people, plans);
  const warnings = omissionWarnings(credit, writtenLists(after.documents), after.people);
  for (const warning of warnings) project.reporter.warn(warning);
  return { ...known, name, creditFile, isNew, isShown: lists.some(showsKinds), files };
}

function write(project: Project, people: People, plans: Plan[]): FileResult[] {
  return writeLists(project, { people, plans }).files.filter(({ changed }) => changed);
}

function writtenLists(documents: readonly Document[]): List[] {
  return documents.flatMap(({ lists }) => lists).filter(({ config }) => config.write);
}

/** If any lists show kinds of contribution, only those lists can show the credit. */
function listsToShowCredit(documents: readonly Document[]): List[] {
  const lists = writtenLists(documents);
  const withKinds = lists.filter(({ config }) => showsKinds(config));
  return withKinds.length > 0 ? withKinds : lists;
}

function showsKinds(list: ListConfig): boolean {
  return formatOf(list).showsKinds?.(list) ?? false;
}

/** Kinds may be separated by commas, as in all-contributors, and may be in any letter case. */
function parseKinds(given: readonly string[], known: readonly string[]): string[] {
  const words = given.flatMap((kinds) => kinds.split(",")).map((word) => word.trim());
  const kinds = (words.some(Boolean) ? words.filter(Boolean) : [""]).map((word) => {
    const kind = known.find((it) => it.toLowerCase() === word.toLowerCase());
    if (kind) return kind;
    throw new UserError(`"${word}" is no kind of contribution.`, {
      hint: `${didYouMean(word, known)} A name of several words needs quotes, and \`md-authors-hook add --help\` has the kinds.`.trimStart(),
    });
  });
  return unique(kinds);
}
