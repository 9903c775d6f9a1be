import { addTo, unique } from "../collections.ts";
import { accountsDiffer, isNoreply } from "../forge/accounts.ts";
import { type Alias, addressesOf } from "../people/aliases.ts";
import { Mailmap } from "../people/mailmap.ts";
import { formatLine, type MailmapEntry } from "../people/mailmap-line.ts";
import type { MergedPerson } from "../people/person.ts";
import { mailboxOf, nameKey } from "../people/placeholders.ts";
import { fold, words } from "../text/fold.ts";
import { HASH_PREFIX } from "../text/hash.ts";

interface Guess {
  reason: string;
  /** Two people who share a key may be one. */
  keys(person: MergedPerson): string[];
  holds?(a: MergedPerson, b: MergedPerson, key: string): boolean;
}

// A key that more people share says nothing about any two of them. This keeps the work linear.
const MAX_SHARERS = 3;
const COMMON_MAILBOX =
  /^(?:.{0,3}|admin|code|contact|devel|e?mail|github|hello|info|opensource|root|user)$/;

const GUESSES: Guess[] = [
  {
    reason: "a login equals a one-word name",
    keys: (person) => [
      ...oneWordNames(person),
      ...(person.account ? [fold(person.account.login)] : []),
    ],
    holds: (a, b) => loginIsName(a, b) || loginIsName(b, a),
  },
  {
    reason: "the same name in another order",
    keys: (person) =>
      namesOf(person)
        .map(words)
        .filter((parts) => parts.length > 1)
        .map((parts) => parts.sort().join(" ")),
  },
  {
    reason: "the same mailbox at two domains",
    keys: ({ aliases }) =>
      aliases
        .map(({ addressKey }) => (isNoreply(addressKey) ? "" : mailboxOf(addressKey)))
        .filter((mailbox) => !COMMON_MAILBOX.test(mailbox)),
    // Many a Greg is greg@ somewhere.
    holds(a, b, mailbox) {
      const [x = [], y = []] = [a, b].map(({ name }) => words(fold(name)));
      const isFirstName = x.length > 1 && y.length > 1 && (x[0] === mailbox || y[0] === mailbox);
      return !isFirstName || x.at(-1) === y.at(-1);
    },
  },
];

/** Lines to append to a mailmap: sure ones as they are, guesses as comments with their reason. */
export function suggestLines(everyone: readonly MergedPerson[], current: Mailmap): string[] {
  // A line would publish the identity that a hash is there to hide.
  const people = everyone.filter(
    (person) =>
      !person.bot && person.email && commitAliases(person).length > 0 && !isHidden(person),
  );
  const mailmap = new Mailmap(current.toString());
  return [...people.flatMap((person) => sureLines(person, mailmap)), ...guessedLines(people)];
}

function sureLines(person: MergedPerson, mailmap: Mailmap): string[] {
  const aliases = commitAliases(person);
  if (unique(aliases.map(({ mapped }) => `${mapped.name}\0${mapped.email}`)).length < 2) return [];
  const proper = properOf(person);
  const isProper = ({ raw }: Alias): boolean => {
    const { name, email } = mailmap.map(raw);
    return name === proper.properName && email === proper.properEmail;
  };
  return aliases.flatMap((alias) => {
    if (isProper(alias)) return [];
    const { name, email } = alias.raw;
    // A line for the whole address is shorter, unless others use it or a line with a name beats it.
    const beaten =
      mailmap.lookup(alias.raw).name?.line !== mailmap.lookup({ email }).name?.line ||
      mailmap.lookup(alias.raw).email?.line !== mailmap.lookup({ email }).email?.line;
    const byName = beaten || alias.forgeAddress === "";
    const nameOnly =
      !byName &&
      aliases.every(
        ({ raw }) =>
          raw.email.toLowerCase() !== email.toLowerCase() || raw.email === proper.properEmail,
      ) &&
      !alias.mapping.email;
    const commit = nameOnly
      ? {}
      : { commitName: (byName && name) || undefined, commitEmail: email };
    if (/[<>]/.test(name + email) || (byName && !name)) return [];
    const line = formatLine({ ...proper, ...commit });
    mailmap.merge(`${line}\n`);
    return [line];
  });
}

function guessedLines(people: readonly MergedPerson[]): string[] {
  const paired = new Set<string>();
  return GUESSES.flatMap(({ reason, keys, holds }) => {
    const sharers = new Map<string, number[]>();
    people.forEach((person, at) => {
      for (const key of unique(keys(person))) addTo(sharers, key, at);
    });
    return [...sharers].flatMap(([key, [first = 0, ...others]]) =>
      (others.length < MAX_SHARERS ? others : []).flatMap((second) => {
        const [a, b] = [people[first], people[second]] as [MergedPerson, MergedPerson];
        const distinct = a.account && b.account && accountsDiffer(a.account, b.account);
        const pair = `${first} ${second}`;
        if (distinct || a.name === b.name || holds?.(a, b, key) === false || paired.has(pair))
          return [];
        paired.add(pair);
        const [kept, folded] = a.name.includes(" ") || !b.name.includes(" ") ? [a, b] : [b, a];
        const lines = commitAliases(folded).map(({ raw }) =>
          formatLine({
            ...properOf(kept),
            commitName: plain(raw.name),
            commitEmail: plain(raw.email),
          }),
        );
        return [`# Perhaps one person: ${reason}.`, ...lines.map((line) => `# ${line}`)];
      }),
    );
  });
}

function properOf({ name, email }: MergedPerson): MailmapEntry {
  return { properName: plain(name).trim(), properEmail: plain(email) };
}

function plain(text: string): string {
  return text.replace(/[<>\r\n]/g, "");
}

function commitAliases({ aliases }: MergedPerson): Alias[] {
  return aliases.filter((alias) => !alias.entry);
}

function isHidden({ aliases }: MergedPerson): boolean {
  return aliases.some(
    ({ entry }) => entry && addressesOf(entry).some((address) => address.startsWith(HASH_PREFIX)),
  );
}

function namesOf({ aliases }: MergedPerson): string[] {
  return aliases
    .map(({ mapped }) => mapped.name)
    .filter(nameKey)
    .map(fold);
}

function oneWordNames(person: MergedPerson): string[] {
  return namesOf(person).filter((name) => !name.includes(" "));
}

function loginIsName({ account }: MergedPerson, other: MergedPerson): boolean {
  return account !== undefined && oneWordNames(other).includes(fold(account.login));
}
