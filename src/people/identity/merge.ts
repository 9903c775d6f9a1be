/** Decides who is who. Certain joins come first, so that their facts can forbid later guesses. */

import { WITHHELD } from "../../forge/account-result.ts";
import { accountsDiffer } from "../../forge/accounts.ts";
import { addTo, getOrCreate } from "../../util/collections.ts";
import { addressHash, HASH_PREFIX } from "../../util/text/hash.ts";
import { formatIdentity } from "../../util/text/identity.ts";
import { areCompatible } from "../names/name.ts";
import { addressKey, isLocal } from "../names/placeholders.ts";
import { patternMatcher } from "../patterns.ts";
import { AliasSets, type Cluster, MAX_COMPARED } from "./alias-sets.ts";
import { type Alias, addressesOf, type MergeRules } from "./aliases.ts";
import { joinByLikeness } from "./likeness.ts";
import { separationRulesFor } from "./separation-rules.ts";
import { disown, markSharedAddresses } from "./shared-addresses.ts";

/** Groups aliases into people. Bots join only bots, as an AI agent may have a person's name. */
export function mergeAliases(aliases: readonly Alias[], rules: MergeRules): Cluster[] {
  const { mailmap, keepApart = [] } = rules;
  const inCommits = aliases.filter(({ entry }) => !entry);
  const contacts = keepApart.filter((pattern) => pattern.includes("<"));
  const standsAlone = patternMatcher(contacts);
  for (const alias of contacts.length > 0 ? inCommits : [])
    if (standsAlone(formatIdentity(alias.mapped))) disown(alias, "kept apart");
  markSharedAddresses(inCommits);

  const sets = new AliasSets(aliases, separationRulesFor(inCommits, mailmap, keepApart));
  joinByAddress(sets);
  joinByAccount(sets);
  joinMetadata(sets);
  joinByLikeness(sets);
  return sets.clusters();
}

function joinByAddress(sets: AliasSets): void {
  const owners = new Map<string, number>();
  const machines = new Map<string, number[]>();
  sets.aliases.forEach(({ addressKey: address, mapped, mapping, entry, bot }, at) => {
    const kind = bot ? "bot " : "";
    const key = address ? kind + address : `${kind}${mapped.name}\0${mapped.email}`;
    const owner = owners.get(key);
    if (owner === undefined) owners.set(key, at);
    else if (!address || entry || mapping.email || !isLocal(address))
      sets.join(at, owner, "address");
    else getOrCreate(machines, key, () => [owner]).push(at);
  });
  // Different people can have the same local address, such as alex@Alexs-MacBook.local.
  for (const users of machines.values()) {
    const known: number[] = [];
    for (const at of users) {
      const same = known.find((other) => !sets.namesClash(at, other));
      if (same !== undefined) sets.join(at, same, "machine");
      else if (known.length < MAX_COMPARED) known.push(at);
    }
  }
}

/** A login that was given up can pass to another account, so ids take precedence over logins. */
function joinByAccount(sets: AliasSets): void {
  const ids = new Map<string, number>();
  const logins = new Map<string, number>();
  sets.aliases.forEach(({ account, bot }, at) => {
    if (!account) return;
    const host = bot ? `bot ${account.host}` : account.host;
    const firstWithId = account.id ? getOrCreate(ids, `${host}\0${account.id}`, () => at) : at;
    if (firstWithId !== at) sets.join(at, firstWithId, "account");
    if (account.login === WITHHELD) return;
    const login = `${host}\0${account.login.toLowerCase()}`;
    const owner = logins.get(login);
    const other = owner === undefined ? undefined : sets.aliasAt(owner).account;
    if (other && !accountsDiffer(account, other)) sets.join(at, owner as number, "account");
    if (!other || (account.id && !other.id)) logins.set(login, at);
  });
}

function joinMetadata(sets: AliasSets): void {
  const entries = new Map<string, number[]>();
  sets.aliases.forEach(({ entry }, at) => {
    if (!entry) return;
    for (const address of addressesOf(entry)) addTo(entries, address.trim().toLowerCase(), at);
  });
  entries.delete("");
  if (entries.size === 0) return;
  const hashed = [...entries.keys()].some((address) => address.startsWith(HASH_PREFIX));
  const users = new Map<string, number[]>();
  const addUser = (address: string, at: number): void => {
    if (entries.has(address)) addTo(users, address, at);
    const hash = hashed && HASH_PREFIX + addressHash(address);
    if (hash && entries.has(hash)) addTo(users, hash, at);
  };
  sets.aliases.forEach(({ entry, mapped, forgeAddress }, at) => {
    if (entry) return;
    const address = mapped.email.trim().toLowerCase();
    addUser(address, at);
    if (forgeAddress && forgeAddress !== address) addUser(forgeAddress, at);
  });
  for (const [address, own] of entries) applyEntries(sets, own, users.get(address) ?? [], address);
}

/**
 * Joins the metadata entries that give `address` to the aliases that use it. If the address is a
 * placeholder or is shared by people with different names, the names must agree too.
 */
function applyEntries(
  sets: AliasSets,
  entries: readonly number[],
  users: readonly number[],
  address: string,
): void {
  const namesIn = (places: readonly number[]): number =>
    new Set(places.map((at) => sets.aliasAt(at).name.key).filter(Boolean)).size;
  const [first = 0] = entries;
  const isOnePerson = addressKey(address) !== "" || namesIn(entries) < 2;
  for (const at of isOnePerson ? entries : []) sets.join(at, first, "metadata");
  const isAboutAll = isOnePerson && namesIn(users) < 2;
  for (const at of users) {
    const { name, addressKey: own } = sets.aliasAt(at);
    const isNamed = (entry: number): boolean =>
      name.key !== "" && areCompatible(name, sets.aliasAt(entry).name);
    const applies = own !== "" || isAboutAll || (isOnePerson && name.key === "");
    const entry = applies ? first : entries.slice(0, MAX_COMPARED).find(isNamed);
    if (entry !== undefined) sets.join(at, entry, "metadata");
  }
}
