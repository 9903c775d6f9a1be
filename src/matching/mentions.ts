import { nameKey } from "../people/names/name.ts";
import { accountsOf } from "../people/person.ts";
import type { Person } from "../people/select.ts";
import { getOrCreate, unique } from "../util/collections.ts";
import { loadLibrary } from "../util/package.ts";
import { fold, isAscii, words } from "../util/text/fold.ts";
import type { Entry } from "./entry.ts";
import { NoMatchCache } from "./no-match-cache.ts";

// Two weak clues count together when they stand this few words apart in one entry.
const WINDOW = 5;
const MOST_MENTIONS = 5;
// Ji-won is Jiwon, and O'Neil is ONeil.
const JOINER = /(?<=\S)[-‐‑'’](?=\S)/g;
const WORD_LIKE_LOGIN = /[\w.-]+/g;

const noMatches = new NoMatchCache();

/**
 * Finds people in entries that were written or edited by hand. One strong clue is enough: an
 * address, a profile URL, a login marked as one, or a first and last name. A one-word name or a
 * bare login needs a second clue, or must be all that the entry calls them. Returns the entries
 * that mention each person.
 */
export function findMentions(people: readonly Person[], entries: Iterable<Entry>): Entry[][] {
  // Only the clues of the people searched for are indexed, so a long list costs no memory.
  const asWritten = new Map<string, Entry[]>();
  const inRomanised = new Map<string, Entry[]>();
  const mentions = people.map((person) => {
    const { own, romanised } = cluesFor(person);
    // Only one side is romanised at a time, as two Chinese names that sound alike are different.
    return [
      ...[...own, ...romanised].map((clue) => getOrCreate(asWritten, clue, () => [])),
      ...own.map((clue) => getOrCreate(inRomanised, clue, () => [])),
    ];
  });
  noMatches.search(entries, asWritten, (entry) => {
    let hasAny = false;
    const record = (clue: string, wanted = asWritten): void => {
      hasAny ||= asWritten.has(clue);
      const seen = hasAny ? wanted.get(clue) : undefined;
      if (seen && seen.length < MOST_MENTIONS && seen.at(-1) !== entry) seen.push(entry);
    };
    const { name, lead, addresses, handles } = entry.shown();
    for (const address of addresses) record(`<${fold(address)}`);
    for (const handle of handles) record(`@${fold(handle)}`);
    // A record's login belongs to its person, so it matches someone who commits under that name.
    for (const handle of entry.ids ? handles : []) record(`=${words(handle).join(" ")}`);
    const leading = words(fold(lead));
    if (leading.length > 1) record(`~${leading.join("")}`);
    // An "Alex" with an address or a login of their own may be a different Alex.
    else if (addresses.length === 0 && handles.every((handle) => handle === fold(lead)))
      record(`=${leading.join(" ")}`);
    const text = fold(name);
    forEachClue(text, record);
    if (!isAscii(text)) forEachClue(romanise(text), (clue) => record(clue, inRomanised));
    return hasAny;
  });
  return mentions.map((lists) => unique(lists.flat()));
}

/** Prefixes mark clues: < an address, @ a login, = a whole name, ~ a name run together. */
function cluesFor(person: Person): { own: string[]; romanised: string[] } {
  const [names, logins] = [namesOf(person), loginsOf(person)];
  const addresses = unique(person.aliases.flatMap((it) => [it.addressKey, it.forgeAddress]));
  return {
    own: [
      ...addresses.filter(Boolean).map((address) => `<${fold(address)}`),
      ...logins.flatMap((login) => [`@${login}`, `=${words(login).join(" ")}`]),
      ...names.flatMap((name) => nameClues(name, logins)),
    ],
    romanised: names
      .filter((name) => !isAscii(name))
      .flatMap((name) => nameClues(romanise(name), logins)),
  };
}

/** All of a person's names, folded. The shown name comes first. */
export function namesOf({ name, aliases }: Person): string[] {
  const others = aliases
    .flatMap(({ raw, mapped, name, account }) => [
      ...(name.isRelayed ? [name.text] : [raw.name, mapped.name]),
      account?.name ?? "",
    ])
    .filter(nameKey);
  return unique([name, ...others].map(fold));
}

export function loginsOf(person: Person): string[] {
  return unique(accountsOf(person).map(({ login }) => fold(login)));
}

function nameClues(name: string, logins: readonly string[]): string[] {
  const parts = words(name);
  const [first, last] = [parts[0], parts.at(-1)];
  if (!first || !last) return [];
  const clues = [`=${parts.join(" ")}`];
  if (parts.length > 1)
    clues.push(pair(first, last), `=${parts.slice(0, 2).join(" ")}`, `~${parts.join("")}`);
  const closed = words(name.replace(JOINER, ""));
  if (closed.length > 1) clues.push(pair(closed[0] ?? "", closed.at(-1) ?? ""));
  return [...clues, ...logins.flatMap((login) => [pair(first, login), pair(last, login)])];
}

function forEachClue(prose: string, take: (clue: string) => void): void {
  const parts = words(prose);
  take(`=${parts.join(" ")}`);
  const closed = prose.replace(JOINER, "");
  const loginLike = prose.match(WORD_LIKE_LOGIN) ?? [];
  for (const tokens of [parts, loginLike, closed === prose ? [] : words(closed)]) {
    tokens.forEach((token, at) => {
      for (const other of tokens.slice(at + 1, at + 1 + WINDOW)) take(pair(token, other));
    });
  }
}

/** The same key for two words in either order. */
export function pair(a: string, b: string): string {
  return a < b ? `${a} ${b}` : `${b} ${a}`;
}

function romanise(text: string): string {
  const anyAscii = loadLibrary<typeof import("any-ascii")>("./vendor/any-ascii.cjs").default;
  return anyAscii(text).toLowerCase();
}
