/** Pairs who may be one person, by signs that have also joined strangers. They are only offered. */

import { addTo, unique } from "../collections.ts";
import { accountsDiffer } from "../forge/accounts.ts";
import type { Verdicts } from "../people/alias-sets.ts";
import type { Alias } from "../people/aliases.ts";
import { isCommonWord } from "../people/common-names.ts";
import { areCompatible, type Name, runTogether } from "../people/name.ts";
import type { MergedPerson } from "../people/person.ts";

export interface Twins {
  reason: string;
  kept: MergedPerson;
  folded: MergedPerson;
}

interface Guess {
  reason: string;
  /** Two people who share a key may be one. */
  keys(alias: Alias): (string | false | undefined)[];
  holds?(a: MergedPerson, b: MergedPerson, key: string): boolean;
  despiteAccounts?: boolean;
}

// A key that more people share says nothing about any two of them. This keeps the work linear.
const MOST_SHARERS = 3;
const MOST_NAMES = 16;

const GUESSES: Guess[] = [
  {
    reason: "the same name under two accounts, or one account that was renamed",
    keys: ({ name }) => [(name.isFull || !isCommonWord(name.key)) && name.key],
    holds: haveTwoAccounts,
    despiteAccounts: true,
  },
  {
    reason: "two names with one address",
    keys: ({ addressKey, foreign, mapped }) => [
      foreign === "borrowed" ? mapped.email.toLowerCase() : addressKey,
    ],
    // A new name appears with the old address first. Anything else is a borrowed machine.
    holds: (a, b) => [a, b].some(({ aliases }) => aliases[0]?.foreign === "borrowed"),
  },
  {
    reason: "the same address but for a +tag",
    keys: ({ addressKey, mailbox }) => [mailbox && addressKey.replace(/\+[^@]*/, "")],
  },
  {
    reason: "a login equals a one-word name",
    keys: (alias) => [oneWord(alias), loginOf(alias)],
    holds: eitherWay((a, b, key) => has(a, loginOf, key) && has(b, oneWord, key)),
  },
  {
    reason: "the same name in another order",
    keys: ({ name: { words } }) => [words.length > 1 && words.toSorted().join(" ")],
  },
  {
    reason: "the same name but for a middle name or initial",
    keys: ({ name: { words } }) => [words.length > 1 && `${words[0]} ${words.at(-1)}`],
    holds: mayHaveOneName,
  },
  {
    reason: "the same mailbox at two domains",
    keys: ({ mailbox }) => [mailbox.length > 3 && !isCommonWord(mailbox) && mailbox],
    holds: (a, b, mailbox) => mayHaveOneName(a, b) || ![a, b].some((it) => has(it, given, mailbox)),
  },
  {
    reason: "an initial and a surname, as a handle",
    keys: (alias) =>
      alias.name.isFull ? [initialled(alias)] : [oneWord(alias), loginOf(alias), alias.mailbox],
    holds: eitherWay((a, b, key) => has(a, initialled, key) && fullNamesOf(b).length === 0),
  },
  {
    reason: "a name of one word that the other has too",
    keys: (alias) => [given(alias)],
    holds: (a, b, key) => [a, b].some((it) => has(it, oneWord, key)) && mayHaveOneName(a, b),
  },
];

/** Those whom the project has told apart are not among them. */
export function guessTwins(people: readonly MergedPerson[], verdicts: Verdicts): Twins[] {
  const open = people.filter(({ aliases }) => !aliases.some((it) => verdicts(it).isKeptApart));
  const isListed = ({ aliases }: MergedPerson): boolean =>
    aliases.some((it) => verdicts(it).isListed);
  const paired = new Set<string>();
  return GUESSES.flatMap(({ reason, keys, holds, despiteAccounts }) => {
    const sharers = new Map<string, number[]>();
    open.forEach(({ aliases }, at) => {
      for (const key of unique(aliases.flatMap(keys))) if (key) addTo(sharers, key, at);
    });
    return [...sharers].flatMap(([key, all]) =>
      pairsOf(all.length > MOST_SHARERS ? [] : all).flatMap(([first, second]): Twins[] => {
        const [a, b] = [open[first], open[second]] as [MergedPerson, MergedPerson];
        const pair = `${first} ${second}`;
        if (paired.has(pair) || (isListed(a) && isListed(b))) return [];
        if ((!despiteAccounts && haveTwoAccounts(a, b)) || holds?.(a, b, key) === false) return [];
        paired.add(pair);
        const [kept, folded] = a.name.includes(" ") || !b.name.includes(" ") ? [a, b] : [b, a];
        return [{ reason, kept, folded }];
      }),
    );
  });
}

function pairsOf(places: readonly number[]): [number, number][] {
  return places.flatMap((a, at) => places.slice(at + 1).map((b): [number, number] => [a, b]));
}

function eitherWay(holds: NonNullable<Guess["holds"]>): NonNullable<Guess["holds"]> {
  return (a, b, key) => holds(a, b, key) || holds(b, a, key);
}

function has({ aliases }: MergedPerson, read: (alias: Alias) => unknown, key: string): boolean {
  return aliases.some((alias) => read(alias) === key);
}

function haveTwoAccounts({ account: a }: MergedPerson, { account: b }: MergedPerson): boolean {
  return a !== undefined && b !== undefined && accountsDiffer(a, b);
}

function mayHaveOneName(a: MergedPerson, b: MergedPerson): boolean {
  const [own, others] = [fullNamesOf(a), fullNamesOf(b)];
  const fits = (name: Name): boolean => others.some((other) => areCompatible(name, other));
  return own.length === 0 || others.length === 0 || own.some(fits);
}

function fullNamesOf({ aliases }: MergedPerson): Name[] {
  return aliases.flatMap(({ name }) => (name.isFull ? [name] : [])).slice(0, MOST_NAMES);
}

function oneWord({ name }: Alias): string {
  return name.isFull ? "" : name.key;
}

function given({ name }: Alias): string | undefined {
  return name.words[0];
}

function initialled({ name: { words } }: Alias): string {
  return words.length > 1 ? `${words[0]?.[0]}${words.at(-1)}` : "";
}

function loginOf({ account }: Alias): string {
  return runTogether(account?.login ?? "");
}
