import type { Account } from "../forge/forge.ts";
import type { Person } from "../people/select.ts";
import { ANY_NUMBER, type Layout } from "../render/layout.ts";
import { squeeze } from "./entries.ts";
import type { Matching } from "./match.ts";
import { unescaped } from "./mentions.ts";

const LOGIN = /[a-z\d][\w-]{0,38}/gi;
const MARKED =
  /`([a-z\d][\w-]{0,38})`|https:\/\/(?:github|gitlab)\.com\/([a-z\d][\w-]{0,38})(?![\w/-])/i;
// A longer line is about many people, and looking through it for each would not be linear.
const MAX_LENGTH = 2000;
const MAX_WORDS = 24;

/** The logins that a list shows for people whose account we do not know. */
export function unknownLogins(
  body: string,
  { edited }: Matching,
  layout: Layout,
): Map<Person, string> {
  const found = new Map<Person, string>();
  const patternOf = layout.patternFor(body);
  for (const [person, entries] of edited) {
    if (person.account) continue;
    const write = (login: string): string => {
      const account: Account = { forge: "github", host: "github.com", login };
      return patternOf({ ...person, account });
    };
    if (write("a") === write("b")) continue;
    const login = entries
      .filter((entry) => entry.length <= MAX_LENGTH)
      .map((entry) => loginIn(entry, write, patternOf(person)))
      .find(Boolean);
    if (login) found.set(person, login);
  }
  return found;
}

/** A login that an entry marks as one, in the ways that md-authors and tables write it. */
export function markedLogin(entry: string): string | undefined {
  const [, inCode, inUrl] = MARKED.exec(entry) ?? [];
  return inCode ?? inUrl;
}

/** The word that, taken for a login, makes us write this very entry; else a marked one. */
function loginIn(
  entry: string,
  write: (login: string) => string,
  without: string,
): string | undefined {
  const shape = (line: string): string => squeeze(line).replace(/[\d\0]+/g, ANY_NUMBER);
  const words = (unescaped(entry).match(LOGIN) ?? []).slice(0, MAX_WORDS);
  const exact = words.find((word) => shape(write(word)) === shape(entry));
  if (exact) return exact;
  const marked = markedLogin(entry);
  return marked && marked !== markedLogin(without) && /[a-z]/i.test(marked) ? marked : undefined;
}
