import { PACKAGE_NAME } from "../util/package.ts";
import { lineEnding, splitLines } from "../util/text/lines.ts";

// A block is our lines between these two comments, which are valid in sh, YAML, TOML and
// .gitattributes. `uninstall` finds our lines by them.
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
  // If the text has no final line break, the block gets none, so removing it restores the text.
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

/** The lines above our first block, and the lines inside it; `undefined` without a block. */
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
