/** A server's web address. */
export interface Site {
  /** With the port, if its web pages have one. */
  host: string;
  /** The path that it is served under, such as "/gitlab". Mostly there is none. */
  base?: string | undefined;
}

/** The start of a regular expression for a URL on any site, with the groups `host` and `base`. */
export const ANY_SITE: string = String.raw`^https://(?<host>[\w.-]+(?::\d+)?)(?<base>(?:/[\w.~%-]+)*)`;

export function withoutPort(host: string): string {
  return host.replace(/:\d+$/, "");
}

/** In the few characters that the lock, and a link in any kind of document, can hold as they are. */
export function baseOf(parts: readonly string[]): string | undefined {
  const encoded = parts.map((part) => `/${part.replace(/[^\w.~%-]/gu, percentEncoded)}`);
  return encoded.join("") || undefined;
}

/** Unlike `encodeURIComponent`, this spares no character and never throws. */
export function percentEncoded(text: string): string {
  return Buffer.from(text).toString("hex").replace(/../g, "%$&");
}

export function siteName({ host, base = "" }: Site): string {
  return host + base;
}

/** An account has no scheme, so links are https. */
export function urlOf(site: Site & { scheme?: string }): string {
  return `${site.scheme ?? "https"}://${siteName(site)}`;
}
