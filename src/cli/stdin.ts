import type { Reporter } from "../util/reporter.ts";

const NOTICE_AFTER_MS = 1000;

/** Prints `notice` once if stdin stalls, since an editor or CI job may leave it open by mistake. */
export async function* stdinChunks(reporter: Reporter, notice: string): AsyncGenerator<Buffer> {
  let timer: NodeJS.Timeout | undefined = setTimeout(() => {
    reporter.info(notice);
    timer = undefined;
  }, NOTICE_AFTER_MS);
  try {
    for await (const chunk of process.stdin) {
      yield chunk;
      timer?.refresh();
    }
  } finally {
    clearTimeout(timer);
  }
}

/** Reads all of stdin. Returns an empty buffer if stdin is a terminal. */
export async function readStdin(reporter: Reporter, notice: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  if (!process.stdin.isTTY) for await (const it of stdinChunks(reporter, notice)) chunks.push(it);
  return Buffer.concat(chunks);
}
