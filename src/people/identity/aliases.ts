import type { ListSettings, Metadata } from "../../config/schema/list.ts";
import { type AccountLookup, noreplyAccount } from "../../forge/accounts.ts";
import type { Account } from "../../forge/forge.ts";
import type { Site } from "../../forge/remote/site.ts";
import { type CommitGroup, type CommitPosition, comparePositions } from "../../history/tally.ts";
import { getOrCreate } from "../../util/collections.ts";
import { compareText } from "../../util/text/fold.ts";
import { HASH_PREFIX } from "../../util/text/hash.ts";
import type { Identity } from "../../util/text/identity.ts";
import { statedAccount } from "../handles.ts";
import type { Mailmap, Mapping } from "../mailmap/mailmap.ts";
import { botReason, OWN_IDENTITY } from "../names/bots.ts";
import { type Name, readName, runTogether } from "../names/name.ts";
import { addressKey, mailboxOf } from "../names/placeholders.ts";

/** One way in which a person appears: an identity in commits, or a metadata entry. */
export interface Alias {
  raw: Identity;
  mapped: Identity;
  mapping: Mapping;
  name: Name;
  /** The address in lower case. Empty for a placeholder, and if the address is ignored. */
  addressKey: string;
  /** The part of `addressKey` before the @, run together. Empty for a noreply address. */
  mailbox: string;
  /** Why the address is not treated as this person's own, if it is not. */
  whyAddressIsIgnored: "relay" | "borrowed" | "shared" | "kept apart" | undefined;
  /** The address to ask a forge about. Empty if the address does not belong to one person. */
  forgeAddress: string;
  account: Account | undefined;
  accountFrom: "forge" | "noreply" | "metadata";
  bot: string | undefined;
  first: CommitPosition;
  /** Orders aliases with the same first commit: the author, then co-authors. */
  rank: number;
  /** The first commit that has this identity as its author, not as a co-author. */
  authored: CommitPosition | undefined;
  groups: CommitGroup[];
  entry: Metadata | undefined;
}

type Ordered = Pick<Alias, "first" | "rank" | "raw">;

/** The first commit of someone who has none. It sorts after every real commit. */
export const NEVER: CommitPosition = { id: "", time: Number.MAX_SAFE_INTEGER, depth: 0, day: -1 };

/** Returns the project's own site on this host, if the project has one there. */
export type OwnSite = (host: string) => Site | undefined;

/** What decides who is who, besides history and metadata. */
export interface MergeRules
  extends Partial<Pick<ListSettings, "coAuthors" | "keepApart" | "merges">> {
  mailmap: Mailmap;
  accounts?: AccountLookup;
  ownSite?: OwnSite;
}

/** The aliases of the identities in history, in the order of their first commits. */
export function commitAliases(history: readonly CommitGroup[], rules: MergeRules): Alias[] {
  const { mailmap, accounts = () => undefined, coAuthors = false, merges = true } = rules;
  const byIdentity = new Map<string, Alias>();
  history.forEach((group) => {
    if (group.merge && !merges) return;
    const { identities, first } = group;
    for (let rank = 0; rank < (coAuthors ? identities.length : 1); rank++) {
      const raw = identities[rank] as Identity;
      if (raw.email === OWN_IDENTITY.email) continue;
      const key = `${raw.name}\0${raw.email}`;
      let alias = byIdentity.get(key);
      if (!alias) {
        alias = newAlias(raw, mailmap.lookup(raw), { first, rank, groups: [group] });
        byIdentity.set(key, alias);
      } else if (alias.groups.at(-1) !== group) {
        alias.groups.push(group);
        const order = comparePositions(first, alias.first) || rank - alias.rank;
        if ((order || first.day - alias.first.day) < 0) Object.assign(alias, { first, rank });
      }
      if (rank === 0 && (!alias.authored || comparePositions(first, alias.authored) < 0))
        alias.authored = first;
    }
  });
  const aliases = [...byIdentity.values()].sort(compareAliases);
  markSplitAddresses(aliases);
  for (const alias of aliases) addAccount(alias, accounts);
  return aliases;
}

