import type { Account } from "./forge.ts";
import { FORGE_KINDS } from "./registry.ts";
import { percentEncoded, siteName } from "./remote/site.ts";

/** What a forge has said about an address: the account, or `null` for "no account". */
export type AccountResult = Account | null;

/** Results by the hash of the address. */
export type AccountResults = ReadonlyMap<string, AccountResult>;

/** An address from history that a forge can be asked about. */
export interface AccountQuery {
  address: string;
  hash: string;
  /** The id of a commit with this address. It is empty for the pending commit. */
  commit: string;
  /** Whether the address is in a Co-authored-by trailer of that commit. */
  coAuthor: boolean;
  /** The account that the address itself names, if it is a noreply address. */
  hint: Account | undefined;
  /** Whether commits give no full name, so that the name in the profile is worth a request. */
  wantsName: boolean;
}

/** The lock has this in place of the login of an ignored person whose id is still needed. */
export const WITHHELD = "(withheld)";

export const FULL_CERTAINTY = 3;

const LINE =
  /^([\da-f]{64}) (?:-|([a-z]+) ([\w.-]+(?::\d+)?)((?:\/[\w.~%-]+)+)? ([!-~]+) (user|bot) (\S+)(?: (".*"))?)$/s;
// An id is one field of printable ASCII, in which a lone "-" means that there is none.
const ESCAPED_IN_ID = /^-$|%|[^!-~]+/g;

/** One line of the lock or the user cache. */
export function formatResult(hash: string, result: AccountResult): string {
  if (!result) return `${hash} -`;
  const { forge, id, login, name, bot } = result;
  const idField = id?.replace(ESCAPED_IN_ID, percentEncoded) ?? "-";
  const fields = [hash, forge, siteName(result), idField, bot ? "bot" : "user", login];
  return [...fields, ...(name ? [JSON.stringify(name)] : [])].join(" ");
}

/** Reads a line that `formatResult` wrote; `undefined` if the line is damaged. */
export function parseResult(line: string): { hash: string; result: AccountResult } | undefined {
  // Destructuring by index avoids the array's iterator, which is slow in a short run.
  const fields = LINE.exec(line) ?? [];
  const { 1: hash, 2: forge, 3: host, 4: base, 5: idField, 6: type, 7: login, 8: quoted } = fields;
  if (!hash) return undefined;
  if (!forge || !host || !idField || !login) return { hash, result: null };
  if (!(FORGE_KINDS as string[]).includes(forge)) return undefined;
  try {
    const name = quoted && JSON.parse(quoted);
    const bot = type === "bot";
    const id = idField === "-" ? undefined : decodeURIComponent(idField);
    return { hash, result: { forge, host, base, login, bot, id, name } };
  } catch {
    return undefined;
  }
}

/** One account from each server in `results`, preferably an account that shows a base path. */
export function serversIn(results: AccountResults | undefined): Account[] {
  const servers = new Map<string, Account>();
  for (const result of results?.values() ?? [])
    if (result && !servers.get(result.host)?.base) servers.set(result.host, result);
  return [...servers.values()];
}

/** Ranks a result. From low to high: none, no account, only an id, a login, a login with its id. */
export function certainty(result: AccountResult | undefined): number {
  if (result === undefined) return 0;
  if (result === null) return 1;
  if (result.login === WITHHELD) return 1.5;
  return result.id ? FULL_CERTAINTY : 2;
}
