import { indentAt } from "../../data/node.ts";
import { parseData } from "../../data/parse.ts";
import { lineEnding } from "../../text/lines.ts";
import { fieldsOf } from "../data/fields.ts";
import type { DataEntry } from "../data/records.ts";
import type { Target } from "../target.ts";
import { Block, type Home } from "./blocks.ts";
import { follow } from "./follow.ts";
import { Options } from "./options.ts";

type Span = Pick<Home, "kind" | "start" | "end">;

/** The table and the badge in a file that .all-contributorsrc names. */
export const allContributorsTable: Target = {
  takes: ({ follows }) => follows !== undefined,
  where: () => "between all-contributors' markers",
  read({ text, encoding }, config) {
    const [spans, { follows }] = [spansIn(text), config];
    if (!follows || spans.length === 0) return [];
    const { value } = parseData({ ...follows.file, path: follows.config.path, syntax: "json" });
    const shared = {
      config,
      options: new Options(value),
      roster: [fieldsOf(value).contributors ?? []].flat(),
      isLegacy: encoding.name === "Windows-1252",
    };
    return spans.map((span) => {
      const lead = lineEnding(text) + indentAt(text, span.start);
      return new Block({ ...shared, ...span, lead, first: text.slice(span.start, span.end) });
    });
  },
  follow: (lists, leader) =>
    follow(
      lists as Block[],
      leader?.entries.map((entry) => (entry as DataEntry).value),
    ),
  watch(text) {
    const lineOf = (offset: number): number => text.slice(0, offset).split("\n").length;
    const ranges = spansIn(text).map(({ start, end }): [number, number] => [
      lineOf(start),
      lineOf(end),
    ]);
    return { ranges, pattern: "all-contributors-" };
  },
};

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
