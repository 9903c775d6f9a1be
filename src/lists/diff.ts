import { library } from "../package.ts";
import { counted, splitLines } from "../text/lines.ts";
import type { Plan } from "./plan.ts";

const CONTEXT = 2;
// Beyond this many changed lines, finding the shortest diff takes long and helps nobody.
const MAX_EDITS = 400;
const MAX_SHOWN = 40;

export function diffOf({ path, document, text, changed }: Plan): string {
  if (!changed) return "";
  const plain = (lines: readonly string[]): string[] =>
    lines.map((line) => line.replace(/[\r\n]+$/, ""));
  const [before, after] = [plain(splitLines(document.text)), plain(splitLines(text))];
  const { structuredPatch } = library<typeof import("diff")>("diff");
  const whole = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
  const options = { context: CONTEXT, maxEditLength: MAX_EDITS };
  const patch = structuredPatch(path, path, whole(before), whole(after), "", "", options);
  const hunks = patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
  return whole([`--- a/${path}`, `+++ b/${path}`, ...(hunks ?? firstDifference(before, after))]);
}

function firstDifference(before: readonly string[], after: readonly string[]): string[] {
  const found = before.findIndex((line, at) => line !== after[at]);
  const start = found < 0 ? before.length : found;
  const shown = (lines: readonly string[], sign: string): string[] =>
    lines.slice(start, start + MAX_SHOWN).map((line) => sign + line);
  return [
    `@@ from line ${start + 1}; over ${counted(MAX_EDITS, "line")} differ, and these are the first @@`,
    ...shown(before, "-"),
    ...shown(after, "+"),
  ];
}
