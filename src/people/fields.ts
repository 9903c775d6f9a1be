import { avatarUrl, profileUrl } from "../forge/accounts.ts";
import { formatDay } from "../history/dates.ts";
import { cleanText, safeUrl } from "../text/clean.ts";
import { githubAccount, mastodonLink, twitterLink } from "./handles.ts";
import type { MergedPerson } from "./person.ts";
import type { Person } from "./select.ts";

/** A listed person, with the fields that templates have. What is unknown is empty. */
export interface Author {
  /** Their place in the list, from 1. */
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

export const FIELDS: { [Field in keyof Author]: (person: Person, index: number) => Author[Field] } =
  {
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

export function toAuthor(person: Person, index: number): Author {
  const fields = Object.entries(FIELDS).map(([field, read]) => [field, read(person, index)]);
  return Object.fromEntries(fields);
}

/** One warning for each handle or URL in a person's metadata that cannot be used. */
export function metadataProblems(person: MergedPerson): string[] {
  const { metadata } = person;
  const checks: [string, unknown, string][] = [
    ["github", githubAccount(metadata), "a login"],
    ["twitter", twitterLink(metadata), "a user name"],
    ["mastodon", mastodonLink(metadata), "@user@host"],
    ["url", websiteOf(person), "an http(s) or mailto URL"],
  ];
  return checks
    .filter(([field, usable]) => metadata[field] && !usable)
    .map(([field, , form]) => {
      const value = metadata[field];
      const shown = typeof value === "object" ? "" : ` "${cleanText(String(value))}"`;
      return `${person.name}: the ${field} value${shown} is left out. Write it as ${form}.`;
    });
}

/** package.json files often have "example.org/ann", without the scheme. */
function websiteOf({ metadata: { url } }: MergedPerson): string | undefined {
  if (typeof url !== "string") return undefined;
  return safeUrl(/^[\w-]+(?:\.[\w-]+)+(?:\/|$)/.test(url) ? `https://${url}` : url);
}
