import type { Account } from "./forge.ts";
import { FORGES, forgeAt, forgeOf } from "./registry.ts";
import { urlOf } from "./site.ts";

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

/** Whether the account is on a public server of its forge. */
export function isOnKnownHost({ forge, host }: Account): boolean {
  return host === "github.com" ? forge === "github" : forgeAt(host)?.kind === forge;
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
  const usual = `${urlOf(account)}/${encodeURIComponent(account.login)}`;
  return forgeOf(account.forge).profileUrl?.(account) ?? usual;
}

export function avatarUrl(account: Account): string {
  return forgeOf(account.forge).pictureUrl(account, AVATAR_SIZE * 2);
}
