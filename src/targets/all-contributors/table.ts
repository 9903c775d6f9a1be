import { indentAt } from "../../syntax/node.ts";
import { lineEnding } from "../../util/text/lines.ts";
import { valuesOf } from "../records/record-list.ts";
import type { DerivedFiles } from "../target.ts";
import { type BlockPlace, MarkedBlock } from "./blocks.ts";
import { deriveBlocks } from "./derive.ts";
import type { TableOptions } from "./options.ts";

type Offsets = Pick<BlockPlace, "kind" | "start" | "end">;

/** The table and the badge in the files that .all-contributorsrc names. */
export function tableFiles(paths: string[], options: TableOptions): DerivedFiles {
  return {
    paths,
    where: "between all-contributors' markers",
    read: ({ path, text, encoding }) =>
      spansIn(text).map((span) => {
        const lineStart = lineEnding(text) + indentAt(text, span.start);
        const original = text.slice(span.start, span.end);
        const isLegacy = encoding.name === "Windows-1252";
        return new MarkedBlock({ ...span, path, options, lineStart, original, isLegacy });
      }),
    derive: (blocks: readonly MarkedBlock[], list) => deriveBlocks(blocks, list && valuesOf(list)),
    watch(text) {
      const lineOf = (offset: number): number => text.slice(0, offset).split("\n").length;
      const linesOf = (span: Offsets): [number, number] => [lineOf(span.start), lineOf(span.end)];
      return { ranges: spansIn(text).map(linesOf), pattern: "all-contributors-" };
    },
  };
}

/** Only the first pair of markers of each kind counts. Any text may follow START in its comment. */
function spansIn(text: string): Offsets[] {
  return (["LIST", "BADGE"] as const).flatMap((kind) => {
    const marker = `<!-- ALL-CONTRIBUTORS-${kind}:`;
    const open = text.indexOf(`${marker}START`);
    const close = open < 0 ? -1 : text.indexOf("-->", open);
    const end = close < 0 ? -1 : text.indexOf(`${marker}END`, close);
    return end < 0 ? [] : { kind, start: close + "-->".length, end };
  });
}
