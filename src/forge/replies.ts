import { isRecord } from "../util/collections.ts";
import { cleanText } from "../util/text/clean.ts";
import type { AccountQuery } from "./account-result.ts";
import type { Account, ForgeProject, Replies } from "./forge.ts";
import { withoutPort } from "./remote/site.ts";

/** The forge gave no usable answer. The message goes on from the forge's name. */
export class ForgeFailure extends Error {}

/** Something answered, but perhaps not the forge: its API may be under another path. */
export class NoApi extends ForgeFailure {}

/** The server wants fewer questions in one request. */
export class TooMuch extends ForgeFailure {}

/** The value at `path` in a reply; `undefined` if the reply has another shape. */
export function dig(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, key) => (isRecord(inner) ? inner[key] : undefined), value);
}

export function accountOf(
  { kind, host, base }: ForgeProject,
  user: { id: unknown; login: unknown; name?: unknown; bot?: boolean },
): Account {
  const login = typeof user.login === "string" ? cleanText(user.login).replaceAll(" ", "") : "";
  const id = (["string", "number"].includes(typeof user.id) && String(user.id)) || undefined;
  if (!login) throw unexpected();
  const name = typeof user.name === "string" ? cleanText(user.name) : "";
  return { forge: kind, host, base, id, login, name: name || undefined, bot: user.bot ?? false };
}

/** What a noreply address says, if it is one of this server's. An address has no port. */
export function ownHint({ hint }: AccountQuery, { host }: ForgeProject): Account | undefined {
  return hint?.host === withoutPort(host) ? hint : undefined;
}

/**
 * Asks about `most()` questions at a time, and about half as many when the server says so. A batch
 * that gets no replies is asked again.
 */
export async function* inBatches(
  questions: readonly AccountQuery[],
  most: () => number,
  ask: (batch: readonly AccountQuery[]) => Replies,
): Replies {
  let [done, size] = [0, Infinity];
  while (done < questions.length) {
    const batch = questions.slice(done, done + Math.min(size, most()));
    try {
      for await (const replies of ask(batch)) {
        done += replies.length;
        yield replies;
      }
    } catch (error) {
      if (!(error instanceof TooMuch) || batch.length === 1) throw error;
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
