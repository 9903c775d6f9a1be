/** Reads user names and ids from metadata, where people write them in many forms. */

import type { Metadata } from "../config/schema/list.ts";
import { defaultAccount, profileUrl } from "../forge/accounts.ts";
import type { Account } from "../forge/forge.ts";
import { accountOfProfile } from "../forge/links.ts";
import { DEFAULT_FORGE, DEFAULT_HOST, FORGES } from "../forge/registry.ts";

export interface Social {
  text: string;
  url: string;
}

const PROFILE_HOSTS = [DEFAULT_HOST, "twitter.com", "x.com"];

/** The user name in "ann", "@ann" or "https://site.example/ann/". */
function handleIn(value: unknown): string {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  const [, host = "", user = ""] =
    /^(?:https?:\/\/)?(?:www\.)?([^/]+)\/([^/?#]*)/i.exec(text) ?? [];
  return (PROFILE_HOSTS.includes(host.toLowerCase()) ? user : text).replace(/^@/, "");
}

/** The account in the metadata field that is named after the default forge. */
export function defaultAccountIn(metadata: Metadata): Account | undefined {
  const login = handleIn(metadata[DEFAULT_FORGE.kind]);
  return /^[a-z\d][\w-]{0,38}(?:\[bot\])?$/i.test(login) ? defaultAccount(login) : undefined;
}

export function twitterLink({ twitter }: Metadata): Social | undefined {
  const handle = handleIn(twitter);
  if (!/^[\w-]{1,50}$/.test(handle)) return undefined;
  return { text: `@${handle}@twitter`, url: `https://twitter.com/${handle}` };
}

/** The bare id in "0000-0002-1825-0097", or in its URL. */
export function orcidIn(value: unknown): string | undefined {
  const form = /^(?:(?:https?:\/\/)?(?:www\.)?orcid\.org\/)?((?:\d{4}-){3}\d{3}[\dX])\/?$/i;
  return typeof value === "string" ? form.exec(value.trim())?.[1]?.toUpperCase() : undefined;
}

/** Accepts "@ann@host.example" or the URL of the profile. */
export function mastodonLink({ mastodon }: Metadata): Social | undefined {
  if (typeof mastodon !== "string") return undefined;
  const handle = mastodon.trim().replace(/^https:\/\/([^/]+)\/@([^/]+)\/?$/, "$2@$1");
  const [, user, host] = /^@?([\w.-]{1,100})@([a-z\d][a-z\d.-]{0,250})$/i.exec(handle) ?? [];
  return user && host ? { text: `@${user}@${host}`, url: `https://${host}/@${user}` } : undefined;
}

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