export function metadataAlias(entry: Metadata, rank: number): Alias {
  const email = addressesOf(entry).find((address) => !address.startsWith(HASH_PREFIX)) ?? "";
  const name = typeof entry.name === "string" ? entry.name : "";
  const alias = newAlias({ name, email }, {}, { first: NEVER, rank, groups: [] });
  const account = statedAccount(entry);
  return {
    ...alias,
    forgeAddress: "",
    account: account ?? noreplyAccount(email),
    accountFrom: account ? "metadata" : "noreply",
    bot: botReason(alias.raw, account),
    entry,
  };
}

export function addressesOf({ email, emails }: Metadata): string[] {
  return [email, emails].flat().filter((address) => typeof address === "string");
}

/** Breaks ties by name, since a commit's id is unknown in a hook and changes in a rebase. */
export function compareAliases(a: Ordered, b: Ordered): number {
  return (
    comparePositions(a.first, b.first) ||
    a.rank - b.rank ||
    compareText(a.raw.name, b.raw.name) ||
    compareText(a.raw.email, b.raw.email)
  );
}

function newAlias(
  raw: Identity,
  mapping: Mapping,
  { first, rank, groups }: Pick<Alias, "first" | "rank" | "groups">,
): Alias {
  const { name, email } = mapping;
  const mapped =
    name || email ? { name: name?.value ?? raw.name, email: email?.value ?? raw.email } : raw;
  const read = readName(mapped.name);
  const isRelayed = read.isRelayed && !email;
  const address = isRelayed ? "" : addressKey(mapped.email);
  return {
    raw,
    mapped,
    mapping,
    name: read,
    addressKey: address,
    mailbox: address.includes("noreply") ? "" : runTogether(mailboxOf(address)),
    whyAddressIsIgnored: isRelayed ? "relay" : undefined,
    forgeAddress: email ? ownAddress(raw) : address,
    account: undefined,
    accountFrom: "noreply",
    bot: undefined,
    first,
    rank,
    authored: undefined,
    groups,
    entry: undefined,
  };
}

function ownAddress({ name, email }: Identity): string {
  return name.includes(" via ") && readName(name).isRelayed ? "" : addressKey(email);
}

/** If the mailmap splits one address among people, nobody gets the account of that address. */
function markSplitAddresses(aliases: readonly Alias[]): void {
  const remapped = aliases.filter(({ mapping }) => mapping.email);
  const mapped = new Set(remapped.map(({ forgeAddress }) => forgeAddress));
  const suspects = aliases.filter(({ forgeAddress }) => mapped.has(forgeAddress));
  const owners = new Map<string, Alias>();
  const shared = new Set<string>();
  for (const alias of suspects) {
    const owner = getOrCreate(owners, alias.forgeAddress, () => alias);
    const apart = owner.addressKey !== alias.addressKey && owner.name.key !== alias.name.key;
    if (apart) shared.add(alias.forgeAddress);
  }
  for (const alias of suspects) if (shared.has(alias.forgeAddress)) alias.forgeAddress = "";
}

function addAccount(alias: Alias, accounts: AccountLookup): void {
  const fromForge = alias.forgeAddress ? accounts(alias.forgeAddress) : undefined;
  const inCommit = alias.forgeAddress ? noreplyAccount(alias.raw.email) : undefined;
  const inMailmap = alias.mapping.email && noreplyAccount(alias.mapped.email);
  const account = fromForge ?? inCommit ?? inMailmap;
  // If the mailmap gives a bot's commits to a person, that person does not get the bot's account.
  const reassigned =
    alias.mapping.email && botReason({ name: "", email: alias.raw.email }, account);
  alias.account = reassigned ? inMailmap : account;
  alias.accountFrom = fromForge && !reassigned ? "forge" : "noreply";
  alias.bot = botReason(alias.mapped, alias.account);
}
