import { PACKAGE_NAME } from "../package.ts";
import { lineEnding, splitLines } from "../text/lines.ts";

// Comments in shell scripts, YAML and .gitattributes alike, by which `uninstall` knows our lines.
const OPEN = `# >>> ${PACKAGE_NAME}`;
const CLOSE = `# <<< ${PACKAGE_NAME}`;

export function hasBlock(text: string): boolean {
  return withoutBlocks(text) !== text;
}

/** The text with `lines` between our comments, above line `at`, counted from 0. */
export function withBlock(
  text: string,
  lines: readonly string[],
  { at = Infinity, indent = "", eol = lineEnding(text) } = {},
): string {
  const block = [OPEN, ...lines, CLOSE].map((line) => indent + line).join(eol);
  const old = splitLines(text);
  const [head, tail] = [old.slice(0, at).join(""), old.slice(at).join("")];
  // After a last line without a break, the block ends without one too, and can go without trace.
  return /[^\r\n]$/.test(head) ? head + eol + block : head + block + eol + tail;
}

export function withoutBlocks(text: string): string {
  const kept: string[] = [];
  let open: string[] | undefined;
  for (const line of splitLines(text)) {
    if (line.trim() === OPEN) {
      kept.push(...(open ?? []));
      open = [];
    }
    (open ?? kept).push(line);
    if (!open || line.trim() !== CLOSE) continue;
    open = undefined;
    if (!/[\r\n]$/.test(line)) kept.push(kept.pop()?.replace(/\r?\n$/, "") ?? "");
  }
  return [...kept, ...(open ?? [])].join("");
}

/** The lines above our first block, and those inside it; `undefined` if there is none. */
export function firstBlock(text: string): { above: string[]; inside: string[] } | undefined {
  const lines = text.split(/\r?\n/);
  const [open, close] = [OPEN, CLOSE].map((mark) => lines.findIndex((it) => it.trim() === mark));
  if (open === undefined || close === undefined || open < 0 || close < open) return undefined;
  return { above: lines.slice(0, open), inside: lines.slice(open + 1, close) };
}

/** Like `withBlock`, but a block that is there already is rewritten where it stands. */
export function setBlock(text: string, lines: readonly string[], at?: number): string {
  const old = hasBlock(text) ? splitLines(text).findIndex((line) => line.trim() === OPEN) : at;
  return withBlock(withoutBlocks(text), lines, { at: old, eol: lineEnding(text) });
}
