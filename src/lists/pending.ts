import { obtain, unique } from "../collections.ts";
import { conflictedReplay } from "../git/operations.ts";
import { commitTime, keptCoAuthors, type Pending, replayOf } from "../git/pending.ts";
import type { Staging } from "../git/staging.ts";
import { dayOf } from "../history/dates.ts";
import { scopeMatcher } from "../history/pathspec.ts";
import { DEEPEST, oneCommit } from "../history/tally.ts";
import { targetOf } from "../targets/registry.ts";
import { type Inputs, type People, readPeople } from "./people.ts";
import { historyNeeds, listsOf, type Project } from "./project.ts";

/** For the files that count for `paths`, and `all` that the commit changes. */
export type PeopleFor = (files: readonly string[], all?: readonly string[]) => People;

/** Gives the people as they will be after the commit. */
export async function peopleWithPending(project: Project, pending: Pending): Promise<PeopleFor> {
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
  const match = scopeMatcher(needs.paths);
  const made = new Map<string, People>();
  return (files, all = files) => {
    const paths = merge ? [] : unique(files.flatMap(match)).sort();
    const own = { ...oneCommit([identity, ...coAuthors], first), merge, paths };
    const history = [...people.inputs.history, own];
    const filesOf: Inputs["filesOf"] = (ids) =>
      people.inputs.filesOf(ids).set("", merge ? [] : all);
    return obtain(made, paths.join("\0"), () => people.with({ history, filesOf }));
  };
}

/** The files that the commit changes, if any list cares. */
export async function changedPaths(
  project: Project,
  pending: Pending,
  staging: Staging,
): Promise<string[]> {
  const isWanted =
    historyNeeds(project).paths.length > 0 ||
    listsOf(project).some((list) => targetOf(list).readsFirstFiles);
  return isWanted ? staging.changedSince(pending.parent) : [];
}

/** The people of HEAD. No hook runs when a rebase goes on, so its stopped commit counts too. */
export async function currentPeople(project: Project): Promise<People> {
  const { repo } = project;
  const stopped = conflictedReplay(repo);
  if (!stopped || !repo.head) return readPeople(project);
  const { pending, files } = await replayOf(repo, stopped, repo.head);
  return (await peopleWithPending(project, pending))(files);
}
