import { hash } from "node:crypto";

export const HASH_PREFIX = "sha256:";

/** How the lock, the user cache and `sha256:` entries name an address without showing it. */
export function addressHash(address: string): string {
  return hash("sha256", address.toLowerCase());
}

/** Tells whether bytes have changed. Not for secrets. */
export function digest(data: string | Buffer): string {
  return hash("sha1", data);
}

/** JSON for a file of state, with a checksum in front that ties it to what it was made from. */
export function sealed(json: string, source: string): string {
  return digest(source + json) + json;
}

/** `undefined` if the file is damaged, or was made from something else. */
export function unsealed(stored: string, source: string): string | undefined {
  const json = stored.replace(/^[\da-f]*/, "");
  return stored === sealed(json, source) ? json : undefined;
}
