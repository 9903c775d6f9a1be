/** `add WHO KIND...`: credit for what history does not show. */

import type { ListConfig } from "../../config/schema/list.ts";
import { KINDS } from "../../people/kinds.ts";
import { type Plan, planDocuments } from "../../plan/plan.ts";
import type { FileResult } from "../../plan/result.ts";
import { writeLists } from "../../plan/write.ts";
import { type Document, listsShownIn } from "../../project/document.ts";
import type { People } from "../../project/people.ts";
import { listsOf, openProject, type Project } from "../../project/project.ts";
import { loadProjectState } from "../../project/state.ts";
import { formatOf } from "../../render/registry.ts";
import { type Block, isContributionList, type List } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";
import { UserError } from "../../util/errors.ts";
import type { Reporter } from "../../util/reporter.ts";
import { didYouMean } from "../../util/text/did-you-mean.ts";
import { Workspace } from "../../workspace/workspace.ts";
import { whyExcluded } from "../explain/explain.ts";
import { creditInList } from "./in-list.ts";
import { type Credit, creditInMetadata, identityOf } from "./in-metadata.ts";
import { needsInclude, omissionsOf } from "./left-out.ts";
import { projectSite } from "./project-site.ts";
import { assertNoShortName, findPerson, parseWho } from "./who.ts";

export interface AddRequest {
  cwd: string;
  who: string;
  kinds: readonly string[];
  reporter: Reporter;
}

export interface AddResult {
  name: string;
  kinds: string[];
  /** The file that has the credit. */
  holder: string;
  /** Whether the credit was not there before. */
  isNew: boolean;
  hasCommits: boolean;
  /** Whether any list shows kinds of contribution. */
  isShown: boolean;
  files: FileResult[];
}

/** Records the credit and updates the lists, offline. Nothing is written unless all of it can be. */
export async function add({
  cwd,
  who: text,
  kinds: given,
  reporter,
}: AddRequest): Promise<AddResult> {
  const project = await openProject({ cwd, reporter });
  const { people, documents } = await loadProjectState(project);
  const dataList = writtenLists(documents).find(isContributionList);
  const kinds = checked(given, dataList?.kinds ?? [...KINDS.keys()]);
  const list =
    dataList?.config ??
    listsOf(project).find(showsKinds) ??
    listsOf(project)[0] ??
    project.mainList;
  const site = projectSite(project.settings.forge, people.inputs, people.everyone(list));
  // A contribution list names its server itself, though not always the right kind of forge.
  const ownSite = dataList && dataList.site.host !== site?.host ? dataList.site : site;
  const who = parseWho(text, ownSite);
  const person = findPerson(who, people.everyone(list), ownSite);
  if (person?.excluded?.rule === "ignore") {
    throw new UserError(
      `${person.name} is left out, as "ignore" has "${person.excluded.detail}".`,
      {
        hint: "Remove that entry first, if they want to be listed.",
      },
    );
  }
  const known = { kinds, hasCommits: Boolean(person?.commits) };
  const credit = { who, person, kinds, ownSite };
  if (dataList) {
    const { name, credited, isNew } = await creditInList(dataList, people, credit);
    const own = documents.filter((it) => listsShownIn(it).some(({ config }) => config === list));
    const of = (_block: Block, path: string): Block | undefined =>
      path === list.path ? credited : undefined;
    const files = write(project, people, await planDocuments(own, people, { of }));
    return { ...known, name, holder: list.path, isNew, isShown: true, files };
  }

  if (!person) assertNoShortName(who, people.everyone(list));
  const workspace = new Workspace(project.repo);
  const hasNoCommits = !person || (person.commits === 0 && person.metadata.include !== true);
  const include =
    (hasNoCommits && list.source === "git") ||
    (person !== undefined && needsInclude(person, listsToShowCredit(documents), people));
  const holder = await creditInMetadata(workspace, { project, list, include }, credit);
  const edited = await openProject({ cwd, reporter }, () => workspace.tree());
  const after = await loadProjectState(edited);
  const plans = await planDocuments(after.documents, after.people);
  const isNew = workspace.save().length > 0;
  const name = person?.name ?? who.name ?? who.login ?? who.email ?? text;
  const files = write(edited, after.people, plans);
  for (const warning of omissionWarnings(credit, after)) reporter.warn(warning);
  return { ...known, name, holder, isNew, isShown: listsOf(project).some(showsKinds), files };
}

function write(project: Project, people: People, plans: Plan[]): FileResult[] {
  return writeLists(project, { people, plans }).files.filter(({ changed }) => changed);
}

function writtenLists(documents: readonly Document[]): List[] {
  return documents.flatMap(({ lists }) => lists).filter(({ config }) => config.write);
}

/** Where some lists show kinds of contribution, being in another list does not show the credit. */
function listsToShowCredit(documents: readonly Document[]): List[] {
  const lists = writtenLists(documents);
  const withKinds = lists.filter(({ config }) => showsKinds(config));
  return withKinds.length > 0 ? withKinds : lists;
}

/** A list for other `paths` is not expected to have the person, and gets no warning. */
function omissionWarnings(
  credit: Credit,
  { documents, people }: { documents: readonly Document[]; people: People },
): string[] {
  const { name = "", email = "" } = identityOf(credit);
  const identities = [{ name, email }, ...(credit.person?.aliases ?? []).map(({ raw }) => raw)];
  const warnings = omissionsOf(identities, writtenLists(documents), people)
    .filter(({ exclusion }) => exclusion.rule !== "no commits")
    .map(
      ({ list: { config }, person, exclusion }) =>
        `${person.name} is left out of ${config.path}: ${whyExcluded(person, exclusion, config)}`,
    );
  return unique(warnings);
}

function showsKinds(list: ListConfig): boolean {
  return formatOf(list).showsKinds?.(list) ?? false;
}

/** Commas may part the kinds, as for all-contributors. Their case does not count. */
function checked(given: readonly string[], known: readonly string[]): string[] {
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
