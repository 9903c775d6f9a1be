import type { ListConfig } from "../../config/schema/list.ts";
import { forgeOf } from "../../forge/registry.ts";
import { formatDay } from "../../history/dates.ts";
import type { Alias } from "../../people/identity/aliases.ts";
import { JOIN_RULES, type Join } from "../../people/identity/joins.ts";
import {
  aliasesOnSharedAddress,
  howToSplit,
  joinPathsOf,
} from "../../people/identity/split-advice.ts";
import type { NameSource } from "../../people/names/shown-name.ts";
import { patternMatcher } from "../../people/patterns.ts";
import type { Exclusion, Person } from "../../people/select.ts";
import type { People } from "../../project/people.ts";
import { addTo, getOrCreate, unique } from "../../util/collections.ts";
import { LOCK_FILE, MAILMAP_FILE } from "../../util/files/paths.ts";
import { cleanText } from "../../util/text/clean.ts";
import { formatIdentity, type Identity, parseIdentity } from "../../util/text/identity.ts";
import { counted } from "../../util/text/lines.ts";
import { howToName } from "../doctor/people-advice.ts";

const NAME_SOURCES: Record<NameSource, string> = {
  metadata: "their metadata",
  mailmap: MAILMAP_FILE,
  commit: "their commits",
  forge: "the forge",
  address: "their address",
  placeholder: "a placeholder",
};

const WHY_ADDRESS_IS_IGNORED: Record<NonNullable<Alias["whyAddressIsIgnored"]>, string> = {
  relay: "the address is that of a mailing list or other relay, so it links them to nobody",
  borrowed: "the address is someone else's, so it links them to nobody",
  shared: "several people use the address, so it links them to nobody",
  "kept apart": '"keepApart" has this identity, so it is linked to nobody',
};

const LOGIN_SOURCES: Record<Alias["accountFrom"], string> = {
  metadata: "their metadata",
  noreply: "a noreply address",
  forge: LOCK_FILE,
};

/** Returns a paragraph for each person who matches `who`: exactly, or else as a substring. */
export function explain(
  who: string,
  people: People,
  lists: readonly ListConfig[],
  notAdded: ReadonlyMap<Person, string>,
): string[] {
  const wanted = parseIdentity(who)?.email || who;
  const everyone = lists.flatMap((list) => people.everyone(list));
  const exact = everyone.filter(personMatcher(wanted));
  const found = new Set(exact.length > 0 ? exact : everyone.filter(personMatcher(`*${wanted}*`)));

  const paragraphs = new Map<string, { person: Person; statuses: string[] }>();
  for (const list of lists) {
    const ranks = new Map(people.listed(list).map((person, at) => [person, at + 1]));
    for (const person of people.everyone(list).filter((it) => found.has(it))) {
      const key = person.aliases.map(({ raw }) => formatIdentity(raw))[0] ?? "";
      const { statuses } = getOrCreate(paragraphs, key, () => ({ person, statuses: [] }));
      statuses.push(statusLine(person, list, ranks.get(person), notAdded.get(person)));
    }
  }
  return Array.from(paragraphs.values(), ({ person, statuses }) => describe(person, statuses));
}

function personMatcher(pattern: string): (person: Person) => boolean {
  const matches = patternMatcher([pattern]);
  const aliasMatches = ({ raw, mapped, account }: Alias): boolean =>
    [raw.name, raw.email, mapped.name, mapped.email, account?.login ?? ""].some(matches);
  return ({ name, aliases }) => Boolean(matches(name)) || aliases.some(aliasMatches);
}

function describe(person: Person, statuses: readonly string[]): string {
  const { account, accountFrom, aliases, joins } = person;
  const first = aliases.find((alias) => !alias.entry)?.first;
  const login =
    account &&
    accountFrom &&
    `${account.login} on ${forgeOf(account.forge).label}, from ${LOGIN_SOURCES[accountFrom]}`;
  const joinsOf = new Map<Alias, Join[]>();
  for (const join of joins) addTo(joinsOf, join.alias, join);
  const identities = aliases.flatMap((alias) => [
    `    ${describeAlias(alias)}`,
    ...mailmapLines(alias),
    alias.whyAddressIsIgnored && `      ${WHY_ADDRESS_IS_IGNORED[alias.whyAddressIsIgnored]}`,
    ...(joinsOf.get(alias) ?? []).map(
      ({ rule, other }) => `      joined by ${JOIN_RULES[rule]} ${display(other.mapped)}`,
    ),
  ]);
  const paths = joinPathsOf(person);
  const guessed = aliases.filter((alias) => !alias.entry && paths.get(alias)?.guess === alias);
  // Advice on splitting the person is given for the alias that is most likely joined wrongly.
  const weakest =
    aliasesOnSharedAddress(person)[0] ??
    guessed.find((it) => paths.get(it)?.join.rule !== "name") ??
    guessed[0];
  const lines = [
    display(person),
    ...statuses.map((line) => `  ${line}`),
    first && `  first commit: ${first.id.slice(0, 12)}, authored ${formatDay(first.day)}`,
    `  name: from ${NAME_SOURCES[person.nameFrom]}`,
    `  login: ${login || "none known"}`,
    "  identities:",
    ...identities,
    weakest && `  If ${display(weakest.mapped)} is someone else, ${howToSplit(weakest, paths)}`,
  ];
  return lines.filter(Boolean).join("\n");
}

function statusLine(person: Person, list: ListConfig, rank?: number, whyNot?: string): string {
  const where = list.path === "." ? "" : ` in ${list.path}`;
  if (person.excluded) return `left out${where}: ${whyExcluded(person, person.excluded, list)}`;
  if (whyNot) return `not added to ${list.path}: ${whyNot}`;
  // A kept list has its own order, so the person's rank would not be their position in it.
  const position = list.append ? "" : `number ${rank}, `;
  return `listed${where}: ${position}${counted(person.commits, "commit")}`;
}

export function whyExcluded(person: Person, exclusion: Exclusion, list: ListConfig): string {
  switch (exclusion.rule) {
    case "bot":
      return `${exclusion.detail}. Set "bots: true", or give them "include: true" in "contributors".`;
    case "ignore":
      return `"ignore" has "${exclusion.detail}". Remove that entry to list them.`;
    case "placeholder":
      return `the name and the address are placeholders. ${howToName(person)}`;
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

function describeAlias({ raw, entry, groups }: Alias): string {
  const commits = groups.reduce((sum, group) => sum + group.commits, 0);
  return `${display(raw)}, ${entry ? "an entry of metadata" : counted(commits, "commit")}`;
}

function mailmapLines({ mapping, mapped }: Alias): string[] {
  const lines = unique([mapping.name?.line, mapping.email?.line]).filter(Boolean);
  const locations = lines.map((line) => `${MAILMAP_FILE}:${line}`).join(" and ");
  return locations ? [`      mapped to ${display(mapped)} by ${locations}`] : [];
}

function display({ name, email }: Identity): string {
  return formatIdentity({ name: cleanText(name), email: cleanText(email) });
}
