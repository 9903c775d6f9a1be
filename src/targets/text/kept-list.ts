import type { Entry } from "../../people/entry.ts";
import { ANY_NUMBER } from "../../people/entry.ts";
import type { Person } from "../../people/select.ts";
import type { ItemLayout } from "../../render/layout.ts";
import type { ListConfig } from "../../settings/list.ts";
import { readsTheSame } from "../../text/lines.ts";
import type { List } from "../target.ts";
import { bothSides, conflictRoles, hasConflict } from "./conflicts.ts";
import { unnumbered } from "./entries.ts";
import { nameIn } from "./entry-text.ts";
import { headOf, Item, readItems } from "./items.ts";
import { likeNeighbours, usualGap } from "./neighbours.ts";
import { inserted } from "./order.ts";
import { printRegion } from "./page.ts";
import type { Home } from "./text-list.ts";

const NUMBER = /^([ \t]*)(\d{1,9})(?=[.)])/;

/** A list that is only added to. Its lines stay, and new ones take their neighbours' layout. */
export class KeptList implements List {
  readonly config: ListConfig;
  readonly start: number;
  readonly end: number;
  readonly source: string;
  readonly conflicted: boolean;
  /** A count that an entry shows stays what it was. */
  readonly showsCounts = false;
  readonly others: readonly Entry[];
  readonly #home: Home;
  readonly #format: ItemLayout;
  readonly #head: string;
  readonly #patternOf: (person: Person) => string;
  #entries: readonly Item[] | undefined;

  constructor(home: Home, format: ItemLayout, body: string) {
    this.#home = home;
    this.#format = format;
    this.config = home.config;
    this.start = home.start;
    this.end = home.end;
    this.others = home.region.others ?? [];
    this.conflicted = hasConflict(body);
    this.source = this.conflicted ? home.layout.tidy(resolved(body)) : body;
    this.#head = headOf(this.source);
    this.#patternOf = home.layout.patternFor(this.source);
  }

  get entries(): readonly Item[] {
    this.#entries ??= readItems(this.source).items;
    return this.#entries;
  }

  entriesFor(person: Person): Entry[] {
    return [new Item(this.#patternOf(person).trimEnd(), { head: this.#head })];
  }

  readsAs({ source }: List): boolean {
    return readsTheSame(this.source, source);
  }

  withSource(source: string): List {
    return new KeptList(this.#home, this.#format, source);
  }

  withPeople(people: readonly Person[]): List {
    if (people.length === 0) return this;
    const { guard, page } = this.#home;
    const [head, old] = [this.#head, this.entries];
    const layOut = likeNeighbours(old, head);
    const written = people.map((person, at) => this.#format.write(person, old.length + at + 1));
    const gap = usualGap(old) ?? (written[0]?.endsWith("\n\n") ? "\n" : "");
    const fresh = this.#format
      .beside(this.source, written.map((text) => text.replace(/\n+$/, "")).join(ANY_NUMBER))
      .split(ANY_NUMBER)
      .map((text) => new Item(layOut(guard(text, "", page.path)), { gap, head }));
    return this.#with(this.#inserted(old, fresh), gap);
  }

  withEntries(entries: readonly Entry[]): List {
    const own = new Set<Entry>(this.entries);
    const gap = usualGap(this.entries) ?? (entries.some((it) => (it as Item).gap) ? "\n" : "");
    const items = entries.map((entry) =>
      own.has(entry) ? (entry as Item) : new Item(entry.text, { gap, head: this.#head }),
    );
    const tail = items.findLastIndex((item) => own.has(item)) + 1;
    return this.#with(this.#inserted(items.slice(0, tail), items.slice(tail)), gap);
  }

  print(): string {
    return printRegion(this.#home.page, this.#home.region, this.source, true);
  }

  #inserted(old: readonly Item[], fresh: readonly Item[]): Item[] {
    const nameOf = (item: Item): string => nameIn(item.naming) || (item.shown().addresses[0] ?? "");
    return inserted(old, fresh, { sort: this.config.sort, nameOf });
  }

  #with(items: readonly Item[], usual: string): List {
    const texts = this.#format.isNumbered ? this.#numbered(items) : items.map(({ text }) => text);
    const gapOf = (item: Item): string => (item === this.entries[0] ? usual : item.gap);
    const body = items.map((item, at) => `${at > 0 ? gapOf(item) : ""}${texts[at]}\n`);
    return this.withSource(this.#head + body.join(""));
  }

  /** Numbers go on from the first place that has changed. A list of "1." alone stays one. */
  #numbered(items: readonly Item[]): string[] {
    const numberOf = (item?: Item): number => Number(NUMBER.exec(item?.text ?? "")?.[2]);
    const [first, second] = this.entries.map(numberOf);
    const step = first !== undefined && first === second ? 0 : 1;
    const changed = items.findIndex((item, at) => item !== this.entries[at]);
    let number = (changed > 0 ? numberOf(items[changed - 1]) : 1 - step) || changed;
    return items.map(({ text }, at) => {
      if (changed < 0 || at < changed) return text;
      number += step;
      return text.replace(NUMBER, (_all, indent) => indent + number);
    });
  }
}

/** Both sides of each conflict, with an entry that both have once. */
function resolved(body: string): string {
  const lines = body.split("\n");
  const roles = conflictRoles(lines);
  const disputed = new Set(lines.filter((_line, at) => roles[at] === "side").map(unnumbered));
  const { head, items } = readItems(bothSides(body));
  const seen = new Set<string>();
  const kept = items.filter(
    ({ key, firstLine }) => seen.size < seen.add(key).size || !disputed.has(unnumbered(firstLine)),
  );
  return head + kept.map(({ gap, text }) => `${gap}${text}\n`).join("");
}
