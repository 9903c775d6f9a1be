import type { Entries, Entry } from "../../matching/entry.ts";
import { isGridFrame } from "../../render/avatars.ts";
import type { Layout } from "../../render/list-format.ts";
import { isRuleLine } from "../../render/markdown-table.ts";
import { isBlank } from "../../util/text/lines.ts";
import { Item } from "./items.ts";

/** One line of a list, as an entry. Table headers, HTML frames and blank lines are not entries. */
export class LineEntry extends Item {
  /** `lines` is the whole list, and `at` is the index of the entry's line. */
  constructor(
    readonly lines: readonly string[],
    readonly at: number,
  ) {
    super(lines[at] ?? "");
  }

  /** The key also ignores a table's empty columns, which one side of a merge may have added. */
  override get key(): string {
    const key = super.key;
    return key.startsWith("|") ? key.replaceAll("| ", "|").replace(/\|+/g, "|") : key;
  }
}

/** The entries in LF-ended lines of any format. */
export function lineEntries(body: string): LineEntry[] {
  const lines = body.split("\n");
  return lines.flatMap((_line, at) => (isEntry(lines, at) ? new LineEntry(lines, at) : []));
}

/** Makes entries for matching from lines that are not part of a file. */
export function looseEntries(body: string, layout: Layout): Entries {
  const patternOf = layout.patternFor(body);
  return { entries: lineEntries(body), entriesFor: (person) => lineEntries(patternOf(person)) };
}

/** Replaces each entry with the result of `map`, or drops it for `undefined`. Other lines stay. */
export function mapEntries(
  lines: readonly string[],
  map: (entry: LineEntry) => Entry | undefined,
): string {
  const mapped = lines.flatMap((line, at) =>
    isEntry(lines, at) ? (map(new LineEntry(lines, at))?.text ?? []) : line,
  );
  return mapped.join("\n");
}

function isEntry(lines: readonly string[], at: number): boolean {
  const line = lines[at] ?? "";
  if (isBlank(line) || isGridFrame(line)) return false;
  return !line.includes("|") || !(isRuleLine(line) || isRuleLine(lines[at + 1] ?? ""));
}
