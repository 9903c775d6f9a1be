/** How metadata states someone's account, in a form that means the same in every clone. */

import type { Metadata } from "../config/schema/list.ts";
import { profileUrl } from "../forge/accounts.ts";
import type { Account } from "../forge/forge.ts";
import { accountOfProfile } from "../forge/links.ts";
import { DEFAULT_FORGE, DEFAULT_HOST, FORGES } from "../forge/registry.ts";
import { defaultAccountIn } from "./handles.ts";

export function statedAccount(metadata: Metadata): Account | undefined {
  return parseAccountField(metadata.account) ?? defaultAccountIn(metadata);
}

/** Reads an `account` field with a forge's kind and a profile URL. Ignores any other value. */
export function parseAccountField(value: unknown): Account | undefined {
  const [kind, url] = typeof value === "string" ? value.trim().split(/\s+/) : [];
  const forge = FORGES.find((it) => it.kind === kind);
  return forge && url ? accountOfProfile(url, forge) : undefined;
}

export function metadataStating(account: Account): Metadata {
  return account.host === DEFAULT_HOST
    ? { [DEFAULT_FORGE.kind]: account.login }
    : { account: `${account.forge} ${profileUrl(account)}` };
}
