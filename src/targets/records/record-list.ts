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
import type { FileKind, RecordWriter } from "./file-kind.ts";
import { entriesOf, entryOf, type RecordEntry } from "./record-entries.ts";

/** What all versions of one list share. */
export interface RecordPlace {
  config: ListConfig;
  fileKind: FileKind;
  key: string;
  /** The list as it is in the file. */
  original: Sequence;
}

/** A list of people in JSON or YAML. It is always a kept list. */
export class RecordList implements List {
  readonly config: ListConfig;
  readonly start: number;
  readonly end: number;
  readonly source: string;
  readonly conflicted = false;
  readonly showsCounts = false;
  readonly entries: readonly RecordEntry[];
  readonly others: readonly RecordEntry[];
  readonly #write: RecordWriter;

  constructor(
    readonly place: RecordPlace,
    readonly sequence: Sequence = place.original,
    readonly warnings: readonly string[] = [],
  ) {
    const { config, fileKind, key, original } = place;
    const root = fieldsOf(sequence.root);
    const otherItems = [...fileKind.keys, ...(fileKind.otherKeys ?? [])]
      .flatMap((other) => (other === key ? [] : (root[other] ?? [])))
      .map((value) => ({ value, text: "" }));
    this.config = config;
    this.start = original.span.start;
    this.end = original.span.end;
    this.source = sequence.source;
    this.entries = entriesOf(sequence.span.items, fileKind);
    this.others = entriesOf(otherItems, fileKind);
    const neighbours = (this.entries.length > 0 ? this.entries : this.others).map((it) => it.value);
    this.#write = fileKind.writer({ config, root, key, neighbours });
  }

  entriesFor(person: Person): Entry[] {
    return [entryOf({ value: this.#write(person, []).value, text: "" }, this.place.fileKind)];
  }

  readsAs(wanted: List): boolean {
    return isSame(valuesOf(this), valuesOf(wanted));
  }

  withSource(source: string): this {
    return this.with(this.sequence.withSource(source));
  }

  withEntries(entries: readonly Entry[]): this {
    return this.with(this.sequence.withItems(entries.map((it) => (it as RecordEntry).item)));
  }

  withPeople(people: readonly Person[], firstFiles?: FirstFiles): this {
    const at = this.#indexForNewcomers();
    if (people.length === 0) return this;
    const taken = new Set(valuesOf(this).map(fingerprint));
    const guesses: string[] = [];
    const fresh = people.map((person) => {
      const { value: usual, guess } = this.#write(person, firstFiles?.get(person) ?? []);
      if (guess) guesses.push(guess);
      const choices = [usual, ...(this.place.fileKind.variants?.(person, usual) ?? [])];
      const value = choices.find((choice) => !taken.has(fingerprint(choice))) ?? usual;
      taken.add(fingerprint(value));
      return this.sequence.itemFor(value);
    });
    const { items } = this.sequence.span;
    const all = [...items.slice(0, at), ...fresh, ...items.slice(at)];
    return this.with(this.sequence.withItems(all), guessWarnings(this.config.path, guesses));
  }

  merge(base: RecordList, theirs: RecordList): this {
    const { span } = this.sequence;
    const merged = mergeRecords([base.entries, this.entries, theirs.entries], (value, ours) => {
      // A YAML record that is written anew would lose its comments.
      if (this.place.fileKind.syntax === "yaml" && ours.item.text.includes("#")) return undefined;
      return { ...ours, item: { ...this.sequence.itemFor(value), gap: ours.item.gap } };
    });
    if (!merged) throw contradiction(this.config.path);
    const edge = (name: "open" | "close"): string =>
      (span[name] === base.sequence.span[name] ? theirs.sequence.span : span)[name];
    const items = merged.map(({ item }) => item);
    return this.with(this.sequence.withItems(items, { open: edge("open"), close: edge("close") }));
  }

  print(): string {
    return this.place.original.print(this.source);
  }

  protected with(sequence: Sequence, warnings: readonly string[] = []): this {
    // A subclass, such as the list of .all-contributorsrc, must stay an instance of its own class.
    const OwnClass = this.constructor as typeof RecordList;
    return new OwnClass(this.place, sequence, warnings) as this;
  }

  #indexForNewcomers(): number {
    const { path, before } = this.config;
    if (before === null) return this.entries.length;
    const sorted = (name: string): string => words(fold(name)).sort().join(" ");
    const found = this.entries.findIndex((entry) => {
      const { lead, handles, addresses } = entry.shown();
      return [lead, ...handles, ...addresses].some((it) => sorted(it) === sorted(before));
    });
    if (found >= 0) return found;
    throw new UserError(`"${this.place.key}" in ${path} has nobody called "${before}".`, {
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
  return entries.map((entry) => (entry as RecordEntry).value);
}

/** A key that is equal for records that have the same string fields. */
function fingerprint(value: unknown): string {
  const texts = Object.entries(fieldsOf(value)).filter(([, it]) => typeof it === "string");
  return JSON.stringify(texts.sort());
}

const MAX_GUESSES_SHOWN = 10;

function guessWarnings(path: string, guesses: readonly string[]): string[] {
  if (guesses.length === 0) return [];
  const rest = guesses.length - MAX_GUESSES_SHOWN;
  const lines = [
    `${path}: the parts of ${counted(guesses.length, "name")} are a guess:`,
    // The longer a name, the likelier the guess is wrong.
    ...(rest > 0 ? guesses.toSorted((a, b) => words(b).length - words(a).length) : guesses)
      .slice(0, MAX_GUESSES_SHOWN)
      .map((guess) => `  ${guess}`),
    ...(rest > 0 ? [`  and ${counted(rest, "other")}`] : []),
    'Correct any that is wrong in the file. "givenName" and "familyName" in "contributors" prevent a guess.',
  ];
  return [lines.join("\n  ")];
}
