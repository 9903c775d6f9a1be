import { loadLibrary } from "../util/package.ts";
import { counted, splitLines } from "../util/text/lines.ts";
import type { Plan } from "./plan.ts";

const CONTEXT = 2;
// Beyond this many changed lines, finding the shortest diff takes long and helps nobody.
const MAX_EDITS = 400;
const MAX_SHOWN = 40;

/** The lines of two texts, without the first `skipped` lines, which both have. */
interface Excerpt {
  before: string[];
  after: string[];
  skipped: number;
}

/** The diff that `check` shows. A very long one is cut short, unlike that of `init --dry-run`. */
export function diffOf({ path, document, text, changed }: Plan): string {
  if (!changed) return "";
  const { before, after, skipped } = withoutSameEnds(splitLines(document.text), splitLines(text));
  const { structuredPatch } = loadLibrary<typeof import("diff")>("diff");
  const whole = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
  const options = { context: CONTEXT, maxEditLength: MAX_EDITS };
  const patch = structuredPatch(path, path, whole(before), whole(after), "", "", options);
  const hunks = patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart + skipped},${oldLines} +${newStart + skipped},${newLines} @@`,
    ...lines,
  ]);
  const body = hunks ?? firstDifference({ before, after, skipped });
  return whole([`--- a/${path}`, `+++ b/${path}`, ...body]);
}

/** Keeps only the lines near the changes, because the diff library copies its input many times. */
function withoutSameEnds(before: readonly string[], after: readonly string[]): Excerpt {
  const most = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < most && before[head] === after[head]) head++;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const [skipped, dropped] = [Math.max(0, head - MAX_SHOWN), Math.max(0, tail - MAX_SHOWN)];
  const middle = (lines: readonly string[]): string[] =>
    lines.slice(skipped, lines.length - dropped).map((line) => line.replace(/[\r\n]+$/, ""));
  return { before: middle(before), after: middle(after), skipped };
}

function firstDifference({ before, after, skipped }: Excerpt): string[] {
  const found = before.findIndex((line, at) => line !== after[at]);
  const start = found < 0 ? before.length : found;
  const shown = (lines: readonly string[], sign: string): string[] =>
    lines.slice(start, start + MAX_SHOWN).map((line) => sign + line);
  return [
    `@@ from line ${skipped + start + 1}; over ${counted(MAX_EDITS, "line")} differ, and these are the first @@`,
    ...shown(before, "-"),
    ...shown(after, "+"),
  ];
}
