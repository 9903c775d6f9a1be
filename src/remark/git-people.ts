import type { Metadata } from "../config/schema/list.ts";
import { readLog } from "../git/log.ts";
import type { Repository } from "../git/repository.ts";
import { workTree } from "../git/staging.ts";
import { type CommitGroup, groupOfOne } from "../history/tally.ts";
import type { MergedPerson } from "../people/person.ts";
import { mergePeople } from "../people/select.ts";
import { readMailmap } from "../project/mailmap.ts";
import { getOrCreate } from "../util/collections.ts";
import { compareText } from "../util/text/fold.ts";
import { formatIdentity, type Identity } from "../util/text/identity.ts";

/** One line of `git shortlog -se`, and the person whose identity it shows. */
export interface ShortlogLine {
  contributor: Identity & { commits: number };
  person: MergedPerson;
}

/** Counts the commits that touch `cwd` for each identity, in the order of `git shortlog`. */
export async function gitContributors(
  repo: Repository,
  cwd: string,
  metadata: readonly Metadata[],
): Promise<ShortlogLine[]> {
  // remark-git-contributors counts with git's history simplification, which our index lacks.
  const [commits, mailmap] = await Promise.all([
    readLog({ ...repo, cwd }, ["HEAD", "--", "."]),
    readMailmap(repo.root, workTree(repo)),
  ]);
  const history = new Map<string, CommitGroup>();
  commits.toReversed().forEach(({ id, time, authors }, depth) => {
    const first = { id, time, depth, day: -1 };
    const blank = (): CommitGroup => ({ ...groupOfOne(authors, first), commits: 0 });
    getOrCreate(history, formatIdentity(authors[0]), blank).commits++;
  });

  const found = new Map<string, ShortlogLine>();
  for (const person of mergePeople([...history.values()], metadata, { mailmap })) {
    for (const { mapped, groups } of person.aliases) {
      if (groups.length === 0) continue;
      const contributor = { ...mapped, commits: 0 };
      const line = getOrCreate(found, formatIdentity(mapped), () => ({ contributor, person }));
      for (const { commits } of groups) line.contributor.commits += commits;
    }
  }
  return [...found].sort(([a], [b]) => compareText(a, b)).map(([, line]) => line);
}
