import type { Account } from "../forge/forge.ts";
import type { Metadata } from "../settings/list.ts";

export interface Social {
  text: string;
  url: string;
}

/** The user name in "ann", "@ann" or "https://site.example/ann/". */
function handleIn(value: unknown): string {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  const path = text.replace(/^(?:https?:\/\/)?(?:www\.)?(?:github|twitter|x)\.com\//i, "");
  return (path === text ? path : (path.split(/[/?#]/)[0] ?? "")).replace(/^@/, "");
}

export function githubAccount({ github }: Metadata): Account | undefined {
  const login = handleIn(github);
  const valid = /^[a-z\d][\w-]{0,38}(?:\[bot\])?$/i.test(login);
  return valid ? { forge: "github", host: "github.com", login } : undefined;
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

/** Takes "@ann@host.example", and the profile's URL too. */
export function mastodonLink({ mastodon }: Metadata): Social | undefined {
  if (typeof mastodon !== "string") return undefined;
  const handle = mastodon.trim().replace(/^https:\/\/([^/]+)\/@([^/]+)\/?$/, "$2@$1");
  const [, user, host] = /^@?([\w.-]{1,100})@([a-z\d][a-z\d.-]{0,250})$/i.exec(handle) ?? [];
  return user && host ? { text: `@${user}@${host}`, url: `https://${host}/@${user}` } : undefined;
}
