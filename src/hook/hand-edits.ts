import { bothSides, hasConflict } from "../document/conflicts.ts";
import { readsTheSame } from "../document/document.ts";
import { entryLines, rowKey } from "../document/entries.ts";
import { UserError } from "../errors.ts";
import { readObjects } from "../git/objects.ts";
import { incomingCommits } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import type { Journal } from "../lists/journal.ts";
import type { Census } from "../lists/people.ts";
import type { Plan } from "../lists/plan.ts";
import { openCopy } from "../lists/slots.ts";

/** Tells the user's uncommitted edits inside a list from what git or we have put there. */
export class HandEdits {
  readonly #repo: Repository;
  readonly #journal: Journal;
  readonly #census: Census;

  constructor(repo: Repository, journal: Journal, census: Census) {
    this.#repo = repo;
    this.#journal = journal;
    this.#census = census;
  }

  /** Whether carrying out this plan would overwrite such an edit. */
  async endangeredBy(plan: Plan): Promise<boolean> {
    const suspects = plan.copy.slots.flatMap(({ body }, at) => {
      const filling = plan.fillings[at];
      const safe = !filling || filling.addOnly || body === "" || readsTheSame(body, filling.body);
      return safe || this.#journal.wrote(body) ? [] : [{ body, wanted: filling.body }];
    });
    if (suspects.length === 0) return false;

    // After `git reset --soft`, what is staged is what ORIG_HEAD had.
    const incoming = incomingCommits(this.#repo);
    const [atHead = [], beforeReset = [], ...brought] = await this.#bodiesIn(
      ["HEAD", "ORIG_HEAD", ...incoming],
      plan,
    );
    const committed = [...atHead, ...beforeReset];
    return suspects.some(({ body, wanted }) => {
      if (committed.some((old) => readsTheSame(body, old))) return false;
      if (incoming.length === 0) return !hasConflict(body);
      // A merge mixes the entries of its sides, by itself or with the user's help.
      const known = new Set([...atHead, ...brought.flat(), wanted].flatMap(entryLines).map(rowKey));
      return !entryLines(bothSides(body)).every((entry) => known.has(rowKey(entry)));
    });
  }

  async #bodiesIn(commits: readonly string[], { path, copy }: Plan): Promise<string[][]> {
    const versions = await readObjects(
      this.#repo,
      commits.map((commit) => `${commit}:${path}`),
    );
    return versions.map((bytes) => {
      try {
        return bytes
          ? openCopy(copy.target, bytes, this.#census).slots.map(({ body }) => body)
          : [];
      } catch (error) {
        if (error instanceof UserError) return [];
        throw error;
      }
    });
  }
}

export function handEditWarning(path: string): string {
  return `${path} has uncommitted edits inside the list, so it is left alone. Run \`md-authors-hook update\` to overwrite them, or set "append: true" to keep them.`;
}
