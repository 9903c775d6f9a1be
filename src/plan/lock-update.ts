import type { ListConfig } from "../config/schema/list.ts";
import { type AccountResult, type AccountResults, serversIn } from "../forge/account-result.ts";
import { UserCache } from "../forge/cache.ts";
import type { ForgeProject } from "../forge/forge.ts";
import { accountOfProfile, urlsIn } from "../forge/links.ts";
import { formatLock, type Lock, readLock, withResults } from "../forge/lock.ts";
import { obstacleTo } from "../forge/obstacle.ts";
import { forgeOf } from "../forge/registry.ts";
import { siteName, withoutPort } from "../forge/remote/site.ts";
import { unknownLogins } from "../matching/logins.ts";
import { matchEntries } from "../matching/match.ts";
import type { Document } from "../project/document.ts";
import type { People } from "../project/people.ts";
import { listsOf, type Project } from "../project/project.ts";
import { LOCK_FILE } from "../util/files/names.ts";
import type { Tree } from "../util/files/tree.ts";
import type { FileChange } from "../util/files/write.ts";
import { addressHash } from "../util/text/hash.ts";
import { type Forgotten, forgettable, withoutForgotten } from "./forget.ts";

interface Asking {
  lists: readonly ListConfig[];
  refresh?: boolean | undefined;
  /** The result will say what keeps the forge from answering. */
  isToldLater?: boolean;
}

/** The answers of the user cache and, for what it lacks, of the forge. Only this asks. */
export async function fetchAccounts(
  { settings, reporter }: Project,
  people: People,
  { lists, refresh = false, isToldLater = false }: Asking,
): Promise<AccountResults> {
  const { forge, accounts } = people.inputs;
  if (!forge) return new Map();
  const cache = new UserCache(forge);
  if (cache.damaged)
    reporter.warn(`the cache of logins ${cache.file} was damaged; what could be read is kept.`);
  cache.compact();

  // A bot that the lock has unmasked is left out by now, yet --refresh asks about it again.
  const questions = (refresh ? people.with({ accounts: undefined }) : people).accountQueries(lists);
  const open = refresh ? questions : cache.unanswered(questions, accounts);
  reporter.debug(
    `forge: ${forge.kind} at ${siteName(forge)}, project ${forge.project ?? "none"}, ${open.length} to ask`,
  );
  const cached = refresh ? new Map() : cache.resultsFor(questions);
  if (open.length === 0) return cached;
  const obstacle = obstacleTo(forge);
  const isChosen = settings.project === false && forge.from !== "nowhere";
  if (obstacle && !isChosen && !isToldLater)
    reporter.warn(`logins cannot be looked up, since ${obstacle.why}. ${obstacle.fix}.`);
  if (forge.from === "nowhere") return cached;
  const { askForge } = await import("../forge/ask.ts");
  return new Map([...cached, ...(await askForge(open, { forge, cache, reporter }))]);
}

/** What the user cache knows of the project's people. Hooks have no other answers. */
export function cachedAccounts(
  project: Project,
  people: People,
  cache?: UserCache,
): AccountResults {
  if (!cache || cache.isEmpty) return new Map();
  return cache.resultsFor(people.accountQueries(listsOf(project)));
}

export interface LockUpdate {
  people: People;
  /** The new lock, if it changes. */
  lock?: FileChange;
  /** What has gone from it. */
  forgotten?: Forgotten;
  /** An entry that keeps the first lock from being made. */
  blockedBy?: { path: string; entry: string };
}

interface Settling {
  documents: readonly Document[];
  overrule?: boolean | undefined;
  /** All of the project's lists, if the lock is to forget those whom they ignore. */
  forgetFor?: readonly ListConfig[];
}

/**
 * Puts new answers into the lock. The first lock ends add-only, so it also takes over the logins
 * that the lists show and the forge has not confirmed. If one belongs to nobody, there is no lock.
 */
export function updateLock(
  people: People,
  fresh: AccountResults,
  { documents, overrule, forgetFor = [] }: Settling,
): LockUpdate {
  const { lock, forge } = people.inputs;
  let accounts = withResults(lock?.results ?? new Map(), fresh, overrule);
  if (accounts && !lock && forge) {
    // Only its answers may have shown the path that the server is under.
    const { base } = serversIn(accounts).find(({ host }) => host === forge.host) ?? forge;
    const place = { ...forge, base };
    const { logins, blockedBy } = listedLogins(documents, people.with({ accounts }), place);
    if (blockedBy) return { people, blockedBy };
    accounts = withResults(accounts, logins) ?? accounts;
  }
  const informed = accounts ? people.with({ accounts }) : people;
  const forgotten = forgettable(informed, forgetFor);
  accounts = withoutForgotten(informed.inputs.accounts ?? new Map(), forgotten) ?? accounts;
  if (!accounts) return { people, forgotten };
  const change = lockChange(lock, accounts);
  // The cache may have told again what the lock had forgotten.
  const isNew =
    !lock || forgotten.size === 0 || !change.after.equals(formatLock(lock.results, lock.bytes));
  return { people: people.with({ accounts }), forgotten, ...(isNew && { lock: change }) };
}

/** One version of the lock with these answers, and whatever else it has already. */
export async function lockChangeFor(
  tree: Tree,
  accounts: AccountResults | undefined,
  { overrule, forgotten = new Map() }: { overrule?: boolean; forgotten?: Forgotten } = {},
): Promise<FileChange[]> {
  if (!accounts) return [];
  const own = await readLock(tree);
  const added = own ? withResults(own.results, accounts, overrule) : accounts;
  const merged = withoutForgotten(added ?? own?.results ?? accounts, forgotten) ?? added;
  return merged ? [lockChange(own, merged)] : [];
}

function lockChange(old: Lock | undefined, accounts: AccountResults): FileChange {
  return { path: LOCK_FILE, before: old?.bytes, after: formatLock(accounts, old?.bytes) };
}

function listedLogins(
  documents: readonly Document[],
  people: People,
  { kind, host, base }: ForgeProject,
): { logins: AccountResults } & Pick<LockUpdate, "blockedBy"> {
  const logins = new Map<string, AccountResult>();
  // A list that is appended to keeps its entries, with or without a lock.
  const lists = documents.flatMap((document) => document.lists);
  for (const list of lists.filter(({ config }) => !config.append && config.source === "git")) {
    const everyone = people.everyone(list.config);
    const matching = matchEntries(list, everyone);
    for (const [person, { login, ...shown }] of unknownLogins(list, matching, host)) {
      if (!login) continue;
      const address = person.aliases.find((alias) => alias.forgeAddress)?.forgeAddress;
      // The same login on the project's server may be someone else's, so a link keeps its own.
      const server = shown.host && withoutPort(shown.host) !== withoutPort(host) && shown;
      const account = { forge: kind, host, base, ...server, id: undefined, login };
      if (address) logins.set(addressHash(address), account);
      else matching.unmatchedEntries.push(...(matching.edited.get(person) ?? []));
    }
    const known = new Set(everyone.map(({ account }) => account?.login.toLowerCase()));
    const entry = matching.unmatchedEntries.find((stray) => {
      const linked = urlsIn(stray.text)
        .map((url) => accountOfProfile(url, forgeOf(kind)))
        .find((account) => account && siteName(account) === siteName({ host, base }));
      const login = (stray.shown().login ?? linked?.login)?.toLowerCase();
      return login !== undefined && !known.has(login);
    });
    if (entry) return { logins, blockedBy: { path: list.config.path, entry: entry.text } };
  }
  return { logins };
}
