import { isDeepStrictEqual as isSame } from "node:util";
import type { ListConfig } from "../../config/schema/list.ts";
import type { Entry } from "../../matching/entry.ts";
import type { Person } from "../../people/select.ts";
import { mergeRecords } from "../../syntax/merge.ts";
import type { Sequence } from "../../syntax/sequence.ts";
import { UserError } from "../../util/errors.ts";
import { fold, words } from "../../util/text/fold.ts";
import { counted } from "../../util/text/lines.ts";
import type { FirstFiles, List } from "../target.ts";
import { fieldsOf } from "./fields.ts";
import type { Maker, Scheme } from "./file-kind.ts";
import { type DataEntry, entriesOf, entryOf } from "./record-entries.ts";

/** A list's place, which all its versions share. */
export interface RecordsPlace {
  config: ListConfig;
  scheme: Scheme;
  key: string;
  /** As the file has it. */
  first: Sequence;
}

/** A list of people in JSON or YAML. It is only added to. */
export class DataList implements List {
  readonly config: ListConfig;
  readonly start: number;
  readonly end: number;
  readonly source: string;
  readonly conflicted = false;
  readonly showsCounts = false;
  readonly entries: readonly DataEntry[];
  readonly others: readonly DataEntry[];
  readonly #maker: Maker;

  constructor(
    readonly home: RecordsPlace,
    readonly sequence: Sequence = home.first,
    readonly notes: readonly string[] = [],
  ) {
    const { config, scheme, key, first } = home;
    const root = fieldsOf(sequence.root);
    const elsewhere = [...scheme.keys, ...(scheme.otherKeys ?? [])]
      .flatMap((other) => (other === key ? [] : (root[other] ?? [])))
      .map((value) => ({ value, text: "" }));
    this.config = config;
    this.start = first.span.start;
    this.end = first.span.end;
    this.source = sequence.source;
    this.entries = entriesOf(sequence.span.items, scheme);
    this.others = entriesOf(elsewhere, scheme);
    const neighbours = (this.entries.length > 0 ? this.entries : this.others).map((it) => it.value);
    this.#maker = scheme.maker({ config, root, key, neighbours });
  }

  entriesFor(person: Person): Entry[] {
    return [entryOf({ value: this.#maker(person, []).value, text: "" }, this.home.scheme)];
  }

  readsAs(wanted: List): boolean {
    return isSame(valuesOf(this), valuesOf(wanted));
  }

  withSource(source: string): this {
    return this.with(this.sequence.withSource(source));
  }

  withEntries(entries: readonly Entry[]): this {
    return this.with(this.sequence.withItems(entries.map((it) => (it as DataEntry).item)));
  }

  withPeople(people: readonly Person[], firstFiles?: FirstFiles): this {
    const place = this.#placeForNewcomers();
    if (people.length === 0) return this;
    const taken = new Set(valuesOf(this).map(fingerprint));
    const guesses: string[] = [];
    const fresh = people.map((person) => {
      const { value: usual, guess } = this.#maker(person, firstFiles?.get(person) ?? []);
      if (guess) guesses.push(guess);
      const choices = [usual, ...(this.home.scheme.variants?.(person, usual) ?? [])];
      const value = choices.find((choice) => !taken.has(fingerprint(choice))) ?? usual;
      taken.add(fingerprint(value));
      return this.sequence.itemFor(value);
    });
    const { items } = this.sequence.span;
    const all = [...items.slice(0, place), ...fresh, ...items.slice(place)];
    return this.with(this.sequence.withItems(all), guessNotes(this.config.path, guesses));
  }

  merge(base: DataList, theirs: DataList): this {
    const { span } = this.sequence;
    const merged = mergeRecords([base.entries, this.entries, theirs.entries], (value, ours) => {
      // Written anew, it would lose its comments.
      if (this.home.scheme.syntax === "yaml" && ours.item.text.includes("#")) return undefined;
      return { ...ours, item: { ...this.sequence.itemFor(value), gap: ours.item.gap } };
    });
    if (!merged) throw contradiction(this.config.path);
    const edge = (name: "open" | "close"): string =>
      (span[name] === base.sequence.span[name] ? theirs.sequence.span : span)[name];
    const items = merged.map(({ item }) => item);
    return this.with(this.sequence.withItems(items, { open: edge("open"), close: edge("close") }));
  }

  print(): string {
    return this.home.first.print(this.source);
  }

  protected with(sequence: Sequence, notes: readonly string[] = []): this {
    const Same = this.constructor as new (...args: ConstructorParameters<typeof DataList>) => this;
    return new Same(this.home, sequence, notes);
  }

  #placeForNewcomers(): number {
    const { path, before } = this.config;
    if (before === null) return this.entries.length;
    const sorted = (name: string): string => words(fold(name)).sort().join(" ");
    const found = this.entries.findIndex((entry) => {
      const { lead, handles, addresses } = entry.shown();
      return [lead, ...handles, ...addresses].some((it) => sorted(it) === sorted(before));
    });
    if (found >= 0) return found;
    throw new UserError(`"${this.home.key}" in ${path} has nobody called "${before}".`, {
      hint: 'Give "before" the whole name of the entry that newcomers go above, or remove it.',
    });
  }
}

export function contradiction(path: string): UserError {
  return new UserError(`both sides have changed one entry, or the order, of the list in ${path}.`, {
    hint: "Check the merged file before you commit it.",
  });
}

export function valuesOf({ entries }: List): unknown[] {
  return entries.map((entry) => (entry as DataEntry).value);
}

/** The same for records with the same texts under the same keys. */
function fingerprint(value: unknown): string {
  const texts = Object.entries(fieldsOf(value)).filter(([, it]) => typeof it === "string");
  return JSON.stringify(texts.sort());
}

const MOST_GUESSES = 10;

function guessNotes(path: string, guesses: readonly string[]): string[] {
  if (guesses.length === 0) return [];
  const rest = guesses.length - MOST_GUESSES;
  const lines = [
    `${path}: the parts of ${counted(guesses.length, "name")} are a guess:`,
    // The longer a name, the likelier the guess is wrong.
    ...(rest > 0 ? guesses.toSorted((a, b) => words(b).length - words(a).length) : guesses)
      .slice(0, MOST_GUESSES)
      .map((guess) => `  ${guess}`),
    ...(rest > 0 ? [`  and ${counted(rest, "other")}`] : []),
    'Correct any that is wrong in the file. "givenName" and "familyName" in "contributors" prevent a guess.',
  ];
  return [lines.join("\n  ")];
}
