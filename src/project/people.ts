import { join } from "node:path";
import type { ListConfig, Metadata } from "../config/schema/list.ts";
import { type AccountQuery, type AccountResults, serversIn } from "../forge/account-result.ts";
import { UserCache } from "../forge/cache.ts";
import type { ForgeProject } from "../forge/forge.ts";
import { type Lock, readLock } from "../forge/lock.ts";
import { findForge, originHost } from "../forge/remote/locate.ts";
import { type Remotes, readRemotes } from "../forge/remote/remotes.ts";
import { type Site, withoutPort } from "../forge/remote/site.ts";
import { filesChangedBy } from "../git/log.ts";
import { mergeHeads } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import { type GitSettings, readLocalSettings } from "../git/settings.ts";
import { trackedPathsOf } from "../history/pathspec.ts";
import { type HistoryRequest, isForHead, pullRequestMerge, readHistory } from "../history/read.ts";
import type { CommitGroup } from "../history/tally.ts";
import { type Matching, matchEntries } from "../matching/match.ts";
import { accountQueriesFor } from "../people/account-queries.ts";
import { metadataProblems } from "../people/fields.ts";
import { redundantPackageEntries } from "../people/identity/redundant-package-entries.ts";
import type { Mailmap } from "../people/mailmap/mailmap.ts";
import { type MergedPerson, NO_METADATA } from "../people/person.ts";
import { listed, mergePeople, type Person, selectPeople } from "../people/select.ts";
import type { FirstFiles, KnownPeople, List } from "../targets/target.ts";
import { getOrCreate, unique } from "../util/collections.ts";
import { firstLine, UserError } from "../util/errors.ts";
import { LOCK_FILE, linkTarget } from "../util/files/paths.ts";
import { addressHash } from "../util/text/hash.ts";
import { readMailmap } from "./mailmap.ts";
import { readMetadata } from "./metadata.ts";
import { historyNeeds, listsOf, type Project } from "./project.ts";

type CommitRange = Pick<HistoryRequest, "tips" | "without">;

/** Everything that decides who is listed. */
export interface PeopleInputs {
  /** The lists for which the people were read. */
  lists: readonly ListConfig[];
  history: readonly CommitGroup[];
  /** Whether `history` is exactly what HEAD reaches, plus at most the pending commit. */
  isHistoryOfHead: boolean;
  mailmap: Mailmap;
  metadata: ReadonlyMap<ListConfig, readonly Metadata[]>;
  /** The metadata entries that come from a package.json to which we add people. */
  listedInPackage: ReadonlySet<Metadata>;
  /** Asks git for the files that commits have changed, by their ids. */
  readFilesOf(ids: readonly string[]): Promise<Map<string, readonly string[]>>;
  /** The lock as it was read. */
  lock: Lock | undefined;
  /** The account results in use: the lock's, and any that are about to go into the lock. */
  accounts: AccountResults | undefined;
  forge: ForgeProject | undefined;
  /** The user's cache for `forge`. The file is read once, on the first call. */
  userCache(): UserCache | undefined;
  /** The host from which the repository was cloned. */
  origin: string | undefined;
  remotes: Remotes;
  shallow: boolean;
  gitSettings: GitSettings;
}

/** The people of each list. Lists with the same rules share the work. */
export class People implements KnownPeople {
  readonly #merged = new Map<readonly Metadata[], Map<string, MergedPerson[]>>();
  readonly #selected = new Map<ListConfig, Person[]>();
  readonly #matched = new Map<List, Matching>();
  #sites: readonly Site[] | undefined;

  constructor(readonly inputs: PeopleInputs) {}

  get shallow(): boolean {
    return this.inputs.shallow;
  }

  with(changes: Partial<PeopleInputs>): People {
    return new People({ ...this.inputs, ...changes });
  }

