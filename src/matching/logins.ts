/** Finds the accounts that a generated list shows, and that writing the list anew would erase. */

import { defaultAccount } from "../forge/accounts.ts";
import type { Account } from "../forge/forge.ts";
import {
  accountOfLikelyProfile,
  accountOfPicture,
  possibleAccountsOfProfile,
  urlsIn,
} from "../forge/links.ts";
import { siteName, withoutPort } from "../forge/remote/site.ts";
import { comparePositions } from "../history/tally.ts";
import { accountsOf } from "../people/person.ts";
import type { Person } from "../people/select.ts";
import { normalizeSpaces } from "../util/text/clean.ts";
import { ANY_NUMBER, type Entries, type Entry } from "./entry.ts";
import { type Matching, matchEntries } from "./match.ts";

/** A bare login has no server, and a picture whose URL has only an id has an empty login. */
export type ShownAccount = Partial<Account> & { login: string };

interface AccountSearch {
  list: Entries;
  person: Person;
  ownHost: string | undefined;
}

// A dot may be part of a login, or part of the template around it.
const LOGIN_PATTERNS = [/[a-z\d][\w-]{0,38}/gi, /\w[\w.-]{0,38}[\w-]/g];
// A longer entry is about many people, and searching it for each of them would not be linear.
const MAX_LENGTH = 2000;
const MAX_WORDS = 24;

/** The accounts that a list shows and we do not know. `ownHost` is the project's server. */
export function unknownLogins(
  list: Entries,
  { edited }: Matching,
  ownHost: string | undefined,
): Map<Person, ShownAccount> {
  const found = new Map<Person, ShownAccount>();
  for (const [person, entries] of edited) {
    if (person.account && person.accountFrom !== "noreply") continue;
    const shown = unknownAccountIn(entries, { list, person, ownHost });
    if (shown) found.set(person, shown);
  }
  return found;
}

/**
 * In a format such as "- @{login}", an entry cannot be matched once its account is unknown. For
 * each such entry, one missing person without an account is taken to be in the list already: the
 * earliest in history, so that newcomers are still added. Which entry is whose remains unknown.
 */
export function ownersOfNamelessEntries(
  list: Entries,
  { missing, unmatchedEntries }: Matching,
  everyone: readonly Person[],
  ownHost: string | undefined,
): Person[] {
  const candidates = missing.filter(({ account }) => !account);
  const [first] = candidates;
  if (!first || unmatchedEntries.length === 0) return [];
  const textWithName = (name: string): string =>
    textFor(list, first, { name, email: `${name}@example.org`, account: defaultAccount("login") });
  if (textWithName("a") !== textWithName("b")) return [];

  // The entry of someone who is now ignored, or beyond `limit`, is meant to go.
  const excluded = everyone.filter((person) => person.excluded);
  const rest = { entries: unmatchedEntries, entriesFor: list.entriesFor.bind(list) };
  const nameless = matchEntries(rest, excluded).unmatchedEntries.filter((entry, at) =>
    unknownAccountIn([entry], { list, person: candidates[at] ?? first, ownHost }),
  );
  return candidates.sort((a, b) => comparePositions(a.first, b.first)).slice(0, nameless.length);
}

function unknownAccountIn(entries: Entry[], search: AccountSearch): ShownAccount | undefined {
  const { list, person, ownHost } = search;
  const write = (login: string): string =>
    textFor(list, person, { account: defaultAccount(login) });
  if (write("a") === write("b")) return undefined;
  return entries
    .filter(({ text }) => text.length <= MAX_LENGTH)
    .map((entry) => accountIn(entry, search))
    .find((account) => account && !isExplained(account, person, ownHost));
}

/**
 * Whether one of the person's noreply addresses explains the account. An account on an unknown
 * server is dropped on purpose, but only by a clone that knows the project's own server.
 */
function isExplained(shown: ShownAccount, person: Person, ownHost: string | undefined): boolean {
  if (!person.account && ownHost === undefined) return false;
  const { host, base } = shown;
  return accountsOf(person).some((it) => !host || siteName(it) === siteName({ host, base }));
}

/** The account with which we would write this exact entry, or else one that the entry marks. */
function accountIn(entry: Entry, search: AccountSearch): ShownAccount | undefined {
  const { list, person, ownHost } = search;
  const shape = (text: string): string => normalizeSpaces(text).replace(/[\d\0]+/g, ANY_NUMBER);
  const isWrittenWith = (changes: Partial<Person>): boolean =>
    shape(textFor(list, person, changes)) === shape(entry.text);
  const ours = list.entriesFor(person);
  const ourUrls = ours.flatMap(({ text }) => urlsIn(text.replaceAll("\\", "")));
  const urls = urlsIn(entry.text.replaceAll("\\", "")).filter((url) => !ourUrls.includes(url));

  // Some formats link to a website in the place of a profile. Then only the server can tell.
  const isProfile = (url: string, { host }: Account): boolean =>
    withoutPort(host) === withoutPort(ownHost ?? "") ||
    accountOfLikelyProfile(url) !== undefined ||
    !isWrittenWith({ metadata: { ...person.metadata, url } });
  const profiles = urls.flatMap((url) =>
    possibleAccountsOfProfile(url).filter((account) => isProfile(url, account)),
  );
  const picture = urls.map(accountOfPicture).find(Boolean);
  const exact = profiles.find((account) =>
    isWrittenWith({ account: { ...account, id: picture?.id } }),
  );
  if (exact) return exact;

  const { label, login: marked } = entry.shown();
  const words = LOGIN_PATTERNS.flatMap((pattern) =>
    [entry.text, label].flatMap((text) => text.match(pattern)?.slice(0, MAX_WORDS) ?? []),
  );
  const isNew = /[a-z]/i.test(marked ?? "") && !ours.some((it) => it.shown().login === marked);
  const login =
    words.find((word) => isWrittenWith({ account: defaultAccount(word) })) ??
    (isNew ? marked : undefined);
  if (!login) return picture;
  return profiles.find((account) => account.login === login) ?? { ...picture, login };
}

function textFor(list: Entries, person: Person, changes: Partial<Person>): string {
  const entries = list.entriesFor({ ...person, ...changes });
  return entries.map(({ text }) => text).join(" ");
}
