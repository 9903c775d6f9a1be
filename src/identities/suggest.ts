import { obtain, unique } from "../collections.ts";
import { type Alias, addressesOf } from "../people/aliases.ts";
import { Mailmap } from "../people/mailmap.ts";
import { formatLine, type MailmapEntry } from "../people/mailmap-line.ts";
import { strangersIn } from "../people/parting.ts";
import type { MergedPerson } from "../people/person.ts";
import { verdictsOn } from "../people/verdicts.ts";
import { HASH_PREFIX } from "../text/hash.ts";
import { guessTwins, type Twins } from "./guesses.ts";

/** Lines to append to a mailmap: sure ones as they are, guesses as comments with their reason. */
export function suggestLines(
  everyone: readonly MergedPerson[],
  current: Mailmap,
  keepApart: readonly string[] = [],
): string[] {
  const people = everyone.filter(canHaveLines);
  const strangers = new Map(people.map((person) => [person, new Set(strangersIn(person))]));
  const users = new Map<string, Set<unknown>>();
  for (const person of everyone) {
    for (const alias of commitAliases(person)) {
      const user = strangers.get(person)?.has(alias) ? alias : person;
      obtain(users, alias.raw.email.toLowerCase(), () => new Set()).add(user);
    }
  }
  const isShared = ({ raw }: Alias): boolean => users.get(raw.email.toLowerCase())?.size !== 1;
  const mailmap = new Mailmap(current.toString());
  const sure = people.flatMap((person) => {
    const own = commitAliases(person).filter((alias) => !strangers.get(person)?.has(alias));
    return sureLines(properOf(person), own, { mailmap, isShared });
  });
  const reason = "two names with one address, which the list has as one";
  const doubtful = [...strangers].flatMap(([person, own]) => commented(reason, person, [...own]));
  const guessed = possibleTwins(everyone, current, keepApart).flatMap(({ reason, kept, folded }) =>
    commented(reason, kept, commitAliases(folded)),
  );
  return [...sure, ...doubtful, ...guessed];
}

export function possibleTwins(
  everyone: readonly MergedPerson[],
  mailmap: Mailmap,
  keepApart: readonly string[],
): Twins[] {
  const verdicts = verdictsOn(everyone.flatMap(commitAliases), mailmap, keepApart);
  return guessTwins(everyone.filter(canHaveLines), verdicts);
}

function sureLines(
  proper: MailmapEntry,
  aliases: readonly Alias[],
  { mailmap, isShared }: { mailmap: Mailmap; isShared(alias: Alias): boolean },
): string[] {
  if (unique(aliases.map(({ mapped }) => `${mapped.name}\0${mapped.email}`)).length < 2) return [];
  const respelt = new Set(
    aliases
      .filter(({ raw }) => raw.email !== proper.properEmail)
      .map(({ raw }) => raw.email.toLowerCase()),
  );
  return aliases.flatMap((alias) => {
    const { name, email } = alias.raw;
    const now = mailmap.map(alias.raw);
    if (now.name === proper.properName && now.email === proper.properEmail) return [];
    // A line for the whole address is shorter, unless others use it or a line with a name beats it.
    const [own, whole] = [mailmap.lookup(alias.raw), mailmap.lookup({ email })];
    const beaten = own.name?.line !== whole.name?.line || own.email?.line !== whole.email?.line;
    const byName = beaten || alias.forgeAddress === "" || isShared(alias);
    if (/[<>]/.test(name + email) || (byName && !name)) return [];
    const nameOnly = !byName && !respelt.has(email.toLowerCase()) && !alias.mapping.email;
    const commit = nameOnly ? {} : { commitName: byName ? name : undefined, commitEmail: email };
    const line = formatLine({ ...proper, ...commit });
    mailmap.merge(`${line}\n`);
    return [line];
  });
}

function commented(reason: string, kept: MergedPerson, aliases: readonly Alias[]): string[] {
  const lines = aliases.map(({ raw }) =>
    formatLine({ ...properOf(kept), commitName: plain(raw.name), commitEmail: plain(raw.email) }),
  );
  const title = lines.length > 0 ? [`Perhaps one person: ${reason}.`] : [];
  return [...title, ...lines].map((line) => `# ${line}`);
}

function canHaveLines(person: MergedPerson): boolean {
  const { bot, email, nameFrom, aliases } = person;
  // A line would publish the identity that a hash is there to hide.
  const isHidden = aliases.some(
    ({ entry }) => entry && addressesOf(entry).some((address) => address.startsWith(HASH_PREFIX)),
  );
  const isNamed = plain(email) !== "" && nameFrom !== "placeholder";
  return !bot && isNamed && !isHidden && commitAliases(person).length > 0;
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
