import { mailboxOf } from "../people/names/placeholders.ts";
import type { Person } from "../people/select.ts";
import { addTo, getOrCreate } from "../util/collections.ts";
import { loadLibrary } from "../util/package.ts";
import { fold, words } from "../util/text/fold.ts";
import type { Entry, Shown } from "./entry.ts";
import { clashOf } from "./ids.ts";
import { loginsOf, namesOf, pair } from "./mentions.ts";
import { NoMatchCache } from "./no-match-cache.ts";

// Short forms of given names, other than those that are simply the start of the name.
const SHORT_NAMES = new Map(
  "andy:andrew bill:william bob:robert dave:david dick:richard jack:john jake:jacob jim:james joe:joseph kate:katherine liz:elizabeth mike:michael nate:nathan nick:nicholas rick:richard steve:stephen ted:edward tom:thomas tommy:thomas tony:anthony"
    .split(" ")
    .map((pair) => pair.split(":") as [string, string]),
);
// A lone word after the name, as in "Ann One (aone77)" or "Ann One | aone77".
const ASIDE = /(?:[|(,:]| [-–]| aka) ?([\w.-]{3,39})(?= ?[()|,]|$)/g;
const MOST_NAMESAKES = 50;
const MOST_ADDRESS_WORDS = 6;

const noMatches = new NoMatchCache();

interface NamedEntry {
  entry: Entry;
  parts: string[];
}

/**
 * Maps each of `people` to an entry that may be theirs in another form: a login for a name, the
 * name run together or reordered, half of it with the rest in an address, a short given name or
 * another spelling. `unmatched` are the entries that belong to nobody.
 */
export function findPossibleMatches(
  people: readonly Person[],
  entries: readonly Entry[],
  unmatched: ReadonlySet<Entry>,
): Map<Person, Entry> {
  // Only the keys of the people searched for are indexed, so a long list costs no memory.
  const index = new Map<string, NamedEntry[]>();
  const under = (key: string): NamedEntry[] => getOrCreate(index, key, () => []);
  const searches = people.map((person) => {
    const names = namesOf(person).map(words);
    const [given = "", ...more] = words(fold(person.name));
    return {
      person,
      byHandle: [...handleKeys(person, names), ...halfKeys(person, names)].map(under),
      byName: names.map((parts) => ({
        parts,
        sameEnds: parts.length > 1 ? under(`both ${ends(parts)}`) : [],
        namesakes: [under(`last ${parts.at(-1)}`), under(`first ${parts[0]}`)],
      })),
      byEnds: names.map((parts) => under(`ends ${parts[0]} ${parts.at(-1)}`)),
      byGiven: under(`${more.length > 0 ? "word" : "first"} ${given}`),
    };
  });
  noMatches.search(entries, index, (entry) => {
    const shown = entry.shown();
    const named = { entry, parts: words(fold(shown.lead)) };
    const own = ownKeys(shown, named.parts);
    const ifUnmatched = unmatchedKeys(shown, named.parts);
    // A record is claimed by name alone, perhaps by another identity of this same person.
    if (entry.ids && named.parts.length > 0) {
      const marked = ifUnmatched.filter((key) => key.startsWith("marked "));
      own.push(`ends ${named.parts[0]} ${named.parts.at(-1)}`, ...marked);
    }
    for (const key of unmatched.has(entry) ? [...own, ...ifUnmatched] : own) {
      const found = index.get(key);
      if (found && found.length < MOST_NAMESAKES && found.at(-1) !== named) found.push(named);
    }
    return [...own, ...ifUnmatched].some((key) => index.has(key));
  });

  const matches = new Map<Person, Entry>();
  const byGivenName = new Map<Entry, Person[]>();
  for (const { person, byHandle, byName, byEnds, byGiven } of searches) {
    const isPossible = ({ entry }: NamedEntry): boolean => clashOf(entry, person) !== "certain";
    const [likely] = [
      ...byEnds.flat(),
      ...byHandle.flat(),
      ...byName.flatMap(({ parts, sameEnds, namesakes }) => [
        ...sameEnds.filter((other) => differInOrderOrInitials(parts, other.parts)),
        ...namesakes.flat().filter((other) => areVariants(parts, other.parts)),
      ]),
    ].filter(isPossible);
    const [weak, second] = byGiven.filter(isPossible);
    if (likely) matches.set(person, likely.entry);
    else if (weak && !second) addTo(byGivenName, weak.entry, person);
  }
  // A given name that fits several people says nothing about any of them.
  for (const [entry, [person, second]] of byGivenName)
    if (person && !second) matches.set(person, entry);
  return matches;
}

function ownKeys({ label, handles, addresses }: Shown, parts: readonly string[]): string[] {
  const own =
    parts.length > 1
      ? [`full ${parts.join("")}`, `both ${ends(parts)}`]
      : parts.flatMap((it) => [`handle ${it}`, ...completions("half", it, addresses)]);
  const asides = Array.from(label.matchAll(ASIDE), ([, word = ""]) => word);
  return [...own, ...[...asides, ...handles].map((it) => `aside ${together(it)}`)];
}

function unmatchedKeys({ handles, addresses }: Shown, parts: readonly string[]): string[] {
  const marked = [...handles, ...addresses.map(mailboxOf)].map((it) => `marked ${together(it)}`);
  const shown = [...marked, ...handles.map((it) => `login ${together(it)}`)];
  if (parts.length < 2) return [...shown, ...parts.map((it) => `word ${it}`)];
  const [first = "", last] = [parts[0], parts.at(-1)];
  const likeLogins = [`${first[0]}${last}`, `${first}${last}`].map((it) => `marked ${it}`);
  return [...shown, ...likeLogins, `first ${first}`, `last ${last}`];
}

/** A run-together name can match any entry; a mailbox or an initial only an unmatched entry. */
function handleKeys(person: Person, names: readonly string[][]): string[] {
  const full = names.filter((it) => it.length > 1);
  const single = names.filter((it) => it.length < 2);
  const handles = [...single.flat(), ...loginsOf(person)].map(together);
  const mailboxes = person.aliases
    .map(({ addressKey }) => together(mailboxOf(addressKey)))
    .filter((box) => box.length > 3 && !full.some(([given]) => given === box));
  const runTogether = full.map((parts) => parts.join(""));
  return [
    ...handles.flatMap((it) => [`full ${it}`, `word ${it}`, `marked ${it}`, `aside ${it}`]),
    ...(full.length > 0 ? [] : handles.map((it) => `last ${it}`)),
    ...runTogether.flatMap((it) => [`handle ${it}`, `marked ${it}`]),
    ...mailboxes.flatMap((it) => [`word ${it}`, `login ${it}`]),
    ...(full.length > 0 ? [] : mailboxes.map((it) => `full ${it}`)),
    ...full.map((parts) => `word ${parts[0]?.[0]}${parts.at(-1)}`),
  ];
}

/** Ann One may be "Ann <one@example.org>", and the other way round. */
function halfKeys({ aliases }: Person, names: readonly string[][]): string[] {
  const addresses = aliases.map(({ addressKey }) => addressKey);
  return names.flatMap((parts) =>
    parts.length > 1
      ? [`half ${ends(parts)}`]
      : parts.flatMap((word) => completions("both", word, addresses)),
  );
}

/** Keys for the full names that one word makes with each word of an address. */
function completions(kind: string, word: string, addresses: readonly string[]): string[] {
  return addresses
    .flatMap((address) => words(fold(address)).slice(0, -1).slice(0, MOST_ADDRESS_WORDS))
    .filter((other) => other.length > 2 && other !== word)
    .map((other) => `${kind} ${pair(word, other)}`);
}

function ends(parts: readonly string[]): string {
  return pair(parts[0] ?? "", parts.at(-1) ?? "");
}

/** Equal names do not count, as the project has kept those two people apart on purpose. */
function differInOrderOrInitials(a: readonly string[], b: readonly string[]): boolean {
  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const more = longer.filter((part) => !shorter.includes(part));
  return (
    a.join(" ") !== b.join(" ") &&
    more.length === longer.length - shorter.length &&
    more.every((part) => /^[a-z]$/.test(part))
  );
}

function areVariants(a: readonly string[], b: readonly string[]): boolean {
  if (a.length < 2 || b.length < 2) return false;
  const [givenA = "", givenB = "", lastA = "", lastB = ""] = [a[0], b[0], a.at(-1), b.at(-1)];
  if (givenA === givenB) return isShortFor(lastA, lastB, 1) || isNear(lastA, lastB);
  const long = (name: string): string => SHORT_NAMES.get(name) ?? name;
  return isShortFor(long(givenA), long(givenB)) || isNear(givenA, givenB);
}

function isShortFor(a: string, b: string, longest = Infinity): boolean {
  return Math.min(a.length, b.length) <= longest && (a.startsWith(b) || b.startsWith(a));
}

/** Whether two names may be spellings of one name. Short names that differ are usually two. */
function isNear(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  if (shorter < 5 || a[0] !== b[0] || /\d/.test(a + b)) return false;
  const { distance } = loadLibrary<typeof import("fastest-levenshtein")>("fastest-levenshtein");
  return distance(a, b) <= (shorter > 6 ? 2 : 1);
}

function together(text: string): string {
  return words(fold(text)).join("");
}
