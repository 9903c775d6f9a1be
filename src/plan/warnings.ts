/** Warnings about lists, mostly about problems in kept lists that the user must fix by hand. */

import type { Entry } from "../matching/entry.ts";
import type { Matching } from "../matching/match.ts";
import type { Alias } from "../people/identity/aliases.ts";
import { aliasesOnSharedAddress, sharedAddressWarning } from "../people/identity/split-advice.ts";
import { patternMatcher } from "../people/patterns.ts";
import type { Person } from "../people/select.ts";
import { readDocuments } from "../project/document.ts";
import type { People } from "../project/people.ts";
import type { Project } from "../project/project.ts";
import type { List } from "../targets/target.ts";
import { addTo, unique } from "../util/collections.ts";
import { type Obstacle, orOnUserError } from "../util/errors.ts";
import type { Reporter } from "../util/reporter.ts";
import { cleanText } from "../util/text/clean.ts";
import { fold } from "../util/text/fold.ts";
import { counted, someNames } from "../util/text/lines.ts";
import type { Plan } from "./plan.ts";

export function warningsFor({ changes }: Plan, people: People): string[] {
  return changes.flatMap(({ block, list, matching }) => [
    ...(block.warnings ?? []),
    ...(block === list ? people.idlePaths(list.config) : []),
    ...(matching ? missingPeopleWarnings(list, matching, people) : []),
    ...(matching ? outdatedEntryWarnings(list, matching, people) : []),
  ]);
}

/** The warnings for a hook, which concern only someone who is making their first commit. */
export function newcomerWarnings({ path, changes }: Plan): string[] {
  const isNew = ({ first, commits }: Person): boolean => commits > 0 && !first.id;
  return changes.flatMap(({ block, list, matching }) => [
    ...(block.warnings ?? []),
    ...(matching && list.config.write ? notAddedWarnings(path, matching, isNew) : []),
  ]);
}

/** Warns if a first commit uses another person's address, since its author then gets no entry. */
export function sharedAddressWarnings({ document }: Plan, people: People): string[] {
  const isNew = ({ first, entry }: Alias): boolean => !first.id && !entry;
  const listed = document.lists.flatMap(({ config }) => people.listed(config));
  const joined = listed.filter(({ aliases, joins }) => joins.length > 0 && aliases.some(isNew));
  return joined.flatMap((person) => {
    const aliases = aliasesOnSharedAddress(person).filter(isNew);
    return aliases.map((alias) => sharedAddressWarning(alias, person));
  });
}

/** Why each person whom a kept list lacks is not added. Empty if a list cannot be read. */
export async function reasonsNotAdded(
  project: Project,
  people: People,
): Promise<Map<Person, string>> {
  const files = project.files.filter(({ lists }) => lists.some(({ append }) => append));
  const documents = await orOnUserError(() => readDocuments({ ...project, files }, people), []);
  const reasons = new Map<Person, string>();
  for (const list of documents.flatMap(({ lists }) => lists)) {
    const { possibleMatches, blocked, missing } = people.match(list);
    for (const [person, entry] of possibleMatches) {
      const label = cleanText(entry.shown().label);
      reasons.set(person, `the entry "${label}" may be theirs. If it is not, add them by hand.`);
    }
    for (const [person, { why, fix }] of blocked) reasons.set(person, `${why}. ${fix}`);
    for (const person of list.config.write ? [] : missing)
      reasons.set(person, "they are missing there, but the list is only watched.");
  }
  return reasons;
}

function missingPeopleWarnings({ config }: List, matching: Matching, people: People): string[] {
  const { path, write, since } = config;
  if (since !== null && people.shallow) {
    return [
      `a shallow clone cannot tell whose first commit is older than "since", so nobody is added to ${path}. Run \`git fetch --unshallow\`.`,
    ];
  }
  const names = write ? [] : matching.missing.filter((it) => !it.excluded).map(({ name }) => name);
  const watched = `${path} lacks ${counted(names.length, "person", "people")}: ${someNames(names, Infinity)}.\n  It is only watched, so add those who agree by hand. "ignore", "since" or "minCommits" in its entry of "files" leaves the others out.`;
  return [...(names.length > 0 ? [watched] : []), ...notAddedWarnings(path, matching, () => true)];
}

/** Warnings about possible matches and blocked people, as far as `isWanted` accepts them. */
function notAddedWarnings(
  path: string,
  matching: Matching,
  isWanted: (person: Person) => boolean,
): string[] {
  const matches = [...matching.possibleMatches].filter(([person]) => isWanted(person));
  const warnings = matches.length > 0 ? [possibleMatchWarning(path, matches)] : [];
  const blocked = new Map<Obstacle, string[]>();
  for (const [person, obstacle] of matching.blocked)
    if (isWanted(person)) addTo(blocked, obstacle, person.name);
  for (const [{ why, fix }, names] of blocked)
    warnings.push(`not added to ${path}, as ${why}: ${someNames(names, Infinity)}.\n  ${fix}`);
  return warnings;
}

