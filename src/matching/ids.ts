/** Ids tell people apart better than names do. Each is written as "kind:value". */

import type { Account } from "../forge/forge.ts";
import { withoutPort } from "../forge/remote/site.ts";
import { orcidIn } from "../people/handles.ts";
import { addressKey } from "../people/names/placeholders.ts";
import { accountsOf } from "../people/person.ts";
import type { Person } from "../people/select.ts";
import { addTo, unique } from "../util/collections.ts";
import type { Entry } from "./entry.ts";

export interface Ids {
  orcid?: unknown;
  account?: Pick<Account, "host" | "id"> | undefined;
  login?: string | undefined;
  address?: string | undefined;
}

export function idsFrom({ orcid, account, login, address = "" }: Ids): string[] {
  const given = Object.entries({
    orcid: orcidIn(orcid),
    // Account ids on different servers are unrelated, so each server has its own kind of id.
    [`account on ${withoutPort(account?.host ?? "")}`]: account?.id,
    login: login?.toLowerCase(),
    address: addressKey(address),
  });
  return given.flatMap(([kind, value]) => (value ? `${kind}:${value}` : []));
}

/** Maps each person to the entries that have one of their ids, if any entry does. */
export function findByIds(
  people: readonly Person[],
  entries: readonly Entry[],
): Map<Person, Entry[]> {
  const index = new Map<string, Entry[]>();
  for (const entry of entries) for (const id of entry.ids ?? []) addTo(index, id, entry);
  const found = new Map<Person, Entry[]>();
  for (const person of index.size > 0 ? people : []) {
    const own = unique(idsOf(person).flatMap((id) => index.get(id) ?? []));
    if (own.length > 0) found.set(person, own);
  }
  return found;
}

/**
 * How sure it is that an entry with none of a person's ids is someone else's. Another login makes
 * that only likely, as logins change. Another address means nothing, as people have many.
 */
export function clashOf({ ids }: Entry, person: Person): "certain" | "likely" | undefined {
  if (!ids || ids.length === 0) return undefined;
  const kindOf = (id: string): string => id.slice(0, id.indexOf(":"));
  const own = idsOf(person).map(kindOf);
  const shared = ids.map(kindOf).filter((kind) => kind !== "address" && own.includes(kind));
  if (shared.length === 0) return undefined;
  return shared.some((kind) => kind !== "login") ? "certain" : "likely";
}

function idsOf(person: Person): string[] {
  const addresses = person.aliases.flatMap((it) => [it.addressKey, it.forgeAddress]);
  return [
    ...idsFrom({ orcid: person.metadata.orcid }),
    ...addresses.flatMap((address) => idsFrom({ address })),
    ...accountsOf(person).flatMap((account) => idsFrom({ account, login: account.login })),
  ];
}
