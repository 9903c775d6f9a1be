/** Finds pairs who may be one person, by rules that are too unreliable to join them unasked. */

import { accountsDiffer } from "../../forge/accounts.ts";
import { MAX_COMPARED } from "../../people/identity/alias-sets.ts";
import { type Alias, addressesOf } from "../../people/identity/aliases.ts";
import { separationRulesFor } from "../../people/identity/separation-rules.ts";
import type { Mailmap } from "../../people/mailmap/mailmap.ts";
import { isCommonWord } from "../../people/names/common-names.ts";
import { fullNamesClash, type Name, runTogether } from "../../people/names/name.ts";
import type { MergedPerson } from "../../people/person.ts";
import { addTo, unique } from "../../util/collections.ts";
import { HASH_PREFIX } from "../../util/text/hash.ts";

interface Pair {
  reason: string;
  kept: MergedPerson;
  duplicate: MergedPerson;
}

type PairTest = (a: MergedPerson, b: MergedPerson, key: string) => boolean;

interface GuessRule {
  reason: string;
  /** Two people whose aliases share a key may be one person, provided that `accepts` agrees. */
  keys(alias: Alias): (string | false | undefined)[];
  accepts?: PairTest;
  /** Whether the rule also holds for two people with different accounts. */
  despiteAccounts?: boolean;
}

// A key that more people share is no evidence for any pair. The limit also keeps the work linear.
const MAX_PER_KEY = 3;

const GUESS_RULES: GuessRule[] = [
  {
    reason: "the same name under two accounts, or one account that was renamed",
    keys: ({ name }) => [(name.isFull || !isCommonWord(name.key)) && name.key],
    accepts: haveTwoAccounts,
    despiteAccounts: true,
  },
  {
    reason: "two names with one address",
    keys: ({ addressKey, whyAddressIsIgnored, mapped }) => [
      whyAddressIsIgnored === "borrowed" ? mapped.email.toLowerCase() : addressKey,
    ],
    // A changed name first appears with the old address. Anything else is a borrowed computer.
    accepts: (a, b) => [a, b].some(({ aliases }) => aliases[0]?.whyAddressIsIgnored === "borrowed"),
  },
  {
    reason: "the same address but for a +tag",
    keys: ({ addressKey, mailbox }) => [mailbox && addressKey.replace(/\+[^@]*/, "")],
  },
  {
    reason: "a login equals a one-word name",
    keys: (alias) => [oneWord(alias), loginOf(alias)],
    accepts: eitherWay((a, b, key) => has(a, loginOf, key) && has(b, oneWord, key)),
  },
  {
    reason: "the same name in another order",
    keys: ({ name: { words } }) => [words.length > 1 && words.toSorted().join(" ")],
  },
  {
    reason: "the same name but for a middle name or initial",
    keys: ({ name: { words } }) => [words.length > 1 && `${words[0]} ${words.at(-1)}`],
    accepts: mayHaveOneName,
  },
  {
    reason: "the same mailbox at two domains",
    keys: ({ mailbox }) => [mailbox.length > 3 && !isCommonWord(mailbox) && mailbox],
    accepts: (a, b, key) => mayHaveOneName(a, b) || ![a, b].some((it) => has(it, givenName, key)),
  },
  {
    reason: "an initial and a surname, as a handle",
    keys: (alias) =>
      alias.name.isFull ? [abbreviated(alias)] : [oneWord(alias), loginOf(alias), alias.mailbox],
    accepts: eitherWay((a, b, key) => has(a, abbreviated, key) && fullNamesOf(b).length === 0),
  },
  {
    reason: "a name of one word that the other has too",
    keys: (alias) => [givenName(alias)],
    accepts: (a, b, key) => [a, b].some((it) => has(it, oneWord, key)) && mayHaveOneName(a, b),
  },
];

/** Skips the people whom the project has declared separate, in `keepApart` or in its mailmap. */
export function possibleDuplicates(
  everyone: readonly MergedPerson[],
  mailmap: Mailmap,
  keepApart: readonly string[],
): Pair[] {
  const allAliases = everyone.flatMap(({ aliases }) => aliases);
  const separationOf = separationRulesFor(allAliases, mailmap, keepApart);
  const eligible = everyone.filter(
    (person) => canHaveLines(person) && !person.aliases.some((it) => separationOf(it).isKeptApart),
  );
  const isInMailmap = ({ aliases }: MergedPerson): boolean =>
    aliases.some((it) => separationOf(it).isListed);
  const paired = new Set<string>();
  return GUESS_RULES.flatMap(({ reason, keys, accepts, despiteAccounts }) => {
    const peopleByKey = new Map<string, number[]>();
    for (const [at, { aliases }] of eligible.entries())
      for (const key of unique(aliases.flatMap(keys))) if (key) addTo(peopleByKey, key, at);
    return [...peopleByKey].flatMap(([key, all]) =>
      pairsOf(all.length > MAX_PER_KEY ? [] : all).flatMap(([first, second]): Pair[] => {
        const [a, b] = [eligible[first], eligible[second]] as [MergedPerson, MergedPerson];
        const pair = `${first} ${second}`;
        if (paired.has(pair) || (isInMailmap(a) && isInMailmap(b))) return [];
        if (!despiteAccounts && haveTwoAccounts(a, b)) return [];
        if (accepts && !accepts(a, b, key)) return [];
        paired.add(pair);
        const [kept, duplicate] = a.name.includes(" ") || !b.name.includes(" ") ? [a, b] : [b, a];
        return [{ reason, kept, duplicate }];
      }),
    );
  });
}

/** Whether mailmap lines may be suggested for the person. */
export function canHaveLines({ bot, email, nameFrom, aliases }: MergedPerson): boolean {
  // A mailmap line would publish an address that the metadata hides behind a hash.
  const given = aliases.flatMap(({ entry }) => (entry ? addressesOf(entry) : []));
  const isHidden = given.some((address) => address.startsWith(HASH_PREFIX));
  const isNamed = /[^<>\r\n]/.test(email) && nameFrom !== "placeholder";
  return !bot && isNamed && !isHidden && aliases.some(({ entry }) => !entry);
}

function pairsOf(indexes: readonly number[]): [number, number][] {
  return indexes.flatMap((a, at) => indexes.slice(at + 1).map((b): [number, number] => [a, b]));
}

function eitherWay(accepts: PairTest): PairTest {
  return (a, b, key) => accepts(a, b, key) || accepts(b, a, key);
}

function has({ aliases }: MergedPerson, read: (alias: Alias) => unknown, key: string): boolean {
  return aliases.some((alias) => read(alias) === key);
}

function haveTwoAccounts({ account: a }: MergedPerson, { account: b }: MergedPerson): boolean {
  return a !== undefined && b !== undefined && accountsDiffer(a, b);
}

function mayHaveOneName(a: MergedPerson, b: MergedPerson): boolean {
  return !fullNamesClash(fullNamesOf(a), fullNamesOf(b));
}

function fullNamesOf({ aliases }: MergedPerson): Name[] {
  return aliases.flatMap(({ name }) => (name.isFull ? [name] : [])).slice(0, MAX_COMPARED);
}

function oneWord({ name }: Alias): string {
  return name.isFull ? "" : name.key;
}

function givenName({ name }: Alias): string | undefined {
  return name.words[0];
}

function abbreviated({ name: { words } }: Alias): string {
  return words.length > 1 ? `${words[0]?.[0]}${words.at(-1)}` : "";
}

function loginOf({ account }: Alias): string {
  return runTogether(account?.login ?? "");
}
