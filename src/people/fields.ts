import { avatarUrl, profileUrl } from "../forge/accounts.ts";
import { DEFAULT_FORGE } from "../forge/registry.ts";
import { formatDay } from "../history/dates.ts";
import { cleanText, safeUrl } from "../util/text/clean.ts";
import { didYouMean } from "../util/text/did-you-mean.ts";
import { reversedName } from "../util/text/names.ts";
import { defaultAccountIn, mastodonLink, orcidIn, twitterLink } from "./handles.ts";
import { KINDS, kindsIn } from "./kinds.ts";
import type { MergedPerson } from "./person.ts";
import type { Person } from "./select.ts";

/** A listed person, with the fields that templates can use. An unknown field is empty. */
export interface Author {
  /** The person's position in the list, counted from 1. */
  index: number;
  /** The author date of their first commit, as YYYY-MM-DD. */
  date: string;
  name: string;
  email: string;
  login: string;
  profile: string;
  commits: number;
  url: string;
  avatar: string;
}

type FieldReaders = { [Field in keyof Author]: (person: Person, index: number) => Author[Field] };

export const FIELDS: FieldReaders = {
  index: (_person, index) => index,
  date: (person) => formatDay(person.first.day),
  name: (person) => person.name,
  email: (person) => person.email,
  login: (person) => person.account?.login ?? "",
  profile: ({ account }) => (account ? profileUrl(account) : ""),
  commits: (person) => person.commits,
  url: (person) => websiteOf(person) ?? "",
  avatar: ({ account }) => (account ? avatarUrl(account) : ""),
};

/** The template fields that an `Author` does not have. */
export const FURTHER_FIELDS = {
  reversed: ({ name }: Person): string => reversedName(name),
  contributions: ({ metadata }: Person): string => cleanText(kindsIn(metadata).join(", ")),
  symbols: ({ metadata }: Person): string =>
    kindsIn(metadata)
      .flatMap((kind) => KINDS.get(kind)?.symbol ?? [])
      .join(" "),
  orcid: ({ metadata }: Person): string => orcidIn(metadata.orcid) ?? "",
  affiliation: ({ metadata }: Person): string => textIn(metadata.affiliation),
} as const;

/** A metadata value as one line of text. Empty if the value is not a string. */
export function textIn(value: unknown): string {
  return typeof value === "string" ? cleanText(value) : "";
}

export function toAuthor(person: Person, index: number): Author {
  const fields = Object.entries(FIELDS).map(([field, read]) => [field, read(person, index)]);
  return Object.fromEntries(fields);
}

/** One warning for each handle or URL in a person's metadata that cannot be used. */
export function metadataProblems(person: MergedPerson): string[] {
  const { metadata } = person;
  const checks: [string, unknown, string][] = [
    [DEFAULT_FORGE.kind, defaultAccountIn(metadata), "a login"],
    ["twitter", twitterLink(metadata), "a user name"],
    ["mastodon", mastodonLink(metadata), "@user@host"],
    ["url", websiteOf(person), "an http(s) or mailto URL"],
    ["orcid", orcidIn(metadata.orcid), "0000-0002-1825-0097"],
  ];
  const warnings: string[] = [];
  for (const [field, usable, form] of checks) {
    const value = metadata[field];
    if (!value || usable) continue;
    const shown = typeof value === "object" ? "" : ` "${cleanText(String(value))}"`;
    warnings.push(`the ${field} value${shown} is left out. Write it as ${form}.`);
  }
  for (const kind of Array.isArray(metadata.contributions) ? kindsIn(metadata) : []) {
    if (KINDS.has(kind)) continue;
    const hint =
      didYouMean(kind, [...KINDS.keys()]) || " `md-authors-hook add --help` has the kinds.";
    warnings.push(`"${cleanText(kind)}" is no kind of contribution, and has no symbol.${hint}`);
  }
  return warnings.map((warning) => `${person.name}: ${warning}`);
}

/** The `url` in metadata. In package.json it often has no scheme, as in "example.org/ann". */
export function websiteOf({ metadata: { url } }: MergedPerson): string | undefined {
  if (typeof url !== "string") return undefined;
  return safeUrl(/^[\w-]+(?:\.[\w-]+)+(?:\/|$)/.test(url) ? `https://${url}` : url);
}
