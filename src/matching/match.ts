import type { Person } from "../people/select.ts";
import { addTo, getOrCreate } from "../util/collections.ts";
import type { Obstacle } from "../util/errors.ts";
import { normalizeSpaces } from "../util/text/clean.ts";
import { ANY_NUMBER, type Entries, type Entry } from "./entry.ts";
import { clashOf, findByIds } from "./ids.ts";
import { findMentions } from "./mentions.ts";
import { findPossibleMatches } from "./possible-matches.ts";

/** Which entries of a list belong to which people. */
export interface Matching {
  /** People who have no entry. */
  missing: Person[];
  /** Entries that belong to nobody. */
  unmatchedEntries: Entry[];
  /** Entries that mention a person but are not what we would write for them. */
  edited: Map<Person, Entry[]>;
  /** People who are not counted as missing, because this entry may be theirs. */
  possibleMatches: Map<Person, Entry>;
  /** People who are not counted as missing, because the list cannot have them. */
  blocked: Map<Person, Obstacle>;
}

const NUMBER = /[\d\0]+/g;

/** Matches entries with people, in time that is linear in the size of the list. */
export function matchEntries(list: Entries, people: readonly Person[]): Matching {
  // A package.json entry is also metadata. A person made from it alone must not claim it.
  const hasRecords = list.entries[0]?.ids || list.others?.[0]?.ids;
  const metadataOnly = new Set(hasRecords ? people.filter(isOnlyInMetadata) : []);
  const rest = metadataOnly.size > 0 ? people.filter((it) => !metadataOnly.has(it)) : people;
  const matching = matchAll(list, rest);
  const blocked = new Map<Person, Obstacle>();
  for (const person of list.obstacleFor ? matching.missing : []) {
    const obstacle = person.excluded ? undefined : list.obstacleFor?.(person);
    if (obstacle) blocked.set(person, obstacle);
  }
  const missing = [...matching.missing.filter((it) => !blocked.has(it)), ...metadataOnly];
  return { ...matching, blocked, missing };
}

function isOnlyInMetadata({ excluded, aliases }: Person): boolean {
  return excluded?.rule === "no commits" && aliases.every(({ entry }) => entry);
}

function matchAll(list: Entries, people: readonly Person[]): Omit<Matching, "blocked"> {
  const { others } = list;
  const entries = others ? list.entries.concat(others) : list.entries;
  const edited = findByIds(people, entries);
  if (entries.length === 0)
    return { missing: [...people], unmatchedEntries: [], edited, possibleMatches: new Map() };
  const exact = new ExactEntries(entries);
  const unmatched = people.filter((it) => !edited.has(it) && !exact.claim(list.entriesFor(it), it));

  // An entry that is exactly one person's is not searched for other people: "Mary Ann Lee" does not
  // mention Ann Lee.
  const free = new Set(entries.filter((_entry, at) => !exact.claimed[at]));
  const mentions = findMentions(free.size > 0 ? unmatched : [], free);
  unmatched.forEach((person, at) => {
    for (const entry of mentions[at] ?? [])
      if (!clashOf(entry, person)) addTo(edited, person, entry);
  });
  for (const own of edited.values()) for (const entry of own) free.delete(entry);
  const unseen = unmatched.filter((person) => !edited.has(person));
  const wanted = others ? unseen.filter(({ excluded }) => !excluded) : [];
  const possibleMatches = findPossibleMatches(wanted, entries, free);
  const missing = unseen.filter((person) => !possibleMatches.has(person));
  const unmatchedEntries = list.entries.filter((entry) => free.has(entry));
  return { missing, unmatchedEntries, edited, possibleMatches };
}

/** The positions of each text, as a linked list that ends in -1. Arrays would need more memory. */
interface Index {
  first: Map<string, number>;
  next: Int32Array;
}

/** Finds entries that equal a pattern, apart from `ANY_NUMBER`. Each entry is claimed once. */
class ExactEntries {
  readonly claimed: Uint8Array;
  readonly #texts: readonly string[];
  readonly #indexes = new Map<string, Index>();

  constructor(private readonly entries: readonly Entry[]) {
    this.#texts = entries.map(({ text }) => normalizeSpaces(text));
    this.claimed = new Uint8Array(entries.length);
  }

  claim(pattern: readonly Entry[], person: Person): boolean {
    const texts = pattern.map(({ text }) => normalizeSpaces(text));
    if (texts.length === 0) return true;
    const text = texts.join("\n");
    // `open` has a 1 for each number that may differ, so that "User 1" does not match "User 2".
    let open = "";
    for (const number of text.match(NUMBER) ?? []) open += number.includes(ANY_NUMBER) ? "1" : "0";
    open = open.slice(0, open.lastIndexOf("1") + 1);

    const { first, next } = getOrCreate(this.#indexes, `${texts.length} ${open}`, () =>
      this.#index(texts.length, open),
    );
    const key = withOpenNumbers(text, open);
    let at = first.get(key) ?? -1;
    while (this.claimed[at]) {
      at = next[at] as number;
      first.set(key, at);
    }
    while (at >= 0 && (this.claimed[at] || clashOf(this.entries[at] as Entry, person)))
      at = next[at] as number;
    if (at >= 0) this.claimed.fill(1, at, at + texts.length);
    return at >= 0;
  }

  #index(height: number, open: string): Index {
    const [first, next] = [new Map<string, number>(), new Int32Array(this.#texts.length)];
    for (let at = this.#texts.length - height; at >= 0; at--) {
      const text =
        height === 1 ? (this.#texts[at] ?? "") : this.#texts.slice(at, at + height).join("\n");
      const key = withOpenNumbers(text, open);
      next[at] = first.get(key) ?? -1;
      first.set(key, at);
    }
    return { first, next };
  }
}

function withOpenNumbers(text: string, open: string): string {
  if (open === "1") return text.replace(/[\d\0]+/, ANY_NUMBER);
  if (open === "") return text;
  let place = 0;
  return text.replace(NUMBER, (number) => (open[place++] === "1" ? ANY_NUMBER : number));
}
