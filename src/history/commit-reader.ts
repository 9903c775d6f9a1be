import type { Repository } from "../git/repository.ts";
import { streamGit } from "../git/run.ts";
import { endOfSignature, signatureArgs, toSignature } from "../git/signature.ts";
import { dayOf } from "./dates.ts";
import { Column, type CommitGraph } from "./graph.ts";

const COMMIT_WORD = "commit ";
const LONG_WALK_CHUNKS = 10;
const FULL_CHUNK_BYTES = 48 * 1024;
const SLEEP_MS = 1.5;
const MAX_TIME = 2 ** 32 - 1;

/** Parses the output of `git rev-list` into a graph. Several reads may run at once. */
export class CommitReader {
  /** The number of commits read so far, and the committer date of the last one. */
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
    // --timestamp and --parents are faster than %ct and %P, which git parses anew for each commit.
    const format = [...signatureArgs("%ad", this.#graph.facts.coAuthors), "--timestamp"];
    const args = [...format, "--parents", "--date=raw", ...selection, "--"];
    // With glibc, this makes git grow its heap in a few steps instead of thousands.
    const env = { ...this.#repo.env, MALLOC_TOP_PAD_: String(16 * 1024 * 1024) };
    // All chunks share one buffer, as copies would pile up until the next garbage collection.
    let buffer = Buffer.alloc(0);
    let leftOver = 0;
    const sleepCell = new Int32Array(new SharedArrayBuffer(4));
    let chunks = 0;
    return streamGit(args, { ...this.#repo, env }, (chunk) => {
      const length = leftOver + chunk.length;
      if (length > buffer.length) buffer = Buffer.concat([buffer], length * 2);
      chunk.copy(buffer, leftOver);
      leftOver = this.#parseCommits(buffer.subarray(0, length)).copy(buffer);
      afterChunk?.();
      // Git writes 4 KiB at a time, and waking this process for each write costs git 5% of a long
      // walk. A short sleep lets many writes collect in the pipe.
      if (++chunks > LONG_WALK_CHUNKS && chunk.length < FULL_CHUNK_BYTES)
        Atomics.wait(sleepCell, 0, 0, SLEEP_MS);
    });
  }

  /** Parses the complete commits in `bytes`, and returns the incomplete rest. */
  #parseCommits(bytes: Buffer): Buffer {
    const text = bytes.toString("latin1");
    const { coAuthors } = this.#graph.facts;
    for (let start = 0; ; ) {
      const idsEnd = text.indexOf("\n", start);
      const afterDate = idsEnd < 0 ? -1 : text.indexOf("\0", idsEnd);
      const end = afterDate < 0 ? -1 : endOfSignature(text, afterDate + 1, coAuthors);
      if (end < 0) return bytes.subarray(start);
      const idStart = text.indexOf(COMMIT_WORD, start) + COMMIT_WORD.length;
      const row = this.#parseIds(bytes, idStart, idsEnd);
      const time = text.slice(start, idStart - COMMIT_WORD.length - 1);
      this.#parseDetails(row, time, text.slice(idsEnd + 1, end));
      start = end + 1;
    }
  }

  /** Parses the ids in a commit's first line, "TIME commit ID PARENTS", and returns its row. */
  #parseIds(bytes: Buffer, start: number, end: number): number {
    const graph = this.#graph;
    const step = graph.facts.idLength + 1;
    const row = graph.rowAt(bytes, start);
    for (let at = start + step, nth = 0; at < end; at += step)
      graph.setParent(row, nth++, graph.rowAt(bytes, at));
    return row;
  }

  /** `line` is the author date, a NUL, and the text of the signature. */
  #parseDetails(row: number, time: string, line: string): void {
    const graph = this.#graph;
    if (graph.get(row, Column.Signature) !== 0) return;
    const afterDate = line.indexOf("\0");
    this.progress.commits++;
    this.progress.time = Math.min(Number(time), MAX_TIME);
    graph.set(row, Column.Time, this.progress.time);
    graph.set(row, Column.Day, dayOf(line.slice(0, afterDate)));
    const signature = toSignature(line.slice(afterDate + 1), graph.facts.coAuthors);
    graph.set(row, Column.Signature, this.#signatureNumber(signature));
  }

  #signatureNumber(signature: string): number {
    const known = this.#signatures.get(signature);
    if (known) return known;
    // Copy the string: V8 keeps a whole chunk in memory as long as a slice of it is in use.
    const copy = Buffer.from(signature, "latin1").toString("latin1");
    const number = this.#graph.facts.signatures.push(copy);
    this.#signatures.set(copy, number);
    return number;
  }
}
