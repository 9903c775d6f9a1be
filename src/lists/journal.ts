import { join } from "node:path";
import { isRecord, unique } from "../collections.ts";
import { readIfPossible } from "../files/read.ts";
import { writeIfPossible } from "../files/write.ts";
import { incomingCommits } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import type { List } from "../targets/target.ts";
import { digest } from "../text/hash.ts";
import type { Document } from "./document.ts";
import type { Plan } from "./plan.ts";

const REMEMBERED = 500;

/** What we last wrote in this work tree, so that a hook can tell it from an edit by hand. */
export class Journal {
  readonly #file: string;
  readonly #head: string;
  #written: string[] = [];
  /** For what pre-commit wrote on top of this HEAD, the lists that it started from. */
  #origins: Record<string, unknown> = {};

  constructor(repo: Repository) {
    this.#file = join(repo.stateDir, "written");
    // A squash may bring the very list that its branch's first commit wrote on top of this HEAD.
    this.#head = [repo.head ?? "", ...incomingCommits(repo)].join(" ");
    try {
      const { written, head, origins } = JSON.parse(readIfPossible(this.#file)?.toString() ?? "{}");
      if (Array.isArray(written)) this.#written = written;
      if (head === this.#head && isRecord(origins)) this.#origins = origins;
    } catch {
      // Without it, a hook takes our own text for the user's and leaves it alone.
    }
  }

  wrote({ source }: List): boolean {
    return this.#written.includes(digest(source));
  }

  /** The lists of a document, without what a commit that was then abandoned has added. */
  origins({ path, lists }: Document): List[] {
    return lists.map((list) => {
      const origin = this.#origins[digest(path + list.source)];
      return typeof origin === "string" ? list.withSource(origin) : list;
    });
  }

  /** Call this before writing, so that a kill in between does no harm. */
  record(plans: readonly Plan[], { pending = false } = {}): void {
    const origins: Record<string, string> = {};
    for (const { path, document, changes } of pending ? plans : []) {
      this.origins(document).forEach(({ source }, at) => {
        origins[digest(path + changes[at]?.list.source)] = source;
      });
    }
    this.#origins = origins;
    this.recordLists(plans.flatMap(({ changes }) => changes.map(({ list }) => list)));
  }

  recordLists(lists: readonly List[]): void {
    const digests = lists.map(({ source }) => digest(source));
    this.#written = unique([...digests, ...this.#written]).slice(0, REMEMBERED);
    const content = { written: this.#written, head: this.#head, origins: this.#origins };
    writeIfPossible(this.#file, JSON.stringify(content));
  }
}
