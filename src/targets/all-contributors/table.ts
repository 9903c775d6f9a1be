import { indentAt } from "../../syntax/node.ts";
import { lineEnding } from "../../util/text/lines.ts";
import { valuesOf } from "../records/record-list.ts";
import type { DerivedFiles } from "../target.ts";
import { type BlockPlace, MarkedBlock } from "./blocks.ts";
import { deriveBlocks } from "./derive.ts";
import type { TableOptions } from "./options.ts";

type Span = Pick<BlockPlace, "kind" | "start" | "end">;

/** The table and the badge in the files that .all-contributorsrc names. */
export function tableFiles(paths: string[], options: TableOptions): DerivedFiles {
  return {
    paths,
    where: "between all-contributors' markers",
    read: ({ path, text, encoding }) =>
      spansIn(text).map((span) => {
        const lead = lineEnding(text) + indentAt(text, span.start);
        const original = text.slice(span.start, span.end);
        const isLegacy = encoding.name === "Windows-1252";
        return new MarkedBlock({ ...span, path, options, lead, original, isLegacy });
      }),
    derive: (blocks: readonly MarkedBlock[], list) => deriveBlocks(blocks, list && valuesOf(list)),
    watch(text) {
      const lineOf = (offset: number): number => text.slice(0, offset).split("\n").length;
      const linesOf = ({ start, end }: Span): [number, number] => [lineOf(start), lineOf(end)];
      return { ranges: spansIn(text).map(linesOf), pattern: "all-contributors-" };
    },
  };
}

/** Only the first pair of each kind counts, and what follows START in its comment is free. */
function spansIn(text: string): Span[] {
  return (["LIST", "BADGE"] as const).flatMap((kind) => {
    const marker = `<!-- ALL-CONTRIBUTORS-${kind}:`;
    const open = text.indexOf(`${marker}START`);
    const close = open < 0 ? -1 : text.indexOf("-->", open);
    const end = close < 0 ? -1 : text.indexOf(`${marker}END`, close);
    return end < 0 ? [] : { kind, start: close + "-->".length, end };
  });
}
