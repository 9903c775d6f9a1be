import type { ListConfig } from "../config/schema/list.ts";
import { type Answer, type Answers, serversIn } from "../forge/account-result.ts";
import { UserCache } from "../forge/cache.ts";
import type { ForgeProject } from "../forge/forge.ts";
import { accountOfProfile, urlsIn } from "../forge/links.ts";
import { formatLock, readLock, withAnswers } from "../forge/lock.ts";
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
import { addOnlyReason } from "./plan.ts";

interface Asking {
  lists: readonly ListConfig[];
  refresh?: boolean | undefined;
  /** The result will say what keeps the forge from answering. */
  isToldLater?: boolean;
}

/** For a run that goes on to plan all lists. */
export function answersForLists(
  project: Project,
  people: People,
  refresh: boolean | undefined,
): Promise<Answers> {
  const lists = listsOf(project);
  const isToldLater = lists.every((list) => addOnlyReason(list, people) === "forge");
  return gatherAnswers(project, people, { lists, refresh, isToldLater });
}

/** The answers of the user cache and, for what it lacks, of the forge. Only this asks. */
export async function gatherAnswers(
  { settings, reporter }: Project,
  people: People,
  { lists, refresh = false, isToldLater = false }: Asking,
): Promise<Answers> {
  const { forge, answers } = people.inputs;
  if (!forge) return new Map();
  const cache = new UserCache(forge);
  if (cache.damaged)
    reporter.warn(`the cache of logins ${cache.file} was damaged; what could be read is kept.`);
  cache.compact();

  // A bot that the lock has unmasked is left out by now, yet --refresh asks about it again.
  const questions = (refresh ? people.with({ answers: undefined }) : people).questions(lists);
  const open = refresh ? questions : cache.open(questions, answers);
  reporter.debug(
    `forge: ${forge.kind} at ${siteName(forge)}, project ${forge.project ?? "none"}, ${open.length} to ask`,
  );
  const cached = refresh ? new Map() : cache.answers(questions);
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
export function cachedAnswers(project: Project, people: People, cache?: UserCache): Answers {
  return cache && !cache.isEmpty ? cache.answers(people.questions(listsOf(project))) : new Map();
}

export interface Settled {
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
export function settleLock(
  people: People,
  fresh: Answers,
  { documents, overrule, forgetFor = [] }: Settling,
): Settled {
  const { lock, forge } = people.inputs;
  let answers = withAnswers(lock?.answers ?? new Map(), fresh, overrule);
  if (answers && !lock && forge) {
    // Only its answers may have shown the path that the server is under.
    const { base } = serversIn(answers).find(({ host }) => host === forge.host) ?? forge;
    const place = { ...forge, base };
    const { logins, blockedBy } = listedLogins(documents, people.with({ answers }), place);
    if (blockedBy) return { people, blockedBy };
    answers = withAnswers(answers, logins) ?? answers;
  }
  const informed = answers ? people.with({ answers }) : people;
  const forgotten = forgettable(informed, forgetFor);
  answers = withoutForgotten(informed.inputs.answers ?? new Map(), forgotten) ?? answers;
  if (!answers) return { people, forgotten };
  const change = { path: LOCK_FILE, before: lock?.bytes, after: formatLock(answers, lock?.bytes) };
  // The cache may have told again what the lock had forgotten.
  const isNew =
    !lock || forgotten.size === 0 || !change.after.equals(formatLock(lock.answers, lock.bytes));
  return { people: people.with({ answers }), forgotten, ...(isNew && { lock: change }) };
}

/** One version of the lock with these answers, and whatever else it has already. */
export async function lockChangeFor(
  tree: Tree,
  answers: Answers | undefined,
  {
    overrule = false,
    forgotten = new Map(),
  }: { overrule?: boolean; forgotten?: Forgotten | undefined } = {},
): Promise<FileChange[]> {
  if (!answers) return [];
  const own = await readLock(tree);
  const added = own ? withAnswers(own.answers, answers, overrule) : answers;
  const merged = withoutForgotten(added ?? own?.answers ?? answers, forgotten) ?? added;
  return merged
    ? [{ path: LOCK_FILE, before: own?.bytes, after: formatLock(merged, own?.bytes) }]
    : [];
}

function listedLogins(
  documents: readonly Document[],
  people: People,
  { kind, host, base }: ForgeProject,
): { logins: Answers } & Pick<Settled, "blockedBy"> {
  const logins = new Map<string, Answer>();
  // A list that is appended to keeps its entries, with or without a lock.
  const lists = documents
    .flatMap((document) => document.lists)
    .filter(({ config }) => !config.append && config.source === "git");
  for (const list of lists) {
    const everyone = people.everyone(list.config);
    const matching = matchEntries(list, everyone);
    for (const [person, { login, ...shown }] of unknownLogins(list, matching, host)) {
      if (!login) continue;
      const address = person.aliases.find((alias) => alias.forgeAddress)?.forgeAddress;
      // The same login on the project's server may be someone else's, so a link keeps its own.
      const server = shown.host && withoutPort(shown.host) !== withoutPort(host) && shown;
      const account = { forge: kind, host, base, ...server, id: undefined, login };
      if (address) logins.set(addressHash(address), account);
      else matching.strays.push(...(matching.edited.get(person) ?? []));
    }
    const known = new Set(everyone.map(({ account }) => account?.login.toLowerCase()));
    const entry = matching.strays.find((stray) => {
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
