import { hash } from "node:crypto";

export const HASH_PREFIX = "sha256:";

/** The hash that stands for an address in the lock, the user cache and `sha256:` settings. */
export function addressHash(address: string): string {
  return hash("sha256", address.toLowerCase());
}

/** A checksum for noticing changes. It is not fit for secrets. */
export function digest(data: string | Buffer): string {
  return hash("sha1", data);
}

/** Prefixes JSON for a state file with a checksum of the JSON and of the input it came from. */
export function withChecksum(json: string, source: string): string {
  return digest(source + json) + json;
}

/** The JSON in a state file; `undefined` if it is damaged or came from another `source`. */
export function verifiedJson(stored: string, source: string): string | undefined {
  const json = stored.replace(/^[\da-f]*/, "");
  return stored === withChecksum(json, source) ? json : undefined;
}
