import type { Metadata } from "../config/schema/list.ts";
import { WITHHELD } from "../forge/account-result.ts";
import { accountsDiffer, isNoreply, isOnKnownHost } from "../forge/accounts.ts";
import type { Account } from "../forge/forge.ts";
import type { Site } from "../forge/remote/site.ts";
import { cleanText } from "../util/text/clean.ts";
import { addressHash, HASH_PREFIX } from "../util/text/hash.ts";
import type { Cluster } from "./identity/alias-sets.ts";
import { type Alias, addressesOf } from "./identity/aliases.ts";
import { isLocal } from "./names/placeholders.ts";
import { chooseName, type NameSource } from "./names/shown-name.ts";

/** A person with all their twins, shown the same way in every list. */
export interface MergedPerson extends Cluster {
  name: string;
  nameFrom: NameSource;
  email: string;
  account: Account | undefined;
  accountFrom: Alias["accountFrom"] | undefined;
  metadata: Metadata;
  /** Why they count as a bot. */
  bot: string | undefined;
}

const NO_ALIASES: readonly Alias[] = [];
export const NO_METADATA: Metadata = Object.freeze({});

/** The project's server with this name, if it has one. */
export type OwnSite = (host: string) => Site | undefined;

export function mergedPerson({ aliases, joins }: Cluster, ownSite: OwnSite): MergedPerson {
  // Metadata comes last.
  const entries = aliases[aliases.length - 1]?.entry
    ? aliases.filter(({ entry }) => entry)
    : NO_ALIASES;
  const metadata = entries.length > 0 ? mergeEntries(entries) : NO_METADATA;
  const shown = entries.length > 0 ? withoutHashed(aliases) : aliases;
  const holder = chooseAccount(shown, ownSite);
  const account = holder?.account && withCleanLogin(placed(holder.account, holder, ownSite));
  const email = cleanText(chooseAddress(shown));
  const { name, nameFrom } = chooseName(aliases, metadata, account);
  const bot = aliases.find(isBot)?.bot;
  const accountFrom = holder?.accountFrom;
  return { aliases, joins, name, nameFrom, email, account, accountFrom, metadata, bot };
}

function isBot({ bot }: Alias): boolean {
  return bot !== undefined;
}

/** A noreply address has neither the port nor the path of its server. */
function placed(account: Account, { accountFrom }: Alias, ownSite: OwnSite): Account {
  const isWhole = accountFrom === "metadata" || account.base || isOnKnownHost(account);
  const site = isWhole ? undefined : ownSite(account.host);
  return site ? { ...account, host: site.host, base: site.base } : account;
}

function withCleanLogin(account: Account): Account {
  const login = cleanText(account.login);
  return login === account.login ? account : { ...account, login };
}

/** Of two entries that give the same field, the earlier wins. */
function mergeEntries(entries: readonly Alias[]): Metadata {
  const fields = new Map<string, unknown>();
  for (const [key, value] of entries.flatMap(({ entry }) => Object.entries(entry ?? {}))) {
    if ((fields.get(key) ?? "") === "") fields.set(key, value);
  }
  return Object.fromEntries(fields);
}

/** An address that metadata gives as a hash is one that its owner wants unpublished. */
function withoutHashed(aliases: readonly Alias[]): readonly Alias[] {
  const given = aliases.flatMap(({ entry }) => (entry ? addressesOf(entry) : []));
  const hashes = new Set(given.map((address) => address.toLowerCase()));
  return aliases.filter(
    ({ entry, mapped }) => entry || !hashes.has(HASH_PREFIX + addressHash(mapped.email)),
  );
}

/** Anyone can commit with a noreply address at a host of their own, which would get our readers. */
function hasShownAccount({ account, accountFrom }: Alias, ownSite: OwnSite): boolean {
  if (!account || account.login === WITHHELD) return false;
  return accountFrom !== "noreply" || isOnKnownHost(account) || ownSite(account.host) !== undefined;
}

function chooseAccount(aliases: readonly Alias[], ownSite: OwnSite): Alias | undefined {
  const only = aliases.length === 1 ? aliases[0] : undefined;
  if (only) return hasShownAccount(only, ownSite) ? only : undefined;
  const holders = aliases.filter((alias) => hasShownAccount(alias, ownSite));
  if (holders.length < 2) return holders[0];
  const answered = holders.filter((alias) => alias.accountFrom === "forge");
  // An account in metadata gives way to what a forge of another kind has answered.
  const stated = holders.find(
    ({ account, accountFrom }) =>
      accountFrom === "metadata" && answered.every((it) => it.account?.forge === account?.forge),
  );
  if (stated) {
    const login = stated.account?.login.toLowerCase();
    const same = holders.find(
      ({ account }) =>
        account?.id &&
        account.host === stated.account?.host &&
        account.login.toLowerCase() === login,
    );
    return { ...stated, account: { ...same?.account, ...(stated.account as Account) } };
  }
  const pool = answered.length > 0 ? answered : holders;
  const first = (pool.find((alias) => alias.account?.id) ?? pool[0])?.account as Account;
  // The same account under a newer login.
  return pool.findLast(
    ({ account }) =>
      account?.host === first.host && account.id === first.id && !accountsDiffer(account, first),
  );
}

function chooseAddress(aliases: readonly Alias[]): string {
  if (aliases.length === 1) return aliases[0]?.mapped.email ?? "";
  const own = aliases.filter(({ addressKey }) => addressKey);
  const reachable = own.filter(({ addressKey }) => !isLocal(addressKey));
  const best =
    reachable.find(({ entry, mapped }) => entry?.email === mapped.email) ??
    aliases.find(({ mapping }) => mapping.email) ??
    reachable.find(({ addressKey }) => !isNoreply(addressKey)) ??
    reachable[0] ??
    own[0] ??
    aliases[0];
  return best?.mapped.email ?? "";
}