  /** All people in the list's order, including the people whom its rules leave out. */
  everyone(list: ListConfig): Person[] {
    return getOrCreate(this.#selected, list, () => selectPeople(this.#mergedFor(list), list));
  }

  listed(list: ListConfig): Person[] {
    return listed(this.everyone(list));
  }

  /** Also matches people who are left out, so that nobody else is given their entries. */
  match(list: List): Matching {
    return getOrCreate(this.#matched, list, () => matchEntries(list, this.everyone(list.config)));
  }

  async readFirstFiles(people: readonly Person[]): Promise<FirstFiles> {
    const authors = people.filter(({ commits }) => commits > 0);
    const files = await this.inputs.readFilesOf(authors.map(({ first }) => first.id));
    return new Map(authors.map((person) => [person, files.get(person.first.id) ?? []]));
  }

  /** The queries that a forge could answer about the people of all the lists. */
  accountQueries(): AccountQuery[] {
    return accountQueriesFor(this.inputs.lists.flatMap((list) => this.everyone(list)));
  }

  /** Warnings about metadata that these lists cannot use. */
  problems(lists: readonly ListConfig[]): string[] {
    const described = lists.flatMap((list) =>
      this.listed(list).filter(({ metadata }) => metadata !== NO_METADATA),
    );
    return unique(described.flatMap(metadataProblems));
  }

  /** Warnings about the patterns in a list's `paths` that no commit touches. */
  idlePaths({ paths, source }: ListConfig): string[] {
    if (paths.length === 0 || source !== "git" || this.shallow) return [];
    const touched = new Set(this.inputs.history.flatMap((it) => it.paths));
    const untouched = trackedPathsOf(paths).filter((path) => !touched.has(path));
    const hint = "Those start at the root; * stays in one folder, and ** goes below.";
    return untouched.map((path) => `no commit touches "${firstLine(path)}" of "paths". ${hint}`);
  }

  /** Prefers the lock's sites to those of the remotes, as the lock is the same in every clone. */
  #ownSite(host: string): Site | undefined {
    const { accounts, forge, origin } = this.inputs;
    const originSite = { host: withoutPort(origin ?? "") };
    this.#sites ??= [...serversIn(accounts), ...(forge ? [forge] : []), originSite];
    return this.#sites.find((site) => withoutPort(site.host) === host);
  }

  #mergedFor(list: ListConfig): MergedPerson[] {
    const { history, mailmap, accounts, listedInPackage } = this.inputs;
    const { coAuthors, merges, keepApart, source } = list;
    const metadata = this.inputs.metadata.get(list) ?? [];
    const key = JSON.stringify([coAuthors, merges, keepApart, source]);
    const byRules = getOrCreate(this.#merged, metadata, () => new Map());
    const merge = (entries: readonly Metadata[]): MergedPerson[] =>
      mergePeople(source === "git" ? history : [], entries, {
        mailmap,
        accounts: (address) => accounts?.get(addressHash(address)) ?? undefined,
        coAuthors,
        merges,
        keepApart,
        ownSite: (host) => this.#ownSite(host),
      });
    return getOrCreate(byRules, key, () => {
      const inPackage = metadata.filter((entry) => listedInPackage.has(entry));
      const known = merge(metadata.filter((entry) => !listedInPackage.has(entry)));
      // Ignore package.json contributors that only repeat history, since we may have added them.
      const redundant = redundantPackageEntries(inPackage, inPackage.length > 0 ? known : []);
      if (redundant.size >= inPackage.length) return known;
      return merge(metadata.filter((entry) => !redundant.has(entry)));
    });
  }
}

/** Reads the people of `lists`. History defaults to what HEAD and an unfinished merge reach. */
export async function readPeople(
  project: Project,
  wanted: { lists?: readonly ListConfig[]; commits?: CommitRange } = {},
): Promise<People> {
  const { lists = listsOf(project), commits } = wanted;
  const { repo, tree, reporter } = project;
  if (linkTarget(join(repo.root, LOCK_FILE))) {
    throw new UserError(`${LOCK_FILE} is a symlink.`, { hint: "Replace it with the lock itself." });
  }
  const request = { ...(commits ?? currentCommits(repo)), ...historyNeeds(project) };
  const fromGit = lists.some((list) => list.source === "git");
  // The files are parsed after git has started, and an error in them aborts the walk of history.
  const walk = new AbortController();
  const [[mailmap, lock, metadata], clone, history] = await Promise.all([
    new Promise(setImmediate).then(() =>
      Promise.all([readMailmap(repo.root, tree), readLock(tree), readMetadata(project, lists)]),
    ),
    readClone(project),
    fromGit ? readHistory({ ...repo, signal: walk.signal }, request, reporter) : [],
  ]).catch((error) => {
    walk.abort();
    throw error;
  });
  const forge = findForge(project.settings, clone.remotes.ranked, serversIn(lock?.results));
  let cache: UserCache | undefined;
  const userCache = (): UserCache | undefined => (cache ??= forge && new UserCache(forge));
  const origin = originHost(clone.remotes.ranked);
  const shallow = repo.shallow.length > 0;
  const isHistoryOfHead = fromGit && (await isForHead(repo, request));
  const fromFiles = { mailmap, ...metadata, lock, accounts: lock?.results };
  const readFilesOf: PeopleInputs["readFilesOf"] = (ids) => filesChangedBy(repo, ids);
  const fromHistory = { history, isHistoryOfHead, shallow, readFilesOf };
  return new People({ ...fromFiles, ...fromHistory, ...clone, lists, forge, userCache, origin });
}

async function readClone(project: Project): Promise<Pick<PeopleInputs, "gitSettings" | "remotes">> {
  const { repo, settings, isCommand = false } = project;
  const gitSettings = await readLocalSettings(repo);
  const remotes = await readRemotes(repo, gitSettings, { forge: settings.forge, isCommand });
  return { gitSettings, remotes };
}

export function currentCommits(repo: Repository): CommitRange {
  const tips = repo.head ? [repo.head, ...mergeHeads(repo)] : [];
  return { tips, without: pullRequestMerge(repo) };
}
