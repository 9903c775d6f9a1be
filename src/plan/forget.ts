/** Removes from the lock what it says about people who asked to be left out. */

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
import type { Project } from "../project/project.ts";
import { addressHash } from "../util/text/hash.ts";

/** What remains of each reduced line of the lock, by address hash; `undefined` if it is removed. */
export type Forgotten = ReadonlyMap<string, AccountResult | undefined>;

type Reduction = (result: AccountResult) => AccountResult | undefined;

// Ordered from removing the most to removing the least. An id may be needed to join addresses or to
// tell namesakes apart, and a login may be what `ignore` matches.
const REDUCTIONS: readonly Reduction[] = [
  () => undefined,
  (result) =>
    result?.id ? { ...result, login: WITHHELD, name: undefined } : (result ?? undefined),
  (result) => (result ? { ...result, name: undefined } : undefined),
];

/** For people whom all lists ignore, removes all it can without changing who is ignored. */
export function forgettable({ isCommand, isWhole }: Project, people: People): Forgotten {
  const { accounts } = people.inputs;
  const lists = people.inputs.lists.filter(({ source }) => source === "git");
  const forgotten = new Map<string, AccountResult | undefined>();
  // Only a command that sees all lists and all history can tell which lines of the lock are needed.
  if (!isCommand || !isWhole || people.shallow) return forgotten;
  if (!accounts || lists.some(({ ignore }) => ignore.length === 0)) return forgotten;
  const everyone = lists.flatMap((list) => people.everyone(list));
  const notIgnored = everyone.filter((person) => !isIgnored(person) && person.commits > 0);
  const stillNeeded = new Set(notIgnored.flatMap(hashesOf));
  const ownLines = (person: Person): string[] =>
    hashesOf(person).filter((hash) => accounts.has(hash) && !stillNeeded.has(hash));
  let undecided = everyone.filter((person) => isIgnored(person) && ownLines(person).length > 0);

  for (const reduce of REDUCTIONS) {
    if (undecided.length === 0) break;
    const reducedLines = (person: Person): [string, AccountResult | undefined][] =>
      ownLines(person).map((hash) => [hash, reduce(accounts.get(hash) ?? null)]);
    const trial = new Map([...forgotten, ...undecided.flatMap(reducedLines)]);
    const after = people.with({ accounts: withoutForgotten(accounts, trial) ?? accounts });
    const harmed = new Set(lists.flatMap((list) => harmedAliases(people, after, list)));
    const isSafe = ({ aliases }: Person): boolean => !aliases.some((it) => harmed.has(keyOf(it)));
    for (const [hash, rest] of undecided.filter(isSafe).flatMap(reducedLines))
      forgotten.set(hash, rest);
    undecided = undecided.filter((person) => !isSafe(person));
  }
  return forgotten;
}

/** Returns `undefined` if nothing changes. */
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
