import { obtain } from "../collections.ts";
import { LOCK_FILE, MAILMAP_FILE } from "../files/names.ts";
import { forgeOf } from "../forge/registry.ts";
import { formatDay } from "../history/dates.ts";
import type { People } from "../lists/people.ts";
import type { Alias } from "../people/aliases.ts";
import type { JoinRule } from "../people/merge.ts";
import { patternMatcher } from "../people/patterns.ts";
import type { NameSource } from "../people/person.ts";
import type { Exclusion, Person } from "../people/select.ts";
import type { ListConfig } from "../settings/list.ts";
import { cleanText } from "../text/clean.ts";
import { formatContact, type Identity, parseContact } from "../text/contact.ts";
import { counted } from "../text/lines.ts";

const RULES: Record<JoinRule, string> = {
  address: "the same address as",
  account: "the same forge account as",
  metadata: "the metadata of",
  name: "the same name as",
};

const NAME_SOURCES: Record<NameSource, string> = {
  metadata: "their metadata",
  mailmap: MAILMAP_FILE,
  commit: "their commits",
  forge: "the forge",
  address: "their address",
};

const LOGIN_SOURCES: Record<Alias["accountFrom"], string> = {
  metadata: "their metadata",
  noreply: "a noreply address",
  forge: LOCK_FILE,
};

/** A paragraph for each person whom `who` names; failing that, for each whose name has it in it. */
export function explain(
  who: string,
  people: People,
  lists: readonly [ListConfig, ...ListConfig[]],
  notAdded: ReadonlyMap<Person, string>,
): string[] {
  const wanted = parseContact(who)?.email || who;
  const search = (pattern: string): [ListConfig, Person][] => {
    const matches = patternMatcher([pattern]);
    const isIt = ({ raw, mapped, account }: Alias): boolean =>
      [raw.name, raw.email, mapped.name, mapped.email, account?.login ?? ""].some(matches);
    return lists.flatMap((list) =>
      people
        .everyone(list)
        .filter(({ name, aliases }) => matches(name) || aliases.some(isIt))
        .map((person): [ListConfig, Person] => [list, person]),
    );
  };
  const exact = search(wanted);
  const found = exact.length > 0 ? exact : search(`*${wanted}*`);

  const paragraphs = new Map<string, { person: Person; statuses: string[] }>();
  for (const [list, person] of found) {
    const key = person.aliases.map(({ raw }) => formatContact(raw))[0] ?? "";
    obtain(paragraphs, key, () => ({ person, statuses: [] })).statuses.push(
      status(person, list, people, notAdded.get(person)),
    );
  }
  return Array.from(paragraphs.values(), ({ person, statuses }) => describe(person, statuses));
}

function describe(person: Person, statuses: readonly string[]): string {
  const { account, accountFrom, aliases, joins } = person;
  const first = aliases.find((alias) => !alias.entry)?.first;
  const login =
    account &&
    accountFrom &&
    `${account.login} on ${forgeOf(account.forge).label}, from ${LOGIN_SOURCES[accountFrom]}`;
  const identities = aliases.flatMap((alias) => [
    `    ${label(alias)}`,
    ...mailmapLines(alias),
    ...joins
      .filter((join) => join.alias === alias)
      .map(({ rule, other }) => `      joined by ${RULES[rule]} ${contact(other.mapped)}`),
  ]);
  const byName = joins.find(({ rule, alias }) => rule === "name" && !alias.entry)?.alias.mapped;
  const lines = [
    contact(person),
    ...statuses.map((line) => `  ${line}`),
    first && `  first commit: ${first.id.slice(0, 12)}, authored ${formatDay(first.day)}`,
    `  name: from ${NAME_SOURCES[person.nameFrom]}`,
    `  login: ${login || "none known"}`,
    "  identities:",
    ...identities,
    byName?.email &&
      `  If namesakes were joined, put one's address in the configuration: keepApart: [${cleanText(byName.email)}]`,
  ];
  return lines.filter(Boolean).join("\n");
}

function status(person: Person, list: ListConfig, people: People, whyNot?: string): string {
  const where = list.path === "." ? "" : ` in ${list.path}`;
  if (person.excluded) return `left out${where}: ${whyExcluded(person.excluded, list)}`;
  if (whyNot) return `not added to ${list.path}: ${whyNot}`;
  // A list that is only added to has an order of its own.
  const place = list.append ? "" : `number ${people.listed(list).indexOf(person) + 1}, `;
  return `listed${where}: ${place}${counted(person.commits, "commit")}`;
}

function whyExcluded(exclusion: Exclusion, list: ListConfig): string {
  switch (exclusion.rule) {
    case "bot":
      return `${exclusion.detail}. Set "bots: true", or give them "include: true" in "contributors".`;
    case "ignore":
      return `"ignore" has "${exclusion.detail}". Remove that entry to list them.`;
    case "filter":
      return 'the "filter" function says no. Change it to list them.';
    case "since":
      return `their first commit is older than "since", ${list.since}, so they are not added. An entry that they have stays.`;
    case "minCommits":
      return `they have fewer commits than "minCommits", ${list.minCommits}. Lower it, or give them "include: true" in "contributors".`;
    case "limit":
      return `they come after the "limit" of ${list.limit}. Raise it, or set it to 0.`;
    case "no commits": {
      const scope = list.paths.length > 0 ? ` that touch ${list.paths.join(", ")}` : "";
      return `they have no commits${scope}. Give them "include: true" in "contributors".`;
    }
  }
}

function label({ raw, entry, contributions }: Alias): string {
  const commits = contributions.reduce((sum, contribution) => sum + contribution.commits, 0);
  return `${contact(raw)}, ${entry ? "an entry of metadata" : counted(commits, "commit")}`;
}

function mailmapLines({ mapping, mapped }: Alias): string[] {
  const lines = [...new Set([mapping.name?.line, mapping.email?.line])].filter(Boolean);
  const places = lines.map((line) => `${MAILMAP_FILE}:${line}`).join(" and ");
  return places ? [`      mapped to ${contact(mapped)} by ${places}`] : [];
}

function contact({ name, email }: Identity): string {
  return formatContact({ name: cleanText(name), email: cleanText(email) });
}
