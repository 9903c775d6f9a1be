import { crc32 } from "node:zlib";
import { readIfPossible } from "./read.ts";
import { writeIfPossible } from "./write.ts";

/** What `writeCache` was given, if it is whole and has this label. */
export function readCache(file: string, label: string): Buffer | undefined {
  const bytes = readIfPossible(file) ?? Buffer.alloc(0);
  const start = bytes.indexOf("\n") + 1;
  const content = bytes.subarray(start);
  return bytes.toString("latin1", 0, start) === header(label, content) ? content : undefined;
}

export function writeCache(file: string, label: string, content: Buffer): void {
  writeIfPossible(file, [Buffer.from(header(label, content)), content]);
}

function header(label: string, content: Buffer): string {
  return `${label} ${crc32(content)}\n`;
}
