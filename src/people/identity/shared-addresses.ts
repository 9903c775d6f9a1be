/** Finds the identities whose address is not their own, and takes it from them. */

import { addTo } from "../../util/collections.ts";
import { areCompatible, areRelated, runTogether } from "../names/name.ts";
import { isLocal } from "../names/placeholders.ts";
import type { Alias } from "./aliases.ts";

// One person may have a name and a pen name. Nobody has more.
const MOST_NAMES = 2;

/** `aliases` are in the order of history. */
export function markSharedAddresses(aliases: readonly Alias[]): void {
  const firstAt = new Map<string, Alias>();
  const rivals = new Map<string, Alias[]>();
  const handleAt = new Map<string, Alias>();
  const homes = new Map<string, Alias>();
  for (const alias of aliases) {
    const { name } = alias;
    const place = name.key !== "" && !alias.bot && placeOf(alias);
    if (!place) continue;
    const first = firstAt.get(place);
    if (!name.isFull) {
      if (isVisiting(alias, homes.get(name.key), first ?? handleAt.get(place))) {
        disown(alias, "borrowed");
        continue;
      }
      if (!homes.has(name.key)) homes.set(name.key, alias);
      if (!handleAt.has(place)) handleAt.set(place, alias);
    } else if (!first) firstAt.set(place, alias);
    else if (rivals.has(place)) addTo(rivals, place, alias);
    else if (!areCompatible(first.name, name)) rivals.set(place, [first, alias]);
  }
  if (rivals.size === 0) return;

  const suspects = new Set([...rivals.values()].flat().map(({ name }) => name.key));
  const namesakes = new Map<string, Alias[]>();
  const users = new Map<string, Alias[]>();
  for (const alias of aliases) {
    if (alias.bot) continue;
    if (suspects.has(alias.name.key)) addTo(namesakes, alias.name.key, alias);
    if (rivals.has(placeOf(alias))) addTo(users, placeOf(alias), alias);
  }
  const marks = [...users.values()].flatMap((all): [Alias, Alias["foreign"]][] => {
    const named = all.filter(({ name }) => name.isFull);
    const owner = named.find(spellsMailbox) ?? (named[0] as Alias);
    const guests = new Set(named.filter((it) => isGuest(it, owner, namesakes)));
    // Of several people on one address, it belongs to none, unless it spells the name of one.
    const hosts = named.filter((it) => !guests.has(it));
    const strangers = isCrowd(hosts) ? all.filter((it) => !guests.has(it)) : [];
    const isOwn = (it: Alias): boolean => spellsMailbox(owner) && areRelated(it.name, owner.name);
    return [
      ...[...guests].map((it): [Alias, "borrowed"] => [it, "borrowed"]),
      ...strangers.filter((it) => !isOwn(it)).map((it): [Alias, "shared"] => [it, "shared"]),
    ];
  });
  for (const [alias, why] of marks) if (!isRedirected(alias)) disown(alias, why);
}

/** From here on the address joins them with nobody, and gives them no account. */
export function disown(alias: Alias, why: Alias["foreign"]): void {
  const nothing = { addressKey: "", mailbox: "", forgeAddress: "", account: undefined };
  Object.assign(alias, nothing, { foreign: why });
}

function placeOf({ account, addressKey }: Alias): string {
  return account?.id ? `${account.host}#${account.id}` : addressKey;
}

/** Someone who is known from elsewhere, and has made a commit on the owner's machine. */
function isGuest(alias: Alias, owner: Alias, namesakes: ReadonlyMap<string, Alias[]>): boolean {
  if (areCompatible(alias.name, owner.name)) return false;
  const own = namesakes.get(alias.name.key) ?? [];
  const isElsewhere = (other: Alias | undefined): boolean =>
    other !== undefined && placeOf(other) !== placeOf(alias);
  // After a change of name, the new one appears with the old address or account first.
  if (alias.account || areRelated(alias.name, owner.name)) return isElsewhere(own[0]);
  return isElsewhere(own[0]) || isElsewhere(own[1]) || isElsewhere(own.at(-1));
}

/**
 * The same for a handle. That is mostly the owner's own, so both must have been there before, and it
 * must be like nothing of the owner's.
 */
function isVisiting(alias: Alias, home: Alias | undefined, owner: Alias | undefined): boolean {
  if (!home || !owner || placeOf(home) === placeOf(alias) || isLocal(home.addressKey)) return false;
  const own = `${owner.name.key} ${alias.mailbox} ${runTogether(alias.account?.login ?? "")}`;
  const { key } = alias.name;
  const pieces = Array.from({ length: Math.max(1, key.length - 2) }, (_x, at) =>
    key.slice(at, at + 3),
  );
  return (
    !alias.mapping.name && !alias.mapping.email && !pieces.some((piece) => own.includes(piece))
  );
}

function isCrowd(aliases: readonly Alias[]): boolean {
  const people: Alias[] = [];
  for (const alias of aliases) {
    if (people.some((other) => areRelated(other.name, alias.name))) continue;
    if (people.push(alias) > MOST_NAMES) return true;
  }
  return people.length > 1 && people.every(({ mapping }) => mapping.name);
}

function spellsMailbox({ name, mailbox, account }: Alias): boolean {
  const boxes = [mailbox, runTogether(account?.login ?? "")];
  return name.words.some((word) => word.length > 2 && boxes.some((box) => box.includes(word)));
}

/** The mailmap has given it this address, and says by that whose it is. */
function isRedirected({ mapping, raw, mapped }: Alias): boolean {
  return !mapping.name && raw.email.toLowerCase() !== mapped.email.toLowerCase();
}
