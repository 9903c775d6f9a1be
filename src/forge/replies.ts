/** What the providers share for asking a forge and reading its replies. */

import { isRecord } from "../util/collections.ts";
import { cleanText } from "../util/text/clean.ts";
import type { AccountQuery } from "./account-result.ts";
import type { Account, ForgeProject, Replies } from "./forge.ts";
import { withoutPort } from "./remote/site.ts";

/** The server gave no usable reply. The message is printed after the name of the site. */
export class ForgeFailure extends Error {}

/** A server replied, but perhaps not the forge's API, which may be under another base path. */
export class NoApi extends ForgeFailure {}

/** The server wants fewer queries in one request. */
export class BatchTooLarge extends ForgeFailure {}

/** The value at `path` in a reply; `undefined` if the reply has another shape. */
export function dig(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);
}

export function accountOf(
  { forge, host, base }: ForgeProject,
  user: { id: unknown; login: unknown; name?: unknown; bot?: boolean },
): Account {
  const login = typeof user.login === "string" ? cleanText(user.login).replaceAll(" ", "") : "";
  const id = (["string", "number"].includes(typeof user.id) && String(user.id)) || undefined;
  if (!login) throw unexpected();
  const name = typeof user.name === "string" ? cleanText(user.name) : "";
  return { forge, host, base, id, login, name: name || undefined, bot: user.bot ?? false };
}

/** The account in a noreply address, if it is on the project's server. Addresses have no port. */
export function ownHint({ hint }: AccountQuery, { host }: ForgeProject): Account | undefined {
  return hint?.host === withoutPort(host) ? hint : undefined;
}

/**
 * Sends up to `maxSize()` queries at a time, and halves a batch that the server finds too large. If
 * `ask` yields nothing for a batch, that batch is sent again.
 */
export async function* inBatches(
  queries: readonly AccountQuery[],
  maxSize: () => number,
  ask: (batch: readonly AccountQuery[]) => Replies,
): Replies {
  let [done, size] = [0, Infinity];
  while (done < queries.length) {
    const batch = queries.slice(done, done + Math.min(size, maxSize()));
    try {
      for await (const replies of ask(batch)) {
        done += replies.length;
        yield replies;
      }
    } catch (error) {
      if (!(error instanceof BatchTooLarge) || batch.length === 1) throw error;
      size = Math.ceil(batch.length / 2);
    }
  }
}

export function unexpected(): ForgeFailure {
  return new NoApi("sent a reply that its API does not describe. Check --forge.");
}

export function projectPath({ project = "" }: ForgeProject): string {
  return project.split("/").map(encodeURIComponent).join("/");
}
