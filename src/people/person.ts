import type { Metadata } from "../config/schema/list.ts";
import { WITHHELD } from "../forge/account-result.ts";
import { accountsDiffer, isNoreply, isOnKnownHost } from "../forge/accounts.ts";
import type { Account } from "../forge/forge.ts";
import { cleanText } from "../util/text/clean.ts";
import { addressHash, HASH_PREFIX } from "../util/text/hash.ts";
import type { Cluster } from "./identity/alias-sets.ts";
import { type Alias, addressesOf, type OwnSite } from "./identity/aliases.ts";
import { isLocal } from "./names/placeholders.ts";
import { chooseName, type ShownName } from "./names/shown-name.ts";

/** A person with all their aliases, and the name, address and account that every list shows. */
export interface MergedPerson extends Cluster, ShownName {
  email: string;
  account: Account | undefined;
  accountFrom: Alias["accountFrom"] | undefined;
  metadata: Metadata;
  /** Why the person counts as a bot, if they do. */
  bot: string | undefined;
}

type WithAccount = Alias & { account: Account };

export const NO_METADATA: Metadata = Object.freeze({});

export function mergedPerson({ aliases, joins }: Cluster, ownSite: OwnSite): MergedPerson {
  // Aliases from metadata come after those from commits.
  const hasMetadata = aliases.at(-1)?.entry !== undefined;
  const metadata = hasMetadata ? mergeEntries(aliases) : NO_METADATA;
  const shown = hasMetadata ? withoutHashed(aliases) : aliases;
  const chosen = chooseAccount(shown, ownSite);
  const account = chosen?.account && shownAccount(chosen.account, chosen, ownSite);
  const email = cleanText(chooseAddress(shown));
  const { name, nameFrom } = chooseName(aliases, metadata, account);
  const bot = aliases.find((alias) => alias.bot)?.bot;
  const accountFrom = chosen?.accountFrom;
  return { aliases, joins, name, nameFrom, email, account, accountFrom, metadata, bot };
}

/** Every account that is known for a person, the shown one first. */
export function accountsOf({ account, aliases }: MergedPerson): Account[] {
  return [account, ...aliases.map((alias) => alias.account)].filter((it) => it !== undefined);
}

/** Cleans the login, and adds the port and path of the project's site, which an address lacks. */
function shownAccount(account: Account, { accountFrom }: Alias, ownSite: OwnSite): Account {
  const login = cleanText(account.login);
  const isComplete = accountFrom === "metadata" || account.base || isOnKnownHost(account);
  const site = isComplete ? undefined : ownSite(account.host);
  if (site) return { ...account, login, host: site.host, base: site.base };
  return login === account.login ? account : { ...account, login };
}

/** If two metadata entries give the same field, the earlier entry wins. */
function mergeEntries(aliases: readonly Alias[]): Metadata {
  const fields = new Map<string, unknown>();
  for (const [key, value] of aliases.flatMap(({ entry }) => Object.entries(entry ?? {}))) {
    if ((fields.get(key) ?? "") === "") fields.set(key, value);
  }
  return Object.fromEntries(fields);
}

/** Drops the aliases whose address metadata gives as a hash, which means "do not publish". */
function withoutHashed(aliases: readonly Alias[]): readonly Alias[] {
  const given = aliases.flatMap(({ entry }) => (entry ? addressesOf(entry) : []));
  const hashes = new Set(given.map((address) => address.toLowerCase()));
  return aliases.filter(
    ({ entry, mapped }) => entry || !hashes.has(HASH_PREFIX + addressHash(mapped.email)),
  );
}

/** A noreply address at an unknown host is not trusted: anyone could lure readers there. */
function hasShownAccount({ account, accountFrom }: Alias, ownSite: OwnSite): boolean {
  if (!account || account.login === WITHHELD) return false;
  return accountFrom !== "noreply" || isOnKnownHost(account) || ownSite(account.host) !== undefined;
}

function chooseAccount(aliases: readonly Alias[], ownSite: OwnSite): Alias | undefined {
  const only = aliases.length === 1 ? aliases[0] : undefined;
  if (only) return hasShownAccount(only, ownSite) ? only : undefined;
  const candidates = aliases.filter((alias) => hasShownAccount(alias, ownSite)) as WithAccount[];
  if (candidates.length < 2) return candidates[0];
  const fromForge = candidates.filter((alias) => alias.accountFrom === "forge");
  // An account in metadata wins, unless a forge of another kind has returned an account.
  const stated = candidates.find(
    ({ account, accountFrom }) =>
      accountFrom === "metadata" && fromForge.every((it) => it.account.forge === account.forge),
  );
  if (stated) {
    const { host, login } = stated.account;
    const withId = candidates.find(
      ({ account }) =>
        account.id && account.host === host && account.login.toLowerCase() === login.toLowerCase(),
    );
    return { ...stated, account: { ...withId?.account, ...stated.account } };
  }
  const pool = fromForge.length > 0 ? fromForge : candidates;
  const { account: first } = pool.find(({ account }) => account.id) ?? (pool[0] as WithAccount);
  // A login can change, so the last alias with this account has the current login.
  return pool.findLast(
    ({ account }) =>
      account.host === first.host && account.id === first.id && !accountsDiffer(account, first),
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
