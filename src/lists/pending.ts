import { obtain, unique } from "../collections.ts";
import { conflictedReplay } from "../git/operations.ts";
import { commitTime, keptCoAuthors, type Pending, replayOf } from "../git/pending.ts";
import type { Staging } from "../git/staging.ts";
import { dayOf } from "../history/dates.ts";
import { pathMatcher } from "../history/scopes.ts";
import { DEEPEST, oneCommit } from "../history/tally.ts";
import { type People, readPeople } from "./people.ts";
import { historyNeeds, type Project } from "./project.ts";

/** Gives the people as they will be after the commit, for the files that the commit changes. */
export async function peopleWithPending(
  project: Project,
  pending: Pending,
): Promise<(files: readonly string[]) => People> {
  const needs = historyNeeds(project);
  const [people, time, coAuthors] = await Promise.all([
    readPeople(project, { commits: pending }),
    commitTime(project.repo),
    needs.coAuthors ? keptCoAuthors(project.repo, pending) : [],
  ]);
  const { author, authored, merge } = pending;
  const identity = { name: author.name.normalize("NFC"), email: author.email.normalize("NFC") };
  // It descends from every commit that is counted with it.
  const first = { id: "", time, depth: DEEPEST, day: dayOf(authored) };
  const match = pathMatcher(needs.paths);
  const made = new Map<string, People>();
  return (files) => {
    const paths = merge ? [] : unique(files.flatMap(match)).sort();
    const own = { ...oneCommit([identity, ...coAuthors], first), merge, paths };
    const history = [...people.inputs.history, own];
    return obtain(made, paths.join("\0"), () => people.with({ history }));
  };
}

/** The files that the commit changes, if any list cares. */
export async function changedPaths(
  project: Project,
  pending: Pending,
  staging: Staging,
): Promise<string[]> {
  return historyNeeds(project).paths.length > 0 ? staging.changedSince(pending.parent) : [];
}

/** The people of HEAD. No hook runs when a rebase goes on, so its stopped commit counts too. */
export async function currentPeople(project: Project): Promise<People> {
  const { repo } = project;
  const stopped = conflictedReplay(repo);
  if (!stopped || !repo.head) return readPeople(project);
  const { pending, files } = await replayOf(repo, stopped, repo.head);
  return (await peopleWithPending(project, pending))(files);
}
