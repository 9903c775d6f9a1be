import { commitTime, keptCoAuthors, type PendingCommit } from "../git/pending-commit.ts";
import type { Staging } from "../git/staging.ts";
import { dayOf } from "../history/dates.ts";
import { trackedPathMatcher } from "../history/pathspec.ts";
import { groupOfOne, PENDING_DEPTH } from "../history/tally.ts";
import { getOrCreate, unique } from "../util/collections.ts";
import { type People, type PeopleInputs, readPeople } from "./people.ts";
import { historyNeeds, type Project } from "./project.ts";

/** Gives the people for a pending commit that changes these files. */
export type PeopleFor = (files: readonly string[]) => People;

/**
 * Gives the people as they will be after the commit. If `PeopleFor` is to get only the files that
 * count for `paths`, `staging` is needed to tell all that a newcomer's first commit changes.
 */
export async function peopleWithPending(
  project: Project,
  pending: PendingCommit,
  staging?: Staging,
): Promise<PeopleFor> {
  const needs = historyNeeds(project);
  const [people, time, coAuthors] = await Promise.all([
    readPeople(project, { commits: pending }),
    commitTime(project.repo),
    needs.coAuthors ? keptCoAuthors(project.repo, pending) : [],
  ]);
  const { author, authorDate, merge } = pending;
  const identity = { name: author.name.normalize("NFC"), email: author.email.normalize("NFC") };
  // It descends from every commit that is counted with it.
  const first = { id: "", time, depth: PENDING_DEPTH, day: dayOf(authorDate) };
  const match = trackedPathMatcher(needs.paths);
  const made = new Map<string, People>();
  return (files) => {
    const paths = merge ? [] : unique(files.flatMap(match)).sort();
    const own = { ...groupOfOne([identity, ...coAuthors], first), merge, paths };
    const history = [...people.inputs.history, own];
    const readFilesOf: PeopleInputs["readFilesOf"] = async (ids) => {
      const known = await people.inputs.readFilesOf(ids);
      if (merge || !ids.includes(first.id)) return known;
      return known.set(first.id, staging ? await staging.changedSince(pending.parent) : files);
    };
    return getOrCreate(made, paths.join("\0"), () => people.with({ history, readFilesOf }));
  };
}
