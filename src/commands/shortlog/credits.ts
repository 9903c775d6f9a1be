import { DEFAULTS } from "../../config/keys.ts";
import type { ListConfig } from "../../config/schema/list.ts";
import { type LoggedCommit, revisionsAmong } from "../../git/log.ts";
import { readHistory } from "../../history/read.ts";
import { type CommitGroup, groupOfOne, PENDING_DEPTH } from "../../history/tally.ts";
import type { Person } from "../../people/select.ts";
import { readPeople } from "../../project/people.ts";
import { historyNeeds, type Project } from "../../project/project.ts";
import { addTo, unique } from "../../util/collections.ts";
import { type Authors, formatIdentity, type Identity } from "../../util/text/identity.ts";

/** The parts of a commit that credits need. A commit from a log on stdin has "-" as its id. */
export interface CreditedCommit extends Pick<LoggedCommit, "id" | "time" | "text"> {
  identities: Authors;
}

export interface PersonCredit {
  person: Person;
  /** Newest first. */
  commits: CreditedCommit[];
  firstTime: boolean;
}

/** Groups the commits by person. Bots and ignored people are left out. */
export async function creditPeople(
  project: Project,
  commits: readonly CreditedCommit[],
  before: readonly CommitGroup[] = [],
): Promise<PersonCredit[]> {
  const list = creditRules(project.mainList);
  const known = await readPeople(project, { lists: [list] });
  // The history of HEAD is not enough: the range may lie outside it, and it has no committers.
  const history = [...known.inputs.history, ...before, ...asCommitGroups(commits)];
  const people = new Map<string, Person>();
  for (const person of known.with({ history }).listed(list))
    for (const { raw, entry } of person.aliases)
      if (!entry) people.set(formatIdentity(raw), person);
  const peopleOf = (identities: readonly Identity[]): Person[] => {
    const authors = list.coAuthors ? identities : identities.slice(0, 1);
    return unique(authors.flatMap((identity) => people.get(formatIdentity(identity)) ?? []));
  };

  const earlierPeople = new Set(before.flatMap(({ identities }) => peopleOf(identities)));
  const commitsOf = new Map<Person, CreditedCommit[]>();
  for (const commit of commits)
    for (const person of peopleOf(commit.identities)) addTo(commitsOf, person, commit);
  return Array.from(commitsOf, ([person, own]) => {
    const hasFirstCommit = own.some(({ id }) => id === person.first.id);
    const firstTime = before.length > 0 ? !earlierPeople.has(person) : hasFirstCommit;
    return { person, commits: own, firstTime };
  });
}

/**
 * Credits take only the settings that say who is a bot, who is ignored, who is one person, and
 * who counts as an author of a commit. Settings such as `minCommits` shape a list, not a release.
 */
function creditRules(list: ListConfig): ListConfig {
  const { path, bots, ignore, contributors, keepApart, coAuthors } = list;
  return { ...DEFAULTS, path, bots, ignore, contributors, keepApart, coAuthors };
}

/** The history that a range such as `v1..v2` among the user's `operands` excludes. */
export async function historyBefore(project: Project, operands: string[]): Promise<CommitGroup[]> {
  const cwd = process.cwd();
  const excluded = (await revisionsAmong({ cwd }, operands)).filter((id) => id.startsWith("^"));
  if (excluded.length === 0) return [];
  const peeled = excluded.map((id) => `${id.slice(1)}^{commit}`);
  const tips = await revisionsAmong({ cwd }, peeled);
  return readHistory(project.repo, { ...historyNeeds(project), tips }, project.reporter);
}

/** One commit group for each set of identities, dated by their oldest commit. */
function asCommitGroups(commits: readonly CreditedCommit[]): CommitGroup[] {
  const earliest = new Map(
    commits.map((commit) => [commit.identities.map(formatIdentity).join("\n"), commit]),
  );
  return Array.from(earliest.values(), ({ id, time, identities }) =>
    groupOfOne(identities, { id, time, depth: PENDING_DEPTH, day: -1 }),
  );
}
