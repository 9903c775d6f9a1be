/** Finds the account for the URL of a profile or a picture. accounts.ts does the reverse. */

import type { Account, Forge } from "./forge.ts";
import { FORGES, forgeAt } from "./registry.ts";
import { webHost } from "./remote/url.ts";

const URLS = /https?:\/\/[^\s<>()[\]"'`|]*[^\s<>()[\]"'`|.,;]/g;
const HOST_AND_PATH = /^https?:\/\/([\w.-]+(?::\d+)?)(\/[\w./~%@-]*[\w-])\/?(?:[?#].*)?$/i;
const LOGIN = /^\w[\w.-]*$/;
// Self-hosted servers mostly have "git" in their name, but so do web sites such as github.io.
const FORGE_LIKE_HOST = /git(?!\w*\.io)|bitbucket/;

export function urlsIn(text: string): string[] {
  return text.match(URLS) ?? [];
}

/** The account whose profile is at `url`, supposing that the server there runs `forge`. */
export function accountOfProfile(url: string, forge: Forge): Account | undefined {
  const [, name, path] = HOST_AND_PATH.exec(url) ?? [];
  if (!name || !path || accountOfPicture(url)) return undefined;
  const { kind, profilePath = "/" } = forge;
  const at = path.lastIndexOf(profilePath);
  const [base, login] = [path.slice(0, at), path.slice(at + profilePath.length)];
  const host = webHost(name);
  const publicForge = forgeAt(host);
  if (at < 0 || !LOGIN.test(login)) return undefined;
  if (publicForge && (publicForge !== forge || base)) return undefined;
  return { forge: kind, host, base: base || undefined, login };
}

/** A URL does not tell which forge a self-hosted server runs, so each forge may give an account. */
export function possibleAccountsOfProfile(url: string): Account[] {
  return FORGES.flatMap((forge) => accountOfProfile(url, forge) ?? []);
}

/** The account whose profile is at `url`, if that is on a forge's public server. */
export function accountOfPublicProfile(url: string): Account | undefined {
  return possibleAccountsOfProfile(url).find(({ host }) => forgeAt(host));
}

/** Like `accountOfPublicProfile`, but also for a server whose name suggests a forge. */
export function accountOfLikelyProfile(url: string): Account | undefined {
  const atRoot = possibleAccountsOfProfile(url).filter(({ base }) => !base);
  return atRoot.find(({ host }) => forgeAt(host) || FORGE_LIKE_HOST.test(host));
}

/** The account whose picture is at `url`. Its login is empty if the URL has only an id. */
export function accountOfPicture(url: string): Account | undefined {
  for (const { kind, hosts, picturePatterns = [] } of FORGES) {
    const found = picturePatterns.map((pattern) => pattern.exec(url)).find(Boolean);
    if (!found) continue;
    const { host = hosts[0], base, id, login = "" } = found.groups ?? {};
    return { forge: kind, host, base: base || undefined, id, login };
  }
  return undefined;
}
