/** Takes out of the lock what it says about those who asked to be left out. */

import type { ListConfig } from "../config/schema/list.ts";
import {
  type AccountResult,
  type AccountResults,
  formatResult,
  WITHHELD,
} from "../forge/account-result.ts";
import type { Alias } from "../people/identity/aliases.ts";
import type { Person } from "../people/select.ts";
import type { People } from "../project/people.ts";
import { addressHash } from "../util/text/hash.ts";

/** What is left of a line, by its hash; `undefined` if it goes. */
export type Forgotten = ReadonlyMap<string, AccountResult | undefined>;

type Cut = (answer: AccountResult) => AccountResult | undefined;

// From the most that can be removed to the least. The id ties addresses together or tells namesakes
// apart, and the login may be what "ignore" has.
const CUTS: readonly Cut[] = [
  () => undefined,
  (answer) =>
    answer?.id ? { ...answer, login: WITHHELD, name: undefined } : (answer ?? undefined),
  (answer) => (answer ? { ...answer, name: undefined } : undefined),
];

/** For everyone whom all `lists` ignore, the deepest cut after which they still do, and no other. */
export function forgettable(people: People, lists: readonly ListConfig[]): Forgotten {
  const { accounts } = people.inputs;
  const forgotten = new Map<string, AccountResult | undefined>();
  if (!accounts || lists.length === 0 || lists.some(({ ignore }) => ignore.length === 0))
    return forgotten;
  const everyone = lists.flatMap((list) => people.everyone(list));
  const notIgnored = everyone.filter((person) => !isIgnored(person) && person.commits > 0);
  const wanted = new Set(notIgnored.flatMap(hashesOf));
  const ownLines = (person: Person): string[] =>
    hashesOf(person).filter((hash) => accounts.has(hash) && !wanted.has(hash));
  let open = everyone.filter((person) => isIgnored(person) && ownLines(person).length > 0);

  for (const cut of CUTS) {
    if (open.length === 0) break;
    const cutFrom = (person: Person): [string, AccountResult | undefined][] =>
      ownLines(person).map((hash) => [hash, cut(accounts.get(hash) ?? null)]);
    const trial = new Map([...forgotten, ...open.flatMap(cutFrom)]);
    const after = people.with({ accounts: withoutForgotten(accounts, trial) ?? accounts });
    const harmed = new Set(lists.flatMap((list) => harmedAliases(people, after, list)));
    const isSafe = ({ aliases }: Person): boolean => !aliases.some((it) => harmed.has(keyOf(it)));
    for (const [hash, rest] of open.filter(isSafe).flatMap(cutFrom)) forgotten.set(hash, rest);
    open = open.filter((person) => !isSafe(person));
  }
  return forgotten;
}

/** `undefined` if that changes nothing. */
export function withoutForgotten(
  accounts: AccountResults,
  forgotten: Forgotten,
): AccountResults | undefined {
  let left: Map<string, AccountResult> | undefined;
  for (const [hash, rest] of forgotten) {
    const old = accounts.get(hash);
    if (old === undefined) continue;
    if (rest !== undefined && formatResult(hash, rest) === formatResult(hash, old)) continue;
    left ??= new Map(accounts);
    if (rest === undefined) left.delete(hash);
    else left.set(hash, rest);
  }
  return left;
}

/** The keys of ignored aliases that are no longer ignored, or now hide someone who was not. */
function harmedAliases(before: People, after: People, list: ListConfig): string[] {
  const keysOfIgnored = (people: People): string[][] => {
    const ignored = people.everyone(list).filter(isIgnored);
    return ignored.map(({ aliases }) => aliases.map(keyOf));
  };
  const wasIgnored = new Set(keysOfIgnored(before).flat());
  const intact = keysOfIgnored(after).filter((keys) => keys.every((key) => wasIgnored.has(key)));
  const safe = new Set(intact.flat());
  return [...wasIgnored].filter((key) => !safe.has(key));
}

function isIgnored({ excluded }: Person): boolean {
  return excluded?.rule === "ignore";
}

function hashesOf({ aliases }: Person): string[] {
  return aliases.flatMap(({ forgeAddress }) => (forgeAddress ? [addressHash(forgeAddress)] : []));
}

function keyOf({ raw, entry }: Alias): string {
  return `${Boolean(entry)}\0${raw.name}\0${raw.email}`;
}
