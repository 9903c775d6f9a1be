import { obtain } from "../collections.ts";
import { describeError, UserError } from "../errors.ts";
import { LIMITS } from "../files/limits.ts";
import { LOCK_FILE } from "../files/names.ts";
import type { Tree } from "../files/tree.ts";
import type { FileChange } from "../files/write.ts";
import type { Answers } from "../forge/answer.ts";
import { formatLock, readLock, withAnswers } from "../forge/lock.ts";
import type { Journal } from "../lists/journal.ts";
import type { Census } from "../lists/people.ts";
import { type Plan, planCopy } from "../lists/plan.ts";
import type { Project, Target } from "../lists/project.ts";
import { assertFound, type Copy, noListAnywhere, openCopy } from "../lists/slots.ts";
import { HandEdits, handEditWarning } from "./hand-edits.ts";

/**
 * The places that each hold a version of a file during a commit, and are rewritten separately:
 * what is committed, what stays staged after `git commit PATH`, the work tree, and what
 * lint-staged holds aside.
 */
export type Place = "commit" | "remaining" | "disk" | "held";

export type Places = Partial<Record<Place, Tree>> & Record<"commit" | "disk", Tree>;
export type Copies = Map<Place, Copy>;

export interface CommitPlan {
  plans: Map<Place, Plan[]>;
  warnings: string[];
}

/** The versions of each document that hold its list. The one to be committed must be sound. */
export async function readAllCopies(
  project: Project,
  places: Places,
  census: Census,
): Promise<{ documents: Copies[]; warnings: string[] }> {
  const warnings: string[] = [];
  const read = async (target: Target): Promise<Copies> => {
    const copies: Copies = new Map();
    const opened: Copy[] = [];
    for (const [place, tree] of Object.entries(places) as [Place, Tree][]) {
      const bytes = await tree.read(target.path, LIMITS.document);
      try {
        const same = opened.find((copy) => bytes && copy.bytes?.equals(bytes));
        const copy = same ?? openCopy(target, bytes, census);
        opened.push(copy);
        // An empty file in the index is `git add -N`, which puts nothing into the commit.
        const present = place === "disk" ? bytes : bytes?.length;
        if (present && copy.slots.length > 0) copies.set(place, copy);
      } catch (error) {
        if (place === "commit" || !(error instanceof UserError)) throw error;
        warnings.push(describeError(error));
      }
    }
    const best =
      opened.find((copy) => copy.slots.length > 0) ??
      opened.find((copy) => copy.bytes) ??
      opened[0];
    if (best && !target.optional) assertFound(best.bytes ? best : { ...best, slots: [] });
    return copies;
  };
  const documents = (await Promise.all(project.targets.map(read))).filter(
    (copies) => copies.size > 0,
  );
  if (documents.length === 0 && warnings.length === 0) throw noListAnywhere();
  return { documents, warnings };
}

/** What to write where, leaving out whatever would overwrite an edit by hand. */
export async function planCommit(
  { repo }: Project,
  documents: readonly Copies[],
  work: { census: Census; journal: Journal; hasUnstagedInputs: () => Promise<boolean> },
): Promise<CommitPlan> {
  const { census, journal } = work;
  const handEdits = new HandEdits(repo, journal, census);
  const result: CommitPlan = { plans: new Map(), warnings: [] };
  const plans = new Map<Copy, Plan>();
  const verdicts = new Map<Plan, Promise<boolean>>();
  for (const copies of documents) {
    for (const [place, copy] of copies) {
      const plan = obtain(plans, copy, () => planCopy(copy, census, journal.origins(copy)));
      if (!plan.changed) continue;
      if (await obtain(verdicts, plan, () => handEdits.endangeredBy(plan))) {
        result.warnings.push(handEditWarning(plan.path));
        if (place === "commit") break;
        continue;
      }
      // The user has run `update` with a mailmap or configuration that they have not staged.
      const ahead = place !== "commit" && !sameBodies(copy, copies.get("commit") ?? copy);
      if (ahead && (await work.hasUnstagedInputs())) continue;
      obtain(result.plans, place, () => []).push(plan);
    }
  }
  return result;
}

/** The lock of one place with the commit's new answers, and whatever else it has already. */
export async function lockChangeFor(tree: Tree, answers: Answers): Promise<FileChange[]> {
  const own = await readLock(tree);
  const merged = withAnswers(own?.answers ?? new Map(), answers);
  return merged
    ? [{ path: LOCK_FILE, before: own?.bytes, after: formatLock(merged, own?.bytes) }]
    : [];
}

function sameBodies(a: Copy, b: Copy): boolean {
  return (
    a.slots.length === b.slots.length && a.slots.every(({ body }, at) => body === b.slots[at]?.body)
  );
}
