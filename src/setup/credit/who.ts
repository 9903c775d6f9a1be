/** Whom the first argument of `add` means. */

import { toMetadata } from "../../config/metadata.ts";
import { UserError } from "../../errors.ts";
import { someNames } from "../../lists/result.ts";
import { defaultAccountIn } from "../../people/handles.ts";
import { mailboxOf } from "../../people/placeholders.ts";
import type { Person } from "../../people/select.ts";
import type { Metadata } from "../../settings/list.ts";
import { cleanText } from "../../text/clean.ts";
import { formatContact } from "../../text/contact.ts";
import { fold } from "../../text/fold.ts";
import { addressHash, HASH_PREFIX } from "../../text/hash.ts";

/** "Ann One", an address, "@login", or "Ann One <address> (url)", whose URL may be a profile. */
export function parseWho(who: string): Metadata {
  const text = cleanText(who);
  if (/^@[\w.-]+$/.test(text)) return { github: text.slice(1) };
  if (/^[^\s<>@]+@[^\s<>@]+$/.test(text)) return { email: text };
  const { url, ...rest } = toMetadata(text);
  if (!rest.name && !rest.email)
    throw new UserError(`"${text}" names nobody.`, { hint: "Give a name, an address or @login." });
  const isProfile = /^(?:@|https:\/\/github\.com\/)[\w-]+\/?$/.test(url ?? "");
  const github = isProfile && defaultAccountIn({ github: url })?.login;
  return { ...rest, ...(github ? { github } : url && { url }) };
}

/** By address or login if one is given, else by a name or a bare login. */
export function findPerson(who: Metadata, everyone: readonly Person[]): Person | undefined {
  const [name, email, login] = [who.name, who.email, who.github].map((it) => it && fold(it));
  const loginsOf = ({ aliases }: Person): string[] =>
    aliases.map((it) => fold(it.account?.login ?? ""));
  const has = (person: Person, field: "name" | "email", wanted: string): boolean =>
    person.aliases.some(({ raw, mapped }) =>
      [raw, mapped].some((it) => fold(it[field]) === wanted),
    );
  const isListedUnder = ({ metadata: { emails = [] } }: Person, address: string): boolean =>
    [emails]
      .flat()
      .some((it) => [address, HASH_PREFIX + addressHash(address)].includes(fold(String(it))));
  const tests = [
    email && ((it: Person) => has(it, "email", email) || isListedUnder(it, email)),
    login && ((it: Person) => loginsOf(it).includes(login)),
    name &&
      ((it: Person) => (fold(it.name) === name || has(it, "name", name)) && !(login && it.account)),
    name && !email && !login && ((it: Person) => loginsOf(it).includes(name)),
  ];
  const found = tests
    .map((test) => (test ? everyone.filter(test) : []))
    .find(({ length }) => length);
  if (!found || found.length === 1) return found?.[0];
  throw new UserError(`that could be any of ${someNames(found.map(formatContact))}.`, {
    hint: "Give the address, or @login.",
  });
}

/** Before a new person is made of one word: it may be short for someone whom we know. */
export function assertNoShortName(
  { name, email, github }: Metadata,
  everyone: readonly Person[],
): void {
  if (!name || email || github || name.includes(" ")) return;
  const meant = everyone.find((person) =>
    [...person.name.split(" "), mailboxOf(person.email)].map(fold).includes(fold(name)),
  );
  if (!meant) return;
  throw new UserError(`"${name}" may be meant for ${meant.name}.`, {
    hint: `Give the whole name; or for someone else, @${name} or "${name} <address>".`,
  });
}
