/** A server's web address. */
export interface Site {
  /** The host includes the port, if the web pages need one. */
  host: string;
  /** The path under which the forge is served, such as "/gitlab". Most servers have none. */
  base?: string | undefined;
}

/** The start of a regular expression for a URL on any site, with the groups `host` and `base`. */
export const ANY_SITE: string = String.raw`^https://(?<host>[\w.-]+(?::\d+)?)(?<base>(?:/[\w.~%-]+)*)`;

export function withoutPort(host: string): string {
  return host.replace(/:\d+$/, "");
}

/** Joins a base path, encoded so that the lock and a link in any document need not escape it. */
export function baseOf(parts: readonly string[]): string | undefined {
  const encoded = parts.map((part) => `/${part.replace(/[^\w.~%-]/gu, percentEncoded)}`);
  return encoded.join("") || undefined;
}

/** Unlike `encodeURIComponent`, this encodes every character and never throws. */
export function percentEncoded(text: string): string {
  return Buffer.from(text).toString("hex").replace(/../g, "%$&");
}

export function siteName({ host, base = "" }: Site): string {
  return host + base;
}

/** An account records no scheme, so links to accounts use https. */
export function urlOf(site: Site & { scheme?: string }): string {
  return `${site.scheme ?? "https"}://${siteName(site)}`;
}
