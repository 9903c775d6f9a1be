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
  /** Each list's digest. If we only added to someone else's text, that text's digest follows. */
  #written: string[] = [];
  /** The base list of each block that pre-commit wrote on top of this HEAD, by digest. */
  #origins: Record<string, unknown> = {};

  constructor(repo: Repository) {
    this.#file = join(repo.stateDir, "written");
    // Incoming commits are part of the key, because a squash may bring the same list that
    // pre-commit once wrote on top of this HEAD.
    this.#head = [repo.head ?? "", ...incomingCommits(repo)].join(" ");
    try {
      const { written, head, origins } = JSON.parse(readIfPossible(this.#file)?.toString() ?? "{}");
      if (Array.isArray(written)) this.#written = written.map(String);
      if (head === this.#head && isRecord(origins)) this.#origins = origins;
    } catch {
      // Without a journal, a hook takes our text for the user's and leaves it alone, which is safe.
    }
  }

  /** Whether we wrote all of a list, or made it by adding to one of the `committed` lists. */
  wrote({ source }: Block, committed: readonly Block[] = []): boolean {
    const own = digest(source);
    const records = [own, ...committed.map((base) => `${own} ${digest(base.source)}`)];
    return records.some((record) => this.#written.includes(record));
  }

  /** The blocks as they were before pre-commit changed them for a commit that was abandoned. */
  baseLists(): BaseLists {
    return { of: (block, path) => this.#originOf(block, path), areEarlier: true };
  }

  /** Call this before writing the files, so that being killed in between does no harm. */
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

  /** `kept` is the earlier version from which a list took over entries without checking them. */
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
