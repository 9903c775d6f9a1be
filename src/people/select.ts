import type { Filter, ListSettings, Metadata } from "../config/schema/list.ts";
import { DEFAULT_FORGE } from "../forge/registry.ts";
import { isBefore } from "../history/dates.ts";
import { trackedPathsOf } from "../history/pathspec.ts";
import { type CommitGroup, type CommitPosition, comparePositions } from "../history/tally.ts";
import { userCodeError } from "../util/errors.ts";
import { compareText } from "../util/text/fold.ts";
import { sortKey } from "../util/text/names.ts";
import {
  type Alias,
  commitAliases,
  compareAliases,
  type MergeRules,
  metadataAlias,
  NEVER,
} from "./identity/aliases.ts";
import { mergeAliases } from "./identity/merge.ts";
import { nameKey } from "./names/name.ts";
import { type PatternMatcher, patternMatcher } from "./patterns.ts";
import { type MergedPerson, mergedPerson } from "./person.ts";

/** A person with the commits that one list counts. */
export interface Person extends MergedPerson {
  commits: number;
  first: CommitPosition;
  /** Why the list leaves the person out, if it does. */
  excluded: Exclusion | undefined;
}

export type Exclusion =
  | { rule: "bot" | "ignore"; detail: string }
  | { rule: "no commits" | "placeholder" | "minCommits" | "filter" | "limit" | "since" };

/** Everyone in history and metadata, with the aliases of each person joined. */
export function mergePeople(
  history: readonly CommitGroup[],
  metadata: readonly Metadata[],
  rules: MergeRules,
): MergedPerson[] {
  const { ownSite = () => undefined } = rules;
  const aliases = [...commitAliases(history, rules), ...metadata.map(metadataAlias)];
  return mergeAliases(aliases, rules).map((cluster) => mergedPerson(cluster, ownSite));
}

/** Sorts everyone in the list's order, and marks the people whom the list leaves out. */
export function selectPeople(everyone: readonly MergedPerson[], list: ListSettings): Person[] {
  const ignored = list.ignore.length > 0 ? patternMatcher(list.ignore) : undefined;
  const { sort } = list;
  const scopes = trackedPathsOf(list.paths);
  const rows = everyone.map((merged) => {
    const { commits, first, alias } = countCommits(merged, scopes);
    // The fields are spelled out, as spreading thousands of objects is slow until V8 has warmed up.
    const person: Person = {
      aliases: merged.aliases,
      joins: merged.joins,
      name: merged.name,
      nameFrom: merged.nameFrom,
      email: merged.email,
      account: merged.account,
      accountFrom: merged.accountFrom,
      metadata: merged.metadata,
      bot: merged.bot,
      commits,
      first,
      excluded: undefined,
    };
    person.excluded = exclusionOf(person, list, ignored);
    const name = sort === "date" ? "" : sortKey(person.name, sort === "surname" ? sort : "name");
    return { person, name, first, rank: alias.rank, raw: alias.raw };
  });
  rows.sort(
    (a, b) =>
      (sort === "commits" ? b.person.commits - a.person.commits : 0) ||
      compareText(a.name, b.name) ||
      compareAliases(a, b),
  );
  const people = rows.map((row) => row.person);
  const beyondLimit = list.limit > 0 ? listed(people).slice(list.limit) : [];
  for (const person of beyondLimit) person.excluded = { rule: "limit" };
  return people;
}

export function listed(people: readonly Person[]): Person[] {
  return people.filter((person) => !person.excluded);
}

function countCommits(
  { aliases }: MergedPerson,
  paths: readonly string[],
): { commits: number; first: CommitPosition; alias: Alias } {
  // A commit counts once for someone who is both its author and its co-author.
  const seen = aliases.length > 1 ? new Set<CommitGroup>() : undefined;
  const result = { commits: 0, first: NEVER, alias: aliases[0] as Alias };
  for (let at = 0; at < aliases.length; at++) {
    const alias = aliases[at] as Alias;
    for (let next = 0; next < alias.groups.length; next++) {
      const group = alias.groups[next] as CommitGroup;
      if (seen?.has(group)) continue;
      if (paths.length > 0 && !group.paths.some((path) => paths.includes(path))) continue;
      seen?.add(group);
      result.commits += group.commits;
      const { first } = group;
      if ((comparePositions(first, result.first) || first.day - result.first.day) < 0) {
        result.first = first;
        result.alias = alias;
      }
    }
  }
  return result;
}

function exclusionOf(
  person: Person,
  list: ListSettings,
  ignored: PatternMatcher | undefined,
): Exclusion | undefined {
  const { include } = person.metadata;
  const present = list.source === "contributors" ? include !== false : person.commits > 0;
  if (!present && include !== true) return { rule: "no commits" };
  const pattern = ignored && knownAs(person).map(ignored).find(Boolean);
  if (pattern) return { rule: "ignore", detail: pattern };
  if (person.bot && !list.bots && include !== true) return { rule: "bot", detail: person.bot };
  if (person.nameFrom === "placeholder" && include !== true) return { rule: "placeholder" };
  if (list.filter && !passes(list.filter, person)) return { rule: "filter" };
  if (include === true || person.commits === 0) return undefined;
  if (person.commits < list.minCommits) return { rule: "minCommits" };
  return list.since && isBefore(person.first, list.since) ? { rule: "since" } : undefined;
}

/**
 * What `ignore` is matched against. Placeholder names are left out, so that ignoring "root" does
 * not drop everyone who once committed as root.
 */
function knownAs({ name, email, aliases }: MergedPerson): string[] {
  const others = aliases.flatMap(({ raw, mapped, name, addressKey, forgeAddress, account }) => [
    ...[raw.name, mapped.name, name.text].filter(nameKey),
    addressKey,
    forgeAddress,
    account?.login ?? "",
  ]);
  return [name, email, ...others];
}

function passes(filter: Filter, person: Person): boolean {
  const { name, email, commits, account } = person;
  const login = account?.forge === DEFAULT_FORGE.kind ? { [account.forge]: account.login } : {};
  try {
    return filter({ name, email, commits }, { ...login, ...person.metadata });
  } catch (cause) {
    throw userCodeError(`the filter function failed on ${name}`, cause);
  }
}
