import type { Account } from "./forge.ts";
import { FORGE_KINDS } from "./registry.ts";
import { percentEncoded, siteName } from "./remote/site.ts";

/** What a forge has said about an address: its account, or `null` for "no account". */
export type AccountResult = Account | null;

/** Answers by the hash of the address. */
export type AccountResults = ReadonlyMap<string, AccountResult>;

/** One commit address that a forge could know. */
export interface AccountQuery {
  address: string;
  hash: string;
  /** A commit with this address; empty for one that is still being made. */
  commit: string;
  /** The address is in a Co-authored-by trailer of that commit. */
  coAuthor: boolean;
  /** What a noreply address says by itself. */
  hint: Account | undefined;
  /** Commits give this person no full name. */
  wantsName: boolean;
}

/** In place of the login of someone who is ignored, and whose account's id is still needed. */
export const WITHHELD = "(withheld)";

const LINE =
  /^([\da-f]{64}) (?:-|([a-z]+) ([\w.-]+(?::\d+)?)((?:\/[\w.~%-]+)+)? ([!-~]+) (user|bot) (\S+)(?: (".*"))?)$/s;
// An id is one field of printable ASCII, in which a lone "-" means that there is none.
const ESCAPED_IN_ID = /^-$|%|[^!-~]+/g;

/** One line of the lock or the user cache. */
export function formatResult(hash: string, answer: AccountResult): string {
  if (!answer) return `${hash} -`;
  const { forge, id, login, name, bot } = answer;
  const idField = id?.replace(ESCAPED_IN_ID, percentEncoded) ?? "-";
  const fields = [hash, forge, siteName(answer), idField, bot ? "bot" : "user", login];
  return [...fields, ...(name ? [JSON.stringify(name)] : [])].join(" ");
}

/** `undefined` for a line that is damaged. */
export function parseResult(line: string): { hash: string; answer: AccountResult } | undefined {
  // By key, since taking an array apart in order is slow in a short run.
  const fields = LINE.exec(line) ?? [];
  const { 1: hash, 2: forge, 3: host, 4: base, 5: idField, 6: type, 7: login, 8: quoted } = fields;
  if (!hash) return undefined;
  if (!forge || !host || !idField || !login) return { hash, answer: null };
  if (!(FORGE_KINDS as string[]).includes(forge)) return undefined;
  try {
    const name = quoted && JSON.parse(quoted);
    const bot = type === "bot";
    const id = idField === "-" ? undefined : decodeURIComponent(idField);
    return { hash, answer: { forge, host, base, login, bot, id, name } };
  } catch {
    return undefined;
  }
}

/** One account from each server that has answered. */
export function serversIn(answers: AccountResults | undefined): Account[] {
  const servers = new Map<string, Account>();
  for (const answer of answers?.values() ?? [])
    if (answer && !servers.get(answer.host)?.base) servers.set(answer.host, answer);
  return [...servers.values()];
}

/** How much an answer tells: nothing, no account, an id alone, a login, or a login with its id. */
export function certainty(answer: AccountResult | undefined): number {
  if (answer === undefined) return 0;
  if (answer === null) return 1;
  if (answer.login === WITHHELD) return 1.5;
  return answer.id ? 3 : 2;
}
