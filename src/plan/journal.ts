import { join } from "node:path";
import { incomingCommits } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import type { Block } from "../targets/target.ts";
import { isRecord, unique } from "../util/collections.ts";
import { readIfPossible } from "../util/files/read.ts";
import { writeIfPossible } from "../util/files/write.ts";
import { digest } from "../util/text/hash.ts";
import type { BaseLists, Plan } from "./plan.ts";

const REMEMBERED = 500;

/** What we last wrote in this work tree, so that a hook can tell it from an edit by hand. */
export class Journal {
  readonly #file: string;
  readonly #head: string;
  /** A list's digest; for one that we only added to, then that of what someone else had written. */
  #written: string[] = [];
  /** For what pre-commit wrote on top of this HEAD, the lists that it started from. */
  #origins: Record<string, unknown> = {};

  constructor(repo: Repository) {
    this.#file = join(repo.stateDir, "written");
    // A squash may bring the very list that its branch's first commit wrote on top of this HEAD.
    this.#head = [repo.head ?? "", ...incomingCommits(repo)].join(" ");
    try {
      const { written, head, origins } = JSON.parse(readIfPossible(this.#file)?.toString() ?? "{}");
      if (Array.isArray(written)) this.#written = written.map(String);
      if (head === this.#head && isRecord(origins)) this.#origins = origins;
    } catch {
      // Without it, a hook takes our own text for the user's and leaves it alone.
    }
  }

  /** Whether a list is all ours, or is one of `committed` with our additions. */
  wrote({ source }: Block, committed: readonly Block[] = []): boolean {
    const own = digest(source);
    const records = [own, ...committed.map((base) => `${own} ${digest(base.source)}`)];
    return records.some((record) => this.#written.includes(record));
  }

  /** Each block without what a commit that was then abandoned has added. */
  baseLists(): BaseLists {
    return { of: (block, path) => this.#originOf(block, path), areEarlier: true };
  }

  /** Call this before writing, so that a kill in between does no harm. */
  record(plans: readonly Plan[], { pending = false } = {}): void {
    const origins: Record<string, string> = {};
    for (const { path, document, changes } of pending ? plans : []) {
      document.blocks.forEach((block, at) => {
        origins[digest(path + changes[at]?.block.source)] = this.#originOf(block, path).source;
      });
    }
    this.#origins = origins;
    const lists = plans.flatMap(({ document, changes }) =>
      changes.map(({ block, addOnly, keptFilled }, at) => ({
        list: block,
        kept: addOnly || keptFilled ? document.blocks[at] : undefined,
      })),
    );
    this.recordLists(lists);
  }

  /** `kept` is the version whose entries a list has taken over without judging them. */
  recordLists(lists: readonly { list: Block; kept: Block | undefined }[]): void {
    const records = lists.map(({ list, kept }) => this.#recordOf(list, kept));
    this.#written = unique([...records, ...this.#written]).slice(0, REMEMBERED);
    const content = { written: this.#written, head: this.#head, origins: this.#origins };
    writeIfPossible(this.#file, JSON.stringify(content));
  }

  #originOf(block: Block, path: string): Block {
    const origin = this.#origins[digest(path + block.source)];
    return typeof origin === "string" ? block.withSource(origin) : block;
  }

  #recordOf({ source }: Block, kept: Block | undefined): string {
    if (!kept || kept.source === "" || this.wrote(kept)) return digest(source);
    const old = digest(kept.source);
    const base = this.#written.find((it) => it.startsWith(`${old} `))?.slice(old.length + 1);
    return `${digest(source)} ${base ?? old}`;
  }
}
