import { readObjects } from "../git/objects.ts";
import type { Pending } from "../git/pending.ts";
import type { Staging } from "../git/staging.ts";
import type { Journal } from "../lists/journal.ts";
import { censusWithPending, changedPaths } from "../lists/pending.ts";
import { type Census, takeCensus } from "../lists/people.ts";
import { planCopy } from "../lists/plan.ts";
import { historyNeeds, type Project } from "../lists/project.ts";
import { type Copies, type Places, readAllCopies } from "./commit-plan.ts";

/** The people as they will be after the commit, and the documents that list them. */
export async function countCommit(
  project: Project,
  pending: Pending | undefined,
  { places, staging, journal }: { places: Places; staging: Staging; journal: Journal },
): Promise<{ census: Census; documents: Copies[]; warnings: string[] }> {
  if (!pending) {
    const census = await takeCensus(project);
    return { census, ...(await readAllCopies(project, places, census)) };
  }
  const [censusFor, changed] = await Promise.all([
    censusWithPending(project, pending),
    changedPaths(project, pending, staging),
  ]);
  const listFiles = new Set(project.targets.map(({ path }) => path));
  let census = censusFor(changed.filter((path) => !listFiles.has(path)));
  const read = await readAllCopies(project, places, census);
  if (historyNeeds(project).paths.length === 0) return { census, ...read };

  // A list may lie within `paths`, so our own change to it can make the commit count there.
  const copies = read.documents.flatMap((copies) => copies.get("commit") ?? []);
  const old = await readObjects(
    project.repo,
    copies.map(({ target }) => `${pending.parent ?? "HEAD"}:${target.path}`),
  );
  const touched = new Set(
    changed.filter((path) => !copies.some(({ target }) => target.path === path)),
  );
  for (let previous: Census | undefined; previous !== census; census = censusFor([...touched])) {
    previous = census;
    copies.forEach((copy, at) => {
      if (!old[at]?.equals(planCopy(copy, census, journal.origins(copy)).after))
        touched.add(copy.target.path);
    });
  }
  return { census, ...read };
}
