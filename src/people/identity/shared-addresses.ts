/** Finds the aliases that use a borrowed or shared address, so that the address joins nobody. */

import { addTo } from "../../util/collections.ts";
import { areCompatible, areRelated, runTogether } from "../names/name.ts";
import { isLocal } from "../names/placeholders.ts";
import type { Alias } from "./aliases.ts";

// One person may use a name and a pen name. More unrelated names mean several people.
const MOST_NAMES = 2;

/** `aliases` must be in the order of their first commits. */
export function markSharedAddresses(aliases: readonly Alias[]): void {
  const firstAt = new Map<string, Alias>();
  const conflicts = new Map<string, Alias[]>();
  const handleAt = new Map<string, Alias>();
  const firstUses = new Map<string, Alias>();
  for (const alias of aliases) {
    const { name } = alias;
    const key = name.key !== "" && !alias.bot && userKey(alias);
    if (!key) continue;
    const first = firstAt.get(key);
    if (!name.isFull) {
      const earlier = firstUses.get(name.key);
      const owner = first ?? handleAt.get(key);
      if (earlier && owner && borrowsUnderHandle(alias, earlier, owner)) {
        disown(alias, "borrowed");
        continue;
      }
      if (!earlier) firstUses.set(name.key, alias);
      if (!handleAt.has(key)) handleAt.set(key, alias);
    } else if (!first) firstAt.set(key, alias);
    else if (conflicts.has(key)) addTo(conflicts, key, alias);
    else if (!areCompatible(first.name, name)) conflicts.set(key, [first, alias]);
  }
  if (conflicts.size === 0) return;

  const suspects = new Set([...conflicts.values()].flat().map(({ name }) => name.key));
  const namesakes = new Map<string, Alias[]>();
  const users = new Map<string, Alias[]>();
  for (const alias of aliases) {
    if (alias.bot) continue;
    if (suspects.has(alias.name.key)) addTo(namesakes, alias.name.key, alias);
    if (conflicts.has(userKey(alias))) addTo(users, userKey(alias), alias);
  }
  // Aliases are changed only at the end, since `disown` erases what `isBorrower` reads.
  const marks = new Map<Alias, Alias["whyAddressIsIgnored"]>();
  for (const all of users.values()) {
    const named = all.filter(({ name }) => name.isFull);
    const owner = named.find(spellsMailbox) ?? (named[0] as Alias);
    for (const alias of named)
      if (isBorrower(alias, owner, namesakes)) marks.set(alias, "borrowed");
    if (!areSeveralPeople(named.filter((it) => !marks.has(it)))) continue;
    // An address that several people use belongs to none of them, unless it spells a name.
    const isOwn = (it: Alias): boolean => spellsMailbox(owner) && areRelated(it.name, owner.name);
    for (const alias of all) if (!marks.has(alias) && !isOwn(alias)) marks.set(alias, "shared");
  }
  for (const [alias, why] of marks) if (!isRedirected(alias)) disown(alias, why);
}

/** Takes the address from an alias, so that it joins nobody and gives the alias no account. */
export function disown(alias: Alias, why: Alias["whyAddressIsIgnored"]): void {
  const nothing = { addressKey: "", mailbox: "", forgeAddress: "", account: undefined };
  Object.assign(alias, nothing, { whyAddressIsIgnored: why });
}

/** The account's id if it is known, since one account has many addresses. Else the address. */
function userKey({ account, addressKey }: Alias): string {
  return account?.id ? `${account.host}#${account.id}` : addressKey;
}

/** Whether the alias is someone with another address, who committed on the owner's machine. */
function isBorrower(alias: Alias, owner: Alias, namesakes: ReadonlyMap<string, Alias[]>): boolean {
  if (areCompatible(alias.name, owner.name)) return false;
  const own = namesakes.get(alias.name.key) ?? [];
  const hasOtherAddress = (other: Alias | undefined): boolean =>
    other !== undefined && userKey(other) !== userKey(alias);
  // After a change of name, the new one appears with the old address or account first.
  if (alias.account || areRelated(alias.name, owner.name)) return hasOtherAddress(own[0]);
  return hasOtherAddress(own[0]) || hasOtherAddress(own[1]) || hasOtherAddress(own.at(-1));
}

/**
 * Like `isBorrower`, for a one-word name. That is usually the owner's own handle, so it must have
 * an `earlier` use with another address, and share no three letters with the owner's names.
 */
function borrowsUnderHandle(alias: Alias, earlier: Alias, owner: Alias): boolean {
  if (userKey(earlier) === userKey(alias) || isLocal(earlier.addressKey)) return false;
  const own = `${owner.name.key} ${alias.mailbox} ${runTogether(alias.account?.login ?? "")}`;
  const { key } = alias.name;
  for (let at = 0; at < Math.max(1, key.length - 2); at++)
    if (own.includes(key.slice(at, at + 3))) return false;
  return !alias.mapping.name && !alias.mapping.email;
}

function areSeveralPeople(aliases: readonly Alias[]): boolean {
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

/** Whether the mailmap maps the alias to this address, which settles whose address it is. */
function isRedirected({ mapping, raw, mapped }: Alias): boolean {
  return !mapping.name && raw.email.toLowerCase() !== mapped.email.toLowerCase();
}
