import type { Repository } from "../git/repository.ts";
import { streamGit } from "../git/run.ts";
import { endOfSignature, signatureArgs, signatureOf } from "../git/signature.ts";
import { dayOf } from "./dates.ts";
import { type CommitGraph, RowPart } from "./graph.ts";

const COMMIT_WORD = "commit ";
const LONG_WALK_CHUNKS = 10;
const FULL_CHUNK_BYTES = 48 * 1024;
const REST_MS = 1.5;
const MAX_TIME = 2 ** 32 - 1;

/** Puts the commits that `git rev-list` prints into a graph. Several lists can run at once. */
export class CommitReader {
  /** How many rows it has filled, and the committer date of the last. */
  readonly progress = { commits: 0, time: 0 };
  readonly #repo: Repository;
  readonly #graph: CommitGraph;
  readonly #signatures = new Map<string, number>();

  constructor(repo: Repository, graph: CommitGraph) {
    this.#repo = repo;
    this.#graph = graph;
    graph.facts.signatures.forEach((signature, at) => void this.#signatures.set(signature, at + 1));
  }

  /** `afterChunk` can stop git by throwing. */
  read(selection: readonly string[], afterChunk?: () => void): Promise<void> {
    // Git has the time and the parents at hand, and would work out %ct and %P anew for each commit.
    const format = [...signatureArgs("%ad", this.#graph.facts.coAuthors), "--timestamp"];
    const args = [...format, "--parents", "--date=raw", ...selection, "--"];
    // With glibc, git then grows its heap in a few steps instead of thousands.
    const env = { ...this.#repo.env, MALLOC_TOP_PAD_: String(16 * 1024 * 1024) };
    // One buffer serves all chunks: a copy of each would lie about until the next collection.
    let buffer = Buffer.alloc(0);
    let kept = 0;
    const never = new Int32Array(new SharedArrayBuffer(4));
    let chunks = 0;
    return streamGit(args, { ...this.#repo, env }, (chunk) => {
      const length = kept + chunk.length;
      if (length > buffer.length) buffer = Buffer.concat([buffer], length * 2);
      chunk.copy(buffer, kept);
      kept = this.#takeCommits(buffer.subarray(0, length)).copy(buffer);
      afterChunk?.();
      // Git writes 4 KiB at a time, and waking us for each costs it a twentieth of a long walk.
      // After a short rest, many writes are waiting.
      if (++chunks > LONG_WALK_CHUNKS && chunk.length < FULL_CHUNK_BYTES)
        Atomics.wait(never, 0, 0, REST_MS);
    });
  }

  /** Each has a line of ids, then its facts. Returns what there is of the next. */
  #takeCommits(bytes: Buffer): Buffer {
    const text = bytes.toString("latin1");
    const { coAuthors } = this.#graph.facts;
    for (let start = 0; ; ) {
      const middle = text.indexOf("\n", start);
      const afterDate = middle < 0 ? -1 : text.indexOf("\0", middle);
      const end = afterDate < 0 ? -1 : endOfSignature(text, afterDate + 1, coAuthors);
      if (end < 0) return bytes.subarray(start);
      const idStart = text.indexOf(COMMIT_WORD, start) + COMMIT_WORD.length;
      const row = this.#takeIds(bytes, idStart, middle);
      this.#takeFacts(
        row,
        text.slice(start, idStart - COMMIT_WORD.length - 1),
        text.slice(middle + 1, end),
      );
      start = end + 1;
    }
  }

  /** The first line is "TIME commit ID PARENTS". */
  #takeIds(bytes: Buffer, start: number, end: number): number {
    const graph = this.#graph;
    const step = graph.facts.idLength + 1;
    const row = graph.rowAt(bytes, start);
    for (let at = start + step, nth = 0; at < end; at += step)
      graph.setParent(row, nth++, graph.rowAt(bytes, at));
    return row;
  }

  /** The facts are the author date, then the signature. */
  #takeFacts(row: number, time: string, line: string): void {
    const graph = this.#graph;
    if (graph.get(row, RowPart.Signature) !== 0) return;
    const afterDate = line.indexOf("\0");
    this.progress.commits++;
    this.progress.time = Math.min(Number(time), MAX_TIME);
    graph.set(row, RowPart.Time, this.progress.time);
    graph.set(row, RowPart.Day, dayOf(line.slice(0, afterDate)));
    graph.set(
      row,
      RowPart.Signature,
      this.#placeOf(signatureOf(line.slice(afterDate + 1), graph.facts.coAuthors)),
    );
  }

  #placeOf(signature: string): number {
    const known = this.#signatures.get(signature);
    if (known) return known;
    // A slice would keep the whole chunk that it came in alive.
    const own = Buffer.from(signature, "latin1").toString("latin1");
    const place = this.#graph.facts.signatures.push(own);
    this.#signatures.set(own, place);
    return place;
  }
}
