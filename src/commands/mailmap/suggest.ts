import type { Alias } from "../../people/identity/aliases.ts";
import { aliasesOnSharedAddress } from "../../people/identity/split-advice.ts";
import { formatLine, type MailmapEntry } from "../../people/mailmap/line.ts";
import { Mailmap } from "../../people/mailmap/mailmap.ts";
import type { MergedPerson } from "../../people/person.ts";
import { getOrCreate, unique } from "../../util/collections.ts";
import { canHaveLines, possibleDuplicates } from "./possible-duplicates.ts";

/** Returns lines to append to a mailmap. Uncertain lines are commented out, with their reason. */
export function suggestLines(
  everyone: readonly MergedPerson[],
  current: Mailmap,
  keepApart: readonly string[] = [],
): string[] {
  const people = everyone.filter(canHaveLines);
  const mismatched = new Set(people.flatMap(aliasesOnSharedAddress));
  const owners = new Map<string, Set<unknown>>();
  for (const person of everyone) {
    for (const alias of aliasesInCommits(person)) {
      const owner = mismatched.has(alias) ? alias : person;
      getOrCreate(owners, alias.raw.email.toLowerCase(), () => new Set()).add(owner);
    }
  }
  const isShared = ({ raw }: Alias): boolean => owners.get(raw.email.toLowerCase())?.size !== 1;
  const mailmap = new Mailmap(current.toString());
  const certain = people.flatMap((person) => {
    const own = aliasesInCommits(person).filter((alias) => !mismatched.has(alias));
    return certainLines(properOf(person), own, { mailmap, isShared });
  });
  const reason = "two names with one address, which the list has as one";
  const uncertain = people.flatMap((person) => {
    const others = person.aliases.filter((alias) => mismatched.has(alias));
    return asComments(reason, person, others);
  });
  const guessed = possibleDuplicates(everyone, current, keepApart).flatMap(
    ({ reason, kept, duplicate }) => asComments(reason, kept, aliasesInCommits(duplicate)),
  );
  return [...certain, ...uncertain, ...guessed];
}

function certainLines(
  proper: MailmapEntry,
  aliases: readonly Alias[],
  { mailmap, isShared }: { mailmap: Mailmap; isShared(alias: Alias): boolean },
): string[] {
  if (unique(aliases.map(({ mapped }) => `${mapped.name}\0${mapped.email}`)).length < 2) return [];
  const oldAliases = aliases.filter(({ raw }) => raw.email !== proper.properEmail);
  const oldAddresses = new Set(oldAliases.map(({ raw }) => raw.email.toLowerCase()));
  return aliases.flatMap((alias) => {
    const { name, email } = alias.raw;
    const shown = mailmap.map(alias.raw);
    if (shown.name === proper.properName && shown.email === proper.properEmail) return [];
    // Prefer a line for the whole address, unless it is shared or a line with a name overrides it.
    const [own, whole] = [mailmap.lookup(alias.raw), mailmap.lookup({ email })];
    const overridden = own.name?.line !== whole.name?.line || own.email?.line !== whole.email?.line;
    const byName = overridden || alias.forgeAddress === "" || isShared(alias);
    if (/[<>]/.test(name + email) || (byName && !name)) return [];
    const nameOnly = !byName && !oldAddresses.has(email.toLowerCase()) && !alias.mapping.email;
    const commit = nameOnly ? {} : { commitName: byName ? name : undefined, commitEmail: email };
    const line = formatLine({ ...proper, ...commit });
    mailmap.merge(`${line}\n`);
    return [line];
  });
}

function asComments(reason: string, kept: MergedPerson, aliases: readonly Alias[]): string[] {
  const lines = aliases.map(({ raw }) =>
    formatLine({ ...properOf(kept), commitName: clean(raw.name), commitEmail: clean(raw.email) }),
  );
  const title = lines.length > 0 ? [`Perhaps one person: ${reason}.`] : [];
  return [...title, ...lines].map((line) => `# ${line}`);
}

function properOf({ name, email }: MergedPerson): MailmapEntry {
  return { properName: clean(name).trim(), properEmail: clean(email) };
}

function clean(text: string): string {
  return text.replace(/[<>\r\n]/g, "");
}

function aliasesInCommits({ aliases }: MergedPerson): Alias[] {
  return aliases.filter((alias) => !alias.entry);
}
