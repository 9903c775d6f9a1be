import type { Entries, Entry } from "../../people/entry.ts";
import type { Person } from "../../people/select.ts";
import type { Dialect } from "../../render/escape.ts";
import { layoutFor } from "../../render/formats.ts";
import type { Layout } from "../../render/layout.ts";
import type { ListConfig } from "../../settings/list.ts";
import {
  isBlank,
  lineEnding,
  readsTheSame,
  splitLines,
  withLineFeeds,
  withoutBlankEdges,
} from "../../text/lines.ts";
import type { List, TextFile } from "../target.ts";
import { assertWholeConflicts, bothSides, hasConflict } from "./conflicts.ts";
import { LineEntry, looseEntries, mapEntries } from "./entries.ts";

/** A text file as lines with their own endings. */
export interface Page {
  path: string;
  lines: readonly string[];
  dialect: Dialect;
}

/** Where a list stands: lines `start` up to `end`, which an update replaces. */
export interface Region {
  start: number;
  end: number;
  /** What each line of the list starts with, inside a list item. */
  indent?: string;
  /** Lines to put around a list that has entries, and in place of one that has none. */
  before?: string;
  after?: string;
  empty?: string;
}

/** Outside Markdown nothing is escaped, so new lines after `old` could pass for the list's edge. */
export type Guard = (body: string, old: string, path: string) => string;

interface Home {
  page: Page;
  region: Region;
  config: ListConfig;
  layout: Layout;
  guard: Guard;
}

export function pageOf({ path, text, encoding }: TextFile): Page {
  const dialect = {
    markdown: /\.(?:md|mdx|markdown|mdown|mdwn|mkdn?)$/i.test(path),
    mdx: /\.mdx$/i.test(path),
    rst: /\.re?st(?:\.txt)?$/i.test(path),
    legacy: encoding.name === "Windows-1252",
  };
  return { path, lines: splitLines(text), dialect };
}

/** The lists of lines in these regions, in the configured format. */
export function textLists(
  page: Page,
  regions: readonly Region[],
  config: ListConfig,
  guard: Guard,
): List[] {
  const layout = layoutFor(config, page.dialect);
  const offsets = [0];
  for (const line of page.lines) offsets.push((offsets.at(-1) ?? 0) + line.length);
  return regions.map((region) => {
    const span = { start: offsets[region.start] ?? 0, end: offsets[region.end] ?? 0 };
    return new TextList({ page, region, config, layout, guard }, span, bodyOf(page, region));
  });
}

/** Its source is its lines: LF endings, no indent, no blank ones at the edges. */
class TextList implements List {
  readonly config: ListConfig;
  readonly start: number;
  readonly end: number;
  readonly source: string;
  readonly conflicted: boolean;
  readonly showsCounts: boolean;
  readonly #home: Home;
  #loose: Entries | undefined;

  constructor(home: Home, { start, end }: Pick<List, "start" | "end">, body: string) {
    this.#home = home;
    this.config = home.config;
    this.start = start;
    this.end = end;
    this.showsCounts = home.layout.showsCounts;
    this.conflicted = hasConflict(body);
    this.source = this.conflicted ? home.layout.tidy(withoutRepeats(bothSides(body))) : body;
  }

  get entries(): readonly Entry[] {
    return this.#read().entries;
  }

  entriesFor(person: Person): Entry[] {
    return this.#read().entriesFor(person);
  }

  withSource(source: string): List {
    return new TextList(this.#home, this, source);
  }

  withPeople(people: readonly Person[]): List {
    const { layout, guard, page } = this.#home;
    const body = withoutBlankEdges(layout.append(this.source, people));
    return this.withSource(guard(body, this.source, page.path));
  }

  withEntries(entries: readonly Entry[]): List {
    const { layout } = this.#home;
    const own = new Set(this.entries);
    const waiting = new Map(entries.map((entry, at) => [entry, at]));
    const olds = this.entries.toReversed();
    let next = 0;
    const kept = mapEntries(this.source.split("\n"), () => {
      const [old, other] = [olds.pop(), entries[next]];
      // Another version's entry can take the line of one that goes. The rows of a table cannot
      // move like that, as their columns may differ: they follow, below their own header.
      const fits = other && !own.has(other) && layout.kind !== "table";
      const entry = old && waiting.has(old) ? old : fits ? other : undefined;
      const at = entry && waiting.get(entry);
      if (!entry || at === undefined) return undefined;
      waiting.delete(entry);
      next = at + 1;
      return entry;
    });
    const rest = [...waiting.keys()].filter((entry) => entry instanceof LineEntry);
    const places = new Set(rest.map(({ at }) => at));
    const added = mapEntries(rest[0]?.lines ?? [], (entry) =>
      places.has(entry.at) ? entry : undefined,
    );
    return this.withSource(layout.tidy(kept + added.replace(/^\n+/, "")));
  }

  print(): string {
    const { lines } = this.#home.page;
    const { start, end, indent = "", before = "", after = "", empty = "" } = this.#home.region;
    const old = lines.slice(start, end).join("");
    const body = indent ? this.source.replace(/^(?=.)/gm, indent) : this.source;
    const wanted = body === "" ? empty : before + body + after;
    if (readsTheSame(old, wanted)) return old;
    const isOpen = (line = ""): boolean => /[^\r\n]$/.test(line);
    const opened = isOpen(lines[start - 1]) && wanted !== "" ? `\n${wanted}` : wanted;
    // A file that ends without a line break goes on doing so.
    const text = end === lines.length && isOpen(lines.at(-1)) ? opened.replace(/\n$/, "") : opened;
    return text.replaceAll("\n", lineEnding((lines[start - 1] ?? "") + old + (lines[0] ?? "")));
  }

  #read(): Entries {
    this.#loose ??= looseEntries(this.source, this.#home.layout);
    return this.#loose;
  }
}

function bodyOf({ path, lines }: Page, { start, end, indent = "" }: Region): string {
  while (start < end && isBlank(lines[start] ?? "")) start++;
  while (end > start && isBlank(lines[end - 1] ?? "")) end--;
  const own = lines.slice(start, end);
  assertWholeConflicts(path, own, start);
  const bare = own.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  return withLineFeeds(bare.join(""));
}

/** After keeping both sides of a merge, an entry may stand there twice. */
function withoutRepeats(body: string): string {
  const seen = new Set<string>();
  return mapEntries(body.split("\n"), (entry) =>
    seen.size < seen.add(entry.key).size ? entry : undefined,
  );
}
