import type { Account } from "./forge.ts";
import { DEFAULT_FORGE, DEFAULT_HOST, FORGES, forgeAt, forgeOf } from "./registry.ts";
import { urlOf } from "./remote/site.ts";

/** The account that a forge has named for a commit address. */
export type AccountLookup = (address: string) => Account | undefined;

export const AVATAR_SIZE = 64;

/** The account that a noreply address names by itself. */
export function noreplyAccount(address: string): Account | undefined {
  if (!/noreply/i.test(address)) return undefined;
  for (const forge of FORGES) {
    const account = forge.noreplyAccount?.(address);
    if (account) return account;
  }
  return undefined;
}

/** The account that a login means where nothing names a forge. */
export function defaultAccount(login: string): Account {
  return { forge: DEFAULT_FORGE.kind, host: DEFAULT_HOST, login };
}

/** Whether the account is on a public server of its forge. */
export function isOnKnownHost({ forge, host }: Account): boolean {
  return host === DEFAULT_HOST ? forge === DEFAULT_FORGE.kind : forgeAt(host)?.kind === forge;
}

/** Whether nobody can write to this address. */
export function isNoreply(address: string): boolean {
  return /^no-?reply@|[@.]noreply\./i.test(address);
}

/** Whether these are known to be two accounts on one forge. */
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

/** For a page that adds the size itself. */
export function unsizedAvatarUrl(account: Account): string {
  return forgeOf(account.forge).unsizedPictureUrl?.(account) ?? avatarUrl(account);
}
