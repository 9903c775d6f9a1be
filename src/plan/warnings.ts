/** What is wrong or unsure in a list that is only added to, and that only a person can settle. */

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
import { type Obstacle, UserError } from "../util/errors.ts";
import type { Reporter } from "../util/reporter.ts";
import { cleanText } from "../util/text/clean.ts";
import { fold } from "../util/text/fold.ts";
import { counted, someNames } from "../util/text/lines.ts";
import type { Plan } from "./plan.ts";

type Doubt = [person: Person, entry: Entry];

export function warningsFor({ path, changes }: Plan, people: People): string[] {
  return changes.flatMap(({ block, list, matching }) => {
    const notes = [
      ...(block.notes ?? []),
      ...(block === list ? people.idlePaths(list.config) : []),
    ];
    if (!matching) return notes;
    const everyone = people.everyone(list.config);
    const isBlind = list.config.since !== null && people.shallow;
    const stays = (entry: string, why: string, fix: string): string =>
      `${path}: the entry ${entry} is still there, though ${why}. Nothing in this list is rewritten, so ${fix} it by hand.`;
    return [
      ...notes,
      ...(isBlind ? [blindRemark(path)] : unlistedRemarks(list, matching)),
      ...leftOut(list, matching, everyone).map((entry) =>
        stays(entry, "the configuration leaves that person out", "delete"),
      ),
      ...renamed(list, matching).map(([{ name }, entry]) =>
        stays(quoted(entry), `that person is now called ${name}`, "correct"),
      ),
    ];
  });
}

/** A hook speaks only of the person who is making their first commit. */
export function newcomerWarnings({ path, changes }: Plan): string[] {
  const isNew = ([{ first, commits }]: [Person, unknown]): boolean => commits > 0 && !first.id;
  return changes.flatMap(({ block: { notes = [] }, list, matching }) => {
    if (!matching || !list.config.write) return notes;
    const [possibleMatches, blocked] = [[...matching.possibleMatches], [...matching.blocked]];
    return [
      ...notes,
      ...doubtRemark(path, possibleMatches.filter(isNew)),
      ...barredRemarks(path, blocked.filter(isNew)),
    ];
  });
}

/** For someone whose first commit has another's address, and who would get no entry unawares. */
export function sharedAddressWarnings({ document }: Plan, people: People): string[] {
  const isNew = ({ first, entry }: Alias): boolean => !first.id && !entry;
  return document.lists
    .flatMap(({ config }) => people.listed(config))
    .filter(({ aliases, joins }) => joins.length > 0 && aliases.some(isNew))
    .flatMap((person) =>
      aliasesOnSharedAddress(person)
        .filter(isNew)
        .map((it) => sharedAddressWarning(it, person)),
    );
}

/** For everyone whom a list lacks and is not given, why. A list that cannot be read has none. */
export async function reasonsNotAdded(
  project: Project,
  people: People,
): Promise<Map<Person, string>> {
  const files = project.files.filter(({ lists }) => lists.some(({ append }) => append));
  const documents = await readDocuments({ ...project, files }, people).catch((error) => {
    if (error instanceof UserError) return [];
    throw error;
  });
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

function unlistedRemarks(
  { config }: List,
  { possibleMatches, blocked, missing }: Matching,
): string[] {
  const { path, write } = config;
  const names = write ? [] : missing.filter((it) => !it.excluded).map(({ name }) => name);
  const watched = `${path} lacks ${counted(names.length, "person", "people")}: ${someNames(names, Infinity)}.\n  It is only watched, so add those who agree by hand. "ignore", "since" or "minCommits" in its entry of "files" leaves the others out.`;
  return [
    ...(names.length > 0 ? [watched] : []),
    ...doubtRemark(path, [...possibleMatches]),
    ...barredRemarks(path, [...blocked]),
  ];
}

function barredRemarks(path: string, blocked: readonly [Person, Obstacle][]): string[] {
  const groups = new Map<Obstacle, string[]>();
  for (const [{ name }, obstacle] of blocked) addTo(groups, obstacle, name);
  return Array.from(
    groups,
    ([{ why, fix }, names]) =>
      `not added to ${path}, as ${why}: ${someNames(names, Infinity)}.\n  ${fix}`,
  );
}

function doubtRemark(path: string, possibleMatches: readonly Doubt[]): string[] {
  if (possibleMatches.length === 0) return [];
  const lines = [
    `${path} may have these people under another form, so they are not added:`,
    ...possibleMatches.map(([{ name }, entry]) => `  ${name}, as ${quoted(entry, name)}`),
    `If an entry is theirs, ${remedyFor(possibleMatches.map(([, entry]) => entry))}. If it is not, add them by hand.`,
  ];
  return [lines.join("\n  ")];
}

/** Writing a name of one word into an entry would leave the doubt, and not every record has an address. */
function remedyFor(entries: readonly Entry[]): string {
  const rename = "give them the entry's name in .mailmap";
  if (!entries.some(({ ids }) => ids)) return `put their address into it, or ${rename}`;
  return entries.some((entry) => entry.shown().login) ? "put their name and login into it" : rename;
}

function blindRemark(path: string): string {
  return `a shallow clone cannot tell whose first commit is older than "since", so nobody is added to ${path}. Run \`git fetch --unshallow\`.`;
}

/** The entries of those whom `ignore` or `filter` leaves out, whether they have commits or not. */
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

/** Entries with a name from a commit, which the mailmap or metadata has replaced. */
function renamed(list: List, { edited }: Matching): Doubt[] {
  const own = new Set(list.entries);
  return [...edited].flatMap(([person, entries]): Doubt[] => {
    const { name, nameFrom, aliases, excluded } = person;
    if (excluded || (nameFrom !== "mailmap" && nameFrom !== "metadata")) return [];
    if (entries.some((entry) => entry.shown().label.includes(name))) return [];
    const isOld = (entry: Entry): boolean =>
      own.has(entry) && aliases.some(({ raw }) => raw.name && raw.name === entry.shown().lead);
    return entries.filter(isOld).map((entry) => [person, entry]);
  });
}

/** The name in an entry; all of the entry if that says no more than `beside` does. */
function quoted(entry: Entry, beside = ""): string {
  const { lead, label } = entry.shown();
  return `"${cleanText(lead && fold(lead) !== fold(beside) ? lead : label)}"`;
}

/** For a command that someone has run, who can then look at the lists. */
export function warnAbout(plans: readonly Plan[], people: People, reporter: Reporter): void {
  warnOfFaults(plans, people, reporter);
  for (const remark of unique(plans.flatMap((plan) => warningsFor(plan, people))))
    reporter.warn(remark);
}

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
