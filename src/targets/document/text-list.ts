import type { ListConfig } from "../../config/schema/list.ts";
import type { Entries, Entry } from "../../matching/entry.ts";
import type { Person } from "../../people/select.ts";
import { layoutFor } from "../../render/formats.ts";
import type { Layout } from "../../render/layout.ts";
import { detectDisguise } from "../../util/text/disguise.ts";
import { readsTheSame, withoutBlankEdges } from "../../util/text/lines.ts";
import type { List } from "../target.ts";
import { bothSides, conflictingLines, hasConflict } from "./conflicts.ts";
import { unnumbered } from "./entries.ts";
import { isReformatted } from "./formatted.ts";
import { itemEditor } from "./item-editor.ts";
import { lineEditor } from "./line-editor.ts";
import { tidied } from "./numbering.ts";
import { type Page, printRegion, type Region, sourceOf } from "./page.ts";

/**
 * Checks or changes a list's new `body`. Outside Markdown nothing is escaped, so the lines that
 * were added to `old` could be read as a marker or a heading.
 */
export type Guard = (body: string, old: string, path: string) => string;

/** What all versions of one list share. `start` and `end` are offsets in the file's text. */
export interface ListPlace extends Pick<List, "start" | "end" | "config"> {
  page: Page;
  region: Region;
  layout: Layout;
  guard: Guard;
}

/** Divides one version of a list into entries, and writes the text of other versions. */
export interface Editor extends Entries {
  withPeople(people: readonly Person[]): string;
  withEntries(entries: readonly Entry[]): string;
  filter(keep: (entry: Entry) => boolean): string;
}

/** The lists in these regions of a page, in the configured format. */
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
    const disguise =
      config.append && config.disguise === null && detectDisguise(source.split("\n"));
    const own = disguise ? { ...config, disguise } : config;
    const dialect = region.dialect ?? page.dialect;
    const layout = disguise || region.dialect ? layoutFor(own, dialect) : usual;
    const span = { start: offsets[region.start] ?? 0, end: offsets[region.end] ?? 0 };
    return new TextList({ page, region, config, layout, guard, ...span }, source);
  });
}

/** A list in a text file. Its source has LF endings, no indent, and no blank lines at the edges. */
class TextList implements List {
  readonly config: ListConfig;
  readonly start: number;
  readonly end: number;
  readonly source: string;
  readonly conflicted: boolean;
  readonly showsCounts: boolean;
  readonly others: readonly Entry[] | undefined;
  /** Whether every old line stays as it is, as in a kept list whose format has items. */
  readonly #keepsLines: boolean;
  #editor: Editor | undefined;

  constructor(
    private readonly place: ListPlace,
    body: string,
  ) {
    const { config, layout, region } = place;
    this.#keepsLines = config.append && layout.items !== undefined;
    this.config = config;
    this.start = place.start;
    this.end = place.end;
    this.others = config.append ? (region.others ?? []) : undefined;
    this.showsCounts = layout.showsCounts && !this.#keepsLines;
    this.conflicted = hasConflict(body);
    this.source = this.conflicted ? this.#withoutConflicts(body) : body;
  }

  get entries(): readonly Entry[] {
    return this.#edit().entries;
  }

  entriesFor(person: Person): Entry[] {
    return this.#edit().entriesFor(person);
  }

  readsAs({ source }: List): boolean {
    const { page, region } = this.place;
    if (readsTheSame(this.source, source)) return true;
    return !this.#keepsLines && isReformatted(this.source, source, region.dialect ?? page.dialect);
  }

  withSource(source: string): List {
    return new TextList(this.place, source);
  }

  withPeople(people: readonly Person[]): List {
    if (people.length > 0) return this.withSource(this.#edit().withPeople(people));
    return this.#keepsLines ? this : this.withSource(withoutBlankEdges(this.source));
  }

  withEntries(entries: readonly Entry[]): List {
    return this.withSource(this.#edit().withEntries(entries));
  }

  print(): string {
    return printRegion(this.place.page, this.place.region, this.source, this.#keepsLines);
  }

  /** Keeps both sides of each merge conflict, and drops the entries that are then duplicates. */
  #withoutConflicts(body: string): string {
    const conflicting = new Set(conflictingLines(body).map(unnumbered));
    const mayBeDropped = ({ text }: Entry): boolean =>
      !this.#keepsLines || conflicting.has(unnumbered(text.split("\n", 1)[0] ?? ""));
    const seen = new Set<string>();
    const isFirst = ({ key }: Entry): boolean => seen.size < seen.add(key).size;
    const editor = this.#editorFor(bothSides(body));
    const merged = editor.filter((entry) => isFirst(entry) || !mayBeDropped(entry));
    return tidied(merged, this.place.layout);
  }

  #edit(): Editor {
    this.#editor ??= this.#editorFor(this.source);
    return this.#editor;
  }

  #editorFor(source: string): Editor {
    return (this.#keepsLines ? itemEditor : lineEditor)(this.place, source);
  }
}
