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
  const before = lists.map((list) => ignoredIn(people, list));
  const everyone = lists.flatMap((list) => people.everyone(list));
  const wanted = new Set(
    everyone.filter((it) => !isIgnored(it) && it.commits > 0).flatMap(hashesOf),
  );
  const ownLines = (person: Person): string[] =>
    hashesOf(person).filter((hash) => accounts.has(hash) && !wanted.has(hash));
  let open = everyone.filter((person) => isIgnored(person) && ownLines(person).length > 0);

  for (const cut of CUTS) {
    if (open.length === 0) break;
    const cutFrom = (person: Person): [string, AccountResult | undefined][] =>
      ownLines(person).map((hash) => [hash, cut(accounts.get(hash) ?? null)]);
    const trial = new Map([...forgotten, ...open.flatMap(cutFrom)]);
    const after = people.with({ accounts: withoutForgotten(accounts, trial) ?? accounts });
    const safe = lists.map((list, at) => safelyIgnored(after, list, before[at] as Set<string>));
    const holds = ({ aliases }: Person): boolean =>
      aliases
        .map(keyOf)
        .every((key) => before.every((had, at) => !had.has(key) || safe[at]?.has(key)));
    for (const [hash, rest] of open.filter(holds).flatMap(cutFrom)) forgotten.set(hash, rest);
    open = open.filter((person) => !holds(person));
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

function ignoredIn(people: People, list: ListConfig): Set<string> {
  return new Set(
    people
      .everyone(list)
      .filter(isIgnored)
      .flatMap(({ aliases }) => aliases.map(keyOf)),
  );
}

/** Those who are ignored, and have taken nobody along who was not. */
function safelyIgnored(people: People, list: ListConfig, before: ReadonlySet<string>): Set<string> {
  const groups = people
    .everyone(list)
    .filter(isIgnored)
    .map(({ aliases }) => aliases.map(keyOf));
  return new Set(groups.filter((keys) => keys.every((key) => before.has(key))).flat());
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
