import type { Entries, Entry } from "../../people/entry.ts";
import type { Person } from "../../people/select.ts";
import { layoutFor } from "../../render/formats.ts";
import type { Layout } from "../../render/layout.ts";
import type { ListConfig } from "../../settings/list.ts";
import { disguiseAmong } from "../../text/disguise.ts";
import { readsTheSame, withoutBlankEdges } from "../../text/lines.ts";
import type { List } from "../target.ts";
import { bothSides, hasConflict } from "./conflicts.ts";
import { LineEntry, lineEntries, looseEntries, mapEntries } from "./entries.ts";
import { nameIn } from "./entry-text.ts";
import { isReformatted } from "./formatted.ts";
import { nameCell } from "./items.ts";
import { KeptList } from "./kept-list.ts";
import { inserted } from "./order.ts";
import { type Page, printRegion, type Region, sourceOf } from "./page.ts";

/** Outside Markdown nothing is escaped, so new lines after `old` could pass for the list's edge. */
export type Guard = (body: string, old: string, path: string) => string;

/** A list's place, which all its versions share. `start` and `end` are offsets in the text. */
export interface Home extends Pick<List, "start" | "end" | "config"> {
  page: Page;
  region: Region;
  layout: Layout;
  guard: Guard;
}

/** The lists of lines in these regions, in the configured format. */
export function textLists(
  page: Page,
  regions: readonly Region[],
  config: ListConfig,
  guard: Guard,
): List[] {
  const usual = layoutFor(config, page.dialect);
  const offsets = [0];
  for (const line of page.lines) offsets.push((offsets.at(-1) ?? 0) + line.length);
  return regions.map((region) => {
    const source = sourceOf(page, region);
    const disguise = config.append && config.disguise === null && disguiseAmong(source.split("\n"));
    const layout =
      disguise || region.dialect
        ? layoutFor(
            { ...config, disguise: disguise || config.disguise },
            region.dialect ?? page.dialect,
          )
        : usual;
    const span = { start: offsets[region.start] ?? 0, end: offsets[region.end] ?? 0 };
    const home = { page, region, config, layout, guard, ...span };
    return config.append && layout.items
      ? new KeptList(home, layout.items, source)
      : new TextList(home, source);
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
  readonly others: readonly Entry[] | undefined;
  readonly #home: Home;
  #loose: Entries | undefined;

  constructor(home: Home, body: string) {
    this.#home = home;
    this.config = home.config;
    this.start = home.start;
    this.end = home.end;
    this.others = home.config.append ? (home.region.others ?? []) : undefined;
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

  readsAs({ source }: List): boolean {
    const { page, region } = this.#home;
    return (
      readsTheSame(this.source, source) ||
      isReformatted(this.source, source, region.dialect ?? page.dialect)
    );
  }

  withSource(source: string): List {
    return new TextList(this.#home, source);
  }

  withPeople(people: readonly Person[]): List {
    const { layout, guard, page } = this.#home;
    const body = withoutBlankEdges(layout.append(this.source, people));
    return this.withSource(this.#sortedIn(guard(body, this.source, page.path), people.length));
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
    const body = layout.tidy(kept + added.replace(/^\n+/, ""));
    return this.withSource(this.#sortedIn(body, rest.length));
  }

  print(): string {
    return printRegion(this.#home.page, this.#home.region, this.source);
  }

  /** Under `append`, moves the last `count` entries, if each is one line, to their sorted places. */
  #sortedIn(body: string, count: number): string {
    const { layout } = this.#home;
    const { append, sort } = this.config;
    const isByLine = layout.kind === "table" || layout.kind === "html";
    if (!append || !isByLine || !sort.endsWith("name") || count === 0) return body;
    const all = lineEntries(body);
    const nameOf = ({ text }: Entry): string =>
      nameIn(layout.kind === "table" ? nameCell(text, body.slice(0, 1000)) : text);
    const sorted = inserted(all.slice(0, -count), all.slice(-count), { sort, nameOf }).reverse();
    return layout.tidy(mapEntries(body.split("\n"), () => sorted.pop()));
  }

  #read(): Entries {
    this.#loose ??= looseEntries(this.source, this.#home.layout);
    return this.#loose;
  }
}

/** After keeping both sides of a merge, an entry may stand there twice. */
function withoutRepeats(body: string): string {
  const seen = new Set<string>();
  return mapEntries(body.split("\n"), (entry) =>
    seen.size < seen.add(entry.key).size ? entry : undefined,
  );
}