function possibleMatchWarning(path: string, matches: readonly [Person, Entry][]): string {
  return [
    `${path} may have these people under another form, so they are not added:`,
    ...matches.map(([{ name }, entry]) => `  ${name}, as ${quoted(entry, name)}`),
    `If an entry is theirs, ${remedyFor(matches.map(([, entry]) => entry))}. If it is not, add them by hand.`,
  ].join("\n  ");
}

/** Adding a one-word name would not settle a match, and some records cannot hold an address. */
function remedyFor(entries: readonly Entry[]): string {
  const rename = "give them the entry's name in .mailmap";
  if (!entries.some(({ ids }) => ids)) return `put their address into it, or ${rename}`;
  return entries.some((entry) => entry.shown().login) ? "put their name and login into it" : rename;
}

function outdatedEntryWarnings(list: List, matching: Matching, people: People): string[] {
  const warning = (entry: string, why: string, fix: string): string =>
    `${list.config.path}: the entry ${entry} is still there, though ${why}. Nothing in this list is rewritten, so ${fix} it by hand.`;
  const toDelete = leftOut(list, matching, people.everyone(list.config)).map((entry) =>
    warning(entry, "the configuration leaves that person out", "delete"),
  );
  const toCorrect = renamed(list, matching).map(([{ name }, entry]) =>
    warning(quoted(entry), `that person is now called ${name}`, "correct"),
  );
  return [...toDelete, ...toCorrect];
}

/** The entries of people whom `ignore` or `filter` leaves out, whether or not they have commits. */
function leftOut(list: List, matching: Matching, everyone: readonly Person[]): string[] {
  const { ignore, filter } = list.config;
  if (ignore.length === 0 && !filter) return [];
  const [own, missing] = [new Set(list.entries), new Set(matching.missing)];
  const ofPeople = everyone
    .filter(({ excluded }) => excluded?.rule === "ignore" || excluded?.rule === "filter")
    .filter((person) => !missing.has(person))
    .flatMap((person) => {
      const entries = matching.edited.get(person)?.filter((entry) => own.has(entry));
      return entries?.map((entry) => quoted(entry)) ?? `for ${person.name}`;
    });
  const isIgnored = patternMatcher(ignore);
  const ofNobody = matching.unmatchedEntries.filter((entry) => {
    const { lead, addresses, login = "" } = entry.shown();
    return [lead, ...addresses, login].some(isIgnored);
  });
  return unique([...ofPeople, ...ofNobody.map((entry) => quoted(entry))]);
}

/** Entries that still show a commit's name, which the mailmap or metadata has since replaced. */
function renamed(list: List, { edited }: Matching): [Person, Entry][] {
  const own = new Set(list.entries);
  return [...edited].flatMap(([person, entries]): [Person, Entry][] => {
    const { name, nameFrom, aliases, excluded } = person;
    if (excluded || (nameFrom !== "mailmap" && nameFrom !== "metadata")) return [];
    if (entries.some((entry) => entry.shown().label.includes(name))) return [];
    const isOld = (entry: Entry): boolean =>
      own.has(entry) && aliases.some(({ raw }) => raw.name && raw.name === entry.shown().lead);
    return entries.filter(isOld).map((entry) => [person, entry]);
  });
}

/** Quotes the name in an entry, or the whole entry if that name only repeats `beside`. */
function quoted(entry: Entry, beside = ""): string {
  const { lead, label } = entry.shown();
  return `"${cleanText(lead && fold(lead) !== fold(beside) ? lead : label)}"`;
}

/** Reports all warnings, for a command that the user has run. Hooks report fewer. */
export function warnAbout(plans: readonly Plan[], people: People, reporter: Reporter): void {
  warnOfFaults(plans, people, reporter);
  for (const warning of unique(plans.flatMap((plan) => warningsFor(plan, people))))
    reporter.warn(warning);
}

/** Reports unusable metadata, and lists for which nobody was found. */
export function warnOfFaults(plans: readonly Plan[], people: People, reporter: Reporter): void {
  for (const problem of people.problems(plans.flatMap(({ document }) => document.file.lists)))
    reporter.warn(problem);
  for (const { path, changes } of plans) {
    if (!changes.some((change) => change.keptFilled)) continue;
    reporter.warn(
      `found nobody to list, so ${path} is left as it is. Check "ignore" and "paths", and that this branch has commits.`,
    );
  }
}
