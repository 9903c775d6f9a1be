import { type AccountResult, type AccountResults, serversIn } from "../forge/account-result.ts";
import type { ForgeProject } from "../forge/forge.ts";
import { accountOfProfile, urlsIn } from "../forge/links.ts";
import { formatLock, type Lock, readLock, withResults } from "../forge/lock.ts";
import { forgeOf } from "../forge/registry.ts";
import { obstacleTo } from "../forge/remote/locate.ts";
import { siteName, withoutPort } from "../forge/remote/site.ts";
import { unknownLogins } from "../matching/logins.ts";
import { matchEntries } from "../matching/match.ts";
import type { Document } from "../project/document.ts";
import type { People } from "../project/people.ts";
import type { Project } from "../project/project.ts";
import type { ProjectState } from "../project/state.ts";
import { LOCK_FILE } from "../util/files/paths.ts";
import type { Tree } from "../util/files/tree.ts";
import type { FileChange } from "../util/files/write.ts";
import { cleanText } from "../util/text/clean.ts";
import { addressHash } from "../util/text/hash.ts";
import { type Forgotten, forgettable, withoutForgotten } from "./forget.ts";

/**
 * Account results from the user cache and, for the rest, the forge. Nothing else asks a forge.
 * With `isToldLater`, the caller reports what keeps the forge from being asked.
 */
export async function fetchAccounts(
  { settings, reporter, refresh }: Project,
  people: People,
  { isToldLater = false } = {},
): Promise<AccountResults> {
  const { forge, accounts } = people.inputs;
  const cache = people.inputs.userCache();
  if (!forge || !cache) return new Map();
  if (cache.damaged)
    reporter.warn(`the cache of logins ${cache.file} was damaged; what could be read is kept.`);
  cache.compact();

  // Someone whom the lock shows to be a bot is left out, but --refresh must ask about them too.
  const queries = (refresh ? people.with({ accounts: undefined }) : people).accountQueries();
  const toAsk = refresh ? queries : cache.unanswered(queries, accounts);
  reporter.debug(
    `forge: ${forge.forge} at ${siteName(forge)}, project ${forge.project ?? "none"}, ${toAsk.length} to ask`,
  );
  const cached = refresh ? new Map() : cache.resultsFor(queries);
  if (toAsk.length === 0) return cached;
  const obstacle = obstacleTo(forge);
  const isIntended = settings.project === false && forge.from !== "nowhere";
  if (obstacle && !isIntended && !isToldLater)
    reporter.warn(`logins cannot be looked up, since ${obstacle.why}. ${obstacle.fix}.`);
  if (forge.from === "nowhere") return cached;
  const { askForge } = await import("../forge/ask.ts");
  return new Map([...cached, ...(await askForge(toAsk, { forge, cache, reporter }))]);
}

/** The user cache's results for the project's people. Hooks use these, and never ask a forge. */
export function cachedAccounts(people: People): AccountResults {
  const cache = people.inputs.userCache();
  return cache?.bytes ? cache.resultsFor(people.accountQueries()) : new Map();
}

export interface LockUpdate {
  people: People;
  /** The new lock, if it changes. */
  lock?: FileChange;
  /** What was removed from the lock about ignored people. */
  forgotten?: Forgotten;
  /** Says which entry keeps the first lock from being made. Hooks do not report it. */
  warning?: string;
}

/**
 * Adds new account results to the lock. Once there is a lock, lists are written anew, so the first
 * lock also takes over the logins that only the lists show. If such a login belongs to nobody, no
 * lock is made.
 */
export function updateLock(
  project: Project,
  { people, documents }: ProjectState,
  fresh: AccountResults,
): LockUpdate {
  const { lock, forge } = people.inputs;
  let accounts = withResults(lock?.results ?? new Map(), fresh, project.refresh);
  if (accounts && !lock && forge) {
    // The forge's results may be the only source of the path under which the server is installed.
    const { base } = serversIn(accounts).find(({ host }) => host === forge.host) ?? forge;
    const place = { ...forge, base };
    const { logins, warning } = listedLogins(documents, people.with({ accounts }), place);
    if (warning) return { people, warning };
    accounts = withResults(accounts, logins) ?? accounts;
  }
  const withFresh = accounts ? people.with({ accounts }) : people;
  const forgotten = forgettable(project, withFresh);
  accounts = withoutForgotten(withFresh.inputs.accounts ?? new Map(), forgotten) ?? accounts;
  if (!accounts) return { people, forgotten };
  const change = lockChange(lock, accounts);
  // The user cache may have supplied results that were then forgotten again, which is no change.
  const isNew =
    !lock || forgotten.size === 0 || !change.after.equals(formatLock(lock.results, lock.bytes));
  return { people: people.with({ accounts }), forgotten, ...(isNew && { lock: change }) };
}

/** The change that makes an update in the lock of `tree`; none if that lock stays as it is. */
export async function lockChangeFor(
  tree: Tree,
  { people, forgotten = new Map() }: LockUpdate,
  { overrule = false } = {},
): Promise<FileChange[]> {
  const { accounts } = people.inputs;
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
  { forge, host, base }: ForgeProject,
): { logins: AccountResults; warning?: string } {
  const logins = new Map<string, AccountResult>();
  // A list that is appended to keeps its entries, with or without a lock.
  const lists = documents.flatMap((document) => document.lists);
  for (const list of lists.filter(({ config }) => !config.append && config.source === "git")) {
    const everyone = people.everyone(list.config);
    const matching = matchEntries(list, everyone);
    for (const [person, { login, ...shown }] of unknownLogins(list, matching, host)) {
      if (!login) continue;
      const address = person.aliases.find((alias) => alias.forgeAddress)?.forgeAddress;
      // A linked login keeps its link's host, as it may be someone else's on the project's server.
      const server = shown.host && withoutPort(shown.host) !== withoutPort(host) && shown;
      const account = { forge, host, base, ...server, id: undefined, login };
      if (address) logins.set(addressHash(address), account);
      else matching.unmatchedEntries.push(...(matching.edited.get(person) ?? []));
    }
    const known = new Set(everyone.map(({ account }) => account?.login.toLowerCase()));
    const entry = matching.unmatchedEntries.find((unmatched) => {
      const linked = urlsIn(unmatched.text)
        .map((url) => accountOfProfile(url, forgeOf(forge)))
        .find((account) => account && siteName(account) === siteName({ host, base }));
      const login = (unmatched.shown().login ?? linked?.login)?.toLowerCase();
      return login !== undefined && !known.has(login);
    });
    if (!entry) continue;
    const warning = `${list.config.path} has a login that belongs to nobody in history: "${cleanText(entry.text)}". So as not to lose it, the list stays add-only and ${LOCK_FILE} is not made. Delete the entry, or add the person to "contributors" with "include: true".`;
    return { logins, warning };
  }
  return { logins };
}
