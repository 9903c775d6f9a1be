import type { Account } from "./forge.ts";
import { DEFAULT_FORGE, DEFAULT_HOST, FORGES, forgeAt, forgeOf } from "./registry.ts";
import { urlOf } from "./remote/site.ts";

/** Gives the account that a forge has named for a commit address. */
export type AccountLookup = (address: string) => Account | undefined;

export const AVATAR_SIZE = 64;

/** The account that is spelled out in a noreply address, so that no forge need be asked. */
export function noreplyAccount(address: string): Account | undefined {
  if (!/noreply/i.test(address)) return undefined;
  for (const forge of FORGES) {
    const account = forge.noreplyAccount?.(address);
    if (account) return account;
  }
  return undefined;
}

/** The account for a login whose forge is not stated. */
export function defaultAccount(login: string): Account {
  return { forge: DEFAULT_FORGE.kind, host: DEFAULT_HOST, login };
}

/** Whether the account is on a public server of its forge. */
export function isOnKnownHost({ forge, host }: Account): boolean {
  return host === DEFAULT_HOST ? forge === DEFAULT_FORGE.kind : forgeAt(host)?.kind === forge;
}

/** Whether this address receives no mail. */
export function isNoreply(address: string): boolean {
  return /^no-?reply@|[@.]noreply\./i.test(address);
}

/** Whether `a` and `b` are known to be different accounts on the same server. */
export function accountsDiffer(a: Account, b: Account): boolean {
  if (a.host !== b.host) return false;
  return a.id && b.id ? a.id !== b.id : a.login.toLowerCase() !== b.login.toLowerCase();
}

export function profileUrl(account: Account): string {
  const { profilePath = "/" } = forgeOf(account.forge);
  return urlOf(account) + profilePath + encodeURIComponent(account.login);
}

export function avatarUrl(account: Account): string {
  return forgeOf(account.forge).pictureUrl(account, AVATAR_SIZE * 2);
}

/** The URL of the account's picture, for a page that appends the size itself. */
export function unsizedAvatarUrl(account: Account): string {
  return forgeOf(account.forge).unsizedPictureUrl?.(account) ?? avatarUrl(account);
}
