/** Parses the first argument of `add`, and finds the person whom it names. */

import { toMetadata } from "../../config/metadata.ts";
import type { Account, ForgeSite } from "../../forge/forge.ts";
import { accountOfPublicProfile, possibleAccountsOfProfile } from "../../forge/links.ts";
import { siteName, withoutPort } from "../../forge/remote/site.ts";
import { mailboxOf } from "../../people/names/placeholders.ts";
import type { Person } from "../../people/select.ts";
import { UserError } from "../../util/errors.ts";
import { cleanText } from "../../util/text/clean.ts";
import { fold } from "../../util/text/fold.ts";
import { addressHash, HASH_PREFIX } from "../../util/text/hash.ts";
import { formatIdentity } from "../../util/text/identity.ts";
import { someNames } from "../../util/text/lines.ts";

export interface Who {
  name?: string | undefined;
  email?: string | undefined;
  /** The URL of a profile or of a website. */
  url?: string | undefined;
  login?: string | undefined;
  /** Set only if a profile's URL was given, since a bare login does not name its server. */
  account?: Account | undefined;
  /** The project's site, if it is known. A bare login is taken to be on that site. */
  ownSite?: ForgeSite | undefined;
}

/** Reads a name, an address, "@login", a profile's URL, or "Name <address> (@login or URL)". */
export function parseWho(argument: string, ownSite: ForgeSite | undefined): Who {
  const text = cleanText(argument);
  const alone = loginIn(text, ownSite);
  if (alone) return { ...alone, ownSite };
  if (/^[^\s<>@]+@[^\s<>@]+$/.test(text)) return { email: text, ownSite };
  const { name, email, url } = toMetadata(text);
  if (!name && !email)
    throw new UserError(`"${text}" names nobody.`, { hint: "Give a name, an address or @login." });
  return { name, email, ...(loginIn(url ?? "", ownSite) ?? { url }), ownSite };
}

function loginIn(text: string, ownSite: ForgeSite | undefined): Who | undefined {
  const login = /^@([\w.-]+)\/?$/.exec(text)?.[1];
  if (login) return { login };
  const isOwn = (it: Account): boolean =>
    it.forge === ownSite?.forge && siteName(it) === siteName(ownSite);
  const account = accountOfPublicProfile(text) ?? possibleAccountsOfProfile(text).find(isOwn);
  return account && { url: text, login: account.login, account };
}

/** The account that was given. A bare login that `person` already has stays on its own server. */
export function accountGiven(who: Who, person: Person | undefined): Account | undefined {
  const { login, account, ownSite } = who;
  if (account || !login) return account;
  const site =
    person?.account && fold(person.account.login) === fold(login) ? person.account : ownSite;
  if (site) return accountOn(site, login);
  throw new UserError(`the project's forge is not known, so @${login} could be anyone.`, {
    hint: 'Set "forge" in the configuration to the kind of its server, or give the URL of a profile on a public forge.',
  });
}

/** `site` may be someone else's account, so only its fields that describe the site are copied. */
export function accountOn({ forge, host, base }: ForgeSite, login: string): Account {
  return { forge, host, base, login };
}

/**
 * Looks for the address, then the login, then the name, and last for a login that equals the name.
 * The same login on another server counts only if the name, where one is given, matches too.
 */
export function findPerson(who: Who, everyone: readonly Person[]): Person | undefined {
  const [name, email, login] = [who.name, who.email, who.login].map((it) => it && fold(it));
  const loginsOf = ({ aliases }: Person, site?: ForgeSite): string[] =>
    aliases
      .flatMap(({ account }) => account ?? [])
      .filter(({ host }) => !site || withoutPort(host) === withoutPort(site.host))
      .map((account) => fold(account.login));
  const has = (person: Person, field: "name" | "email", wanted: string): boolean =>
    person.aliases.flatMap((it) => [it.raw, it.mapped]).some((it) => fold(it[field]) === wanted);
  const isNamed = (person: Person): boolean =>
    !name || fold(person.name) === name || has(person, "name", name);
  const isListedUnder = ({ metadata: { emails = [] } }: Person, address: string): boolean =>
    [emails]
      .flat()
      .some((it) => [address, HASH_PREFIX + addressHash(address)].includes(fold(String(it))));
  const site = who.account ?? who.ownSite;
  const hasOtherLogin = (it: Person): boolean => Boolean(login) && loginsOf(it, site).length > 0;
  const tests = [
    email && ((it: Person) => has(it, "email", email) || isListedUnder(it, email)),
    login && ((it: Person) => loginsOf(it, site).includes(login)),
    login && !who.account && ((it: Person) => loginsOf(it).includes(login) && isNamed(it)),
    name && ((it: Person) => isNamed(it) && !hasOtherLogin(it)),
    name && !email && !login && ((it: Person) => loginsOf(it).includes(name)),
  ];
  const matches = tests.map((test) => (test ? everyone.filter(test) : []));
  const found = matches.find(({ length }) => length > 0) ?? [];
  if (found.length <= 1) return found[0];
  throw new UserError(`that could be any of ${someNames(found.map(formatIdentity))}.`, {
    hint: "Give the address, or @login.",
  });
}

/** Refuses to make a new person from one word that is part of a known person's name or address. */
export function assertNoShortName({ name, email, login }: Who, everyone: readonly Person[]): void {
  if (!name || email || login || name.includes(" ")) return;
  const meant = everyone.find((person) =>
    [...person.name.split(" "), mailboxOf(person.email)].map(fold).includes(fold(name)),
  );
  if (!meant) return;
  throw new UserError(`"${name}" may be meant for ${meant.name}.`, {
    hint: `Give the whole name; or for someone else, @${name} or "${name} <address>".`,
  });
}
