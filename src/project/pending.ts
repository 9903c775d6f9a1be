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
 * Reads the people as they will be after the commit. A caller that gives `PeopleFor` only the files
 * that count for `paths` must pass `staging`, to tell all files of a newcomer's first commit.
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
    needs.coAuthors && pending.without ? keptCoAuthors(project.repo, pending.without) : [],
  ]);
  const { author, authorDate, merge } = pending;
  const identity = { name: author.name.normalize("NFC"), email: author.email.normalize("NFC") };
  // The pending commit descends from every other commit that is counted.
  const first = { id: "", time, depth: PENDING_DEPTH, day: dayOf(authorDate) };
  const matcher = trackedPathMatcher(needs.paths);
  // A hook asks several times about nearly the same files, of which there may be very many.
  const matches = new Map<string, string[]>();
  const match = (file: string): string[] => getOrCreate(matches, file, () => matcher(file));
  const peopleByPaths = new Map<string, People>();
  return (files) => {
    const paths = merge ? [] : unique(files.flatMap(match)).sort();
    const own = { ...groupOfOne([identity, ...coAuthors], first), merge, paths };
    const history = [...people.inputs.history, own];
    const readFilesOf: PeopleInputs["readFilesOf"] = async (ids) => {
      const known = await people.inputs.readFilesOf(ids);
      if (merge || !ids.includes(first.id)) return known;
      return known.set(first.id, staging ? await staging.changedSince(pending.parent) : files);
    };
    return getOrCreate(peopleByPaths, paths.join("\0"), () =>
      people.with({ history, readFilesOf }),
    );
  };
}
