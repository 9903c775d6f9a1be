import { defaultAccount } from "../forge/accounts.ts";
import { squeeze } from "../text/clean.ts";
import { ANY_NUMBER, type Entries, type Entry } from "./entry.ts";
import type { Matching } from "./match.ts";
import type { Person } from "./select.ts";

const LOGIN = /[a-z\d][\w-]{0,38}/gi;
// A longer entry is about many people, and looking through it for each would not be linear.
const MAX_LENGTH = 2000;
const MAX_WORDS = 24;

/**
 * The logins that a list shows for people whose account we do not know. One from a noreply address
 * at a strange host counts only in a clone that cannot tell whether that is the project's own.
 */
export function unknownLogins(
  list: Entries,
  { edited }: Matching,
  knowsOwnHost = true,
): Map<Person, string> {
  const found = new Map<Person, string>();
  for (const [person, entries] of edited) {
    if (person.account) continue;
    const unlinked = person.aliases.find(({ account }) => account)?.account?.login;
    if (unlinked) {
      const isShown = ({ text }: Entry): boolean => text.includes(unlinked);
      if (!knowsOwnHost && entries.some(isShown) && !list.entriesFor(person).some(isShown))
        found.set(person, unlinked);
      continue;
    }
    const write = (login: string): string =>
      list
        .entriesFor({ ...person, account: defaultAccount(login) })
        .map(({ text }) => text)
        .join(" ");
    if (write("a") === write("b")) continue;
    const ours = list.entriesFor(person).map((entry) => entry.shown().login);
    const login = entries
      .filter(({ text }) => text.length <= MAX_LENGTH)
      .map((entry) => loginIn(entry, write, ours))
      .find(Boolean);
    if (login) found.set(person, login);
  }
  return found;
}

/** The word that, taken for a login, makes us write this very entry; else one that it marks. */
function loginIn(
  entry: Entry,
  write: (login: string) => string,
  ours: readonly (string | undefined)[],
): string | undefined {
  const shape = (text: string): string => squeeze(text).replace(/[\d\0]+/g, ANY_NUMBER);
  const { label, login } = entry.shown();
  const words = [entry.text, label].flatMap((text) => text.match(LOGIN)?.slice(0, MAX_WORDS) ?? []);
  const exact = words.find((word) => shape(write(word)) === shape(entry.text));
  if (exact) return exact;
  return login && !ours.includes(login) && /[a-z]/i.test(login) ? login : undefined;
}
