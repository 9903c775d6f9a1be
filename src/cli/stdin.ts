import type { Reporter } from "../reporter.ts";

const PATIENCE_MS = 1000;

/** The chunks of stdin. A caller such as an editor or a CI job may leave it open by mistake. */
export async function* stdinChunks(reporter: Reporter, waiting: string): AsyncGenerator<Buffer> {
  let timer: NodeJS.Timeout | undefined = setTimeout(() => {
    reporter.info(waiting);
    timer = undefined;
  }, PATIENCE_MS);
  try {
    for await (const chunk of process.stdin) {
      yield chunk;
      timer?.refresh();
    }
  } finally {
    clearTimeout(timer);
  }
}

/** All of stdin; nothing if it is a terminal. */
export async function readStdin(reporter: Reporter, waiting: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  if (!process.stdin.isTTY) for await (const it of stdinChunks(reporter, waiting)) chunks.push(it);
  return Buffer.concat(chunks);
}
