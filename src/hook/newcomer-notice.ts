/** On a branch that keeps no list, a newcomer is told that they will be listed later. */

import { tipsOf } from "../git/branches.ts";
import type { PendingCommit } from "../git/pending-commit.ts";
import { Staging } from "../git/staging.ts";
import type { Person } from "../people/select.ts";
import { listBranches } from "../project/branch.ts";
import { readDocuments } from "../project/document.ts";
import { peopleWithPending } from "../project/pending.ts";
import type { People } from "../project/people.ts";
import { historyNeeds, type Project } from "../project/project.ts";
import type { List } from "../targets/target.ts";
import { UserError } from "../util/errors.ts";
import { formatIdentity } from "../util/text/identity.ts";

/** The rules whose verdict on the pending commit alone may change once history is counted. */
const COUNTING_RULES = ["minCommits", "filter"];

/**
 * Tells the author of the pending commit if they will be added to a list. Returns false if their
 * next commit must be checked too, such as while they have fewer commits than `minCommits`.
 */
export async function tellNewcomer(project: Project, pending: PendingCommit): Promise<boolean> {
  const branches = listBranches(project.settings).join(" or ");
  let isFinal = !pending.merge;
  try {
    for await (const { person, path } of listsLackingAuthor(project, pending)) {
      if (!person.excluded) {
        const message = `${person.name} will be listed in ${path} when this work reaches ${branches}.`;
        project.reporter.info(message);
        return true;
      }
      if (person.excluded.rule === "minCommits") isFinal = false;
    }
  } catch (error) {
    // A fault in a file must not stop a commit here. `check` reports it.
    if (!(error instanceof UserError)) throw error;
  }
  return isFinal;
}

/**
 * The lists that lack the author, each with the author as that list counts them. The lists that can
 * be judged by the pending commit alone come first, so that history is read only as a last resort.
 */
async function* listsLackingAuthor(
  project: Project,
  pending: PendingCommit,
): AsyncGenerator<{ person: Person; path: string }> {
  const { repo, settings } = project;
  const hasPaths = historyNeeds(project).paths.length > 0;
  const files = hasPaths ? await new Staging(repo).changedSince(pending.parent) : [];
  const { without: _amended, ...commit } = pending;
  const peopleFor = await peopleWithPending(project, { ...commit, tips: [] });
  // With `shallow`, a list is recognised even though history has none of its people.
  const authorOnly = peopleFor(files).with({ shallow: true });
  const undecided: List[] = [];
  for (const list of (await readDocuments(project, authorOnly)).flatMap(({ lists }) => lists)) {
    const { path, write, source, since, limit, minCommits, filter } = list.config;
    const person = write && source === "git" ? missingAuthor(list, authorOnly, pending) : undefined;
    if (!person || (person.excluded && !COUNTING_RULES.includes(person.excluded.rule))) continue;
    if (!since && limit === 0 && minCommits <= 1 && !filter) yield { person, path };
    // A shallow clone cannot tell whose first commit is older, or who is within the limit.
    else if (repo.shallow.length === 0 || (!since && limit === 0)) undecided.push(list);
  }
  if (undecided.length === 0) return;

  const tips = [...pending.tips, ...(await tipsOf(repo, listBranches(settings)))];
  const people = (await peopleWithPending(project, { ...pending, tips }))(files);
  for (const list of undecided) {
    const person = missingAuthor(list, people, pending);
    if (person) yield { person, path: list.config.path };
  }
}

function missingAuthor(list: List, people: People, { author }: PendingCommit): Person | undefined {
  const contact = formatIdentity(author).normalize("NFC");
  const isAuthor = ({ commits, aliases }: Person): boolean =>
    commits > 0 && aliases.some(({ raw }) => formatIdentity(raw) === contact);
  return people.match(list).missing.find(isAuthor);
}
