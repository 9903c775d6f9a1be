import { addTo, unique } from "../collections.ts";
import { library } from "../package.ts";
import { fold, words } from "../text/fold.ts";
import type { Entry } from "./entry.ts";
import { loginsOf, namesOf } from "./mentions.ts";
import type { Person } from "./select.ts";

// Those that are not simply the start of the name.
const SHORT_NAMES = new Map(
  "andy:andrew bill:william bob:robert dave:david dick:richard jack:john jake:jacob jim:james joe:joseph kate:katherine liz:elizabeth mike:michael nate:nathan nick:nicholas rick:richard steve:stephen ted:edward tom:thomas tommy:thomas tony:anthony"
    .split(" ")
    .map((pair) => pair.split(":") as [string, string]),
);
// A lone word after the name, as in "Ann One (aone77)" or "Ann One | aone77".
const ASIDE = /(?:[|(,:]| [-–]| aka) ?([\w.-]{3,39})(?= ?[()|,]|$)/g;
const MOST_NAMESAKES = 50;

interface Named {
  entry: Entry;
  parts: string[];
}

/**
 * For each of `people` who may be in a list under another form, that entry: a login for a name, the
 * name run together, a short given name or another spelling. `strays` are the entries of nobody.
 */
export function findDoubts(
  people: readonly Person[],
  entries: readonly Entry[],
  strays: ReadonlySet<Entry>,
): Map<Person, Entry> {
  const index = new Map<string, Named[]>();
  for (const entry of people.length > 0 ? entries : []) {
    const named = { entry, parts: words(fold(entry.shown().lead)) };
    for (const key of unique(keysOf(named, strays.has(entry)))) addTo(index, key, named);
  }
  const find = (key: string): Named[] => index.get(key)?.slice(0, MOST_NAMESAKES) ?? [];

  const doubts = new Map<Person, Entry>();
  const byGivenName = new Map<Entry, Person[]>();
  for (const person of people) {
    const names = namesOf(person).map(words);
    const [likely] = [
      ...handleKeys(person, names).flatMap(find),
      ...names.flatMap((parts) =>
        [...find(`last ${parts.at(-1)}`), ...find(`first ${parts[0]}`)].filter((other) =>
          areVariants(parts, other.parts),
        ),
      ),
    ];
    const [given = "", ...more] = words(fold(person.name));
    const [faint, second] = find(`${more.length > 0 ? "word" : "first"} ${given}`);
    if (likely) doubts.set(person, likely.entry);
    else if (faint && !second) addTo(byGivenName, faint.entry, person);
  }
  // A given name that fits several people says nothing about any of them.
  for (const [entry, [person, second]] of byGivenName)
    if (person && !second) doubts.set(person, entry);
  return doubts;
}

function keysOf({ entry, parts }: Named, isStray: boolean): string[] {
  const { label, handles, addresses } = entry.shown();
  const own = parts.length > 1 ? [`full ${parts.join("")}`] : parts.map((it) => `handle ${it}`);
  const asides = Array.from(label.matchAll(ASIDE), ([, word = ""]) => word);
  own.push(...[...asides, ...handles].map((it) => `aside ${together(it)}`));
  if (!isStray) return own;
  const marked = [...handles, ...addresses.map(mailboxOf)].map((it) => `marked ${together(it)}`);
  if (parts.length < 2) return [...own, ...marked, ...parts.map((it) => `word ${it}`)];
  const [first = "", last] = [parts[0], parts.at(-1)];
  const likeLogins = [`${first[0]}${last}`, `${first}${last}`].map((it) => `marked ${it}`);
  return [...own, ...marked, ...likeLogins, `first ${first}`, `last ${last}`];
}

/** A name that is run together points at any entry; a mailbox or an initial only at a stray. */
function handleKeys(person: Person, names: readonly string[][]): string[] {
  const [full, single] = [names.filter((it) => it.length > 1), names.filter((it) => it.length < 2)];
  const handles = [...single.flat(), ...loginsOf(person)].map(together);
  const mailboxes = person.aliases
    .map(({ addressKey }) => together(mailboxOf(addressKey)))
    .filter((box) => box.length > 3 && !full.some(([given]) => given === box));
  const runTogether = full.map((parts) => parts.join(""));
  return [
    ...handles.flatMap((it) => [`full ${it}`, `word ${it}`, `marked ${it}`, `aside ${it}`]),
    ...(full.length > 0 ? [] : handles.map((it) => `last ${it}`)),
    ...runTogether.flatMap((it) => [`handle ${it}`, `marked ${it}`]),
    ...mailboxes.flatMap((it) => [`word ${it}`, ...(full.length > 0 ? [] : [`full ${it}`])]),
    ...full.map((parts) => `word ${parts[0]?.[0]}${parts.at(-1)}`),
  ];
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

/** Short names that differ in one letter are mostly two names. */
function isNear(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  if (shorter < 5 || a[0] !== b[0] || /\d/.test(a + b)) return false;
  const { distance } = library<typeof import("fastest-levenshtein")>("fastest-levenshtein");
  return distance(a, b) <= (shorter > 6 ? 2 : 1);
}

function mailboxOf(address: string): string {
  return address.split("@")[0] ?? "";
}

function together(text: string): string {
  return words(fold(text)).join("");
}
