import type { PhrasingContent } from "mdast";
import type { FormatterObject, Metadata } from "../config/schema/list.ts";
import { isNoreply } from "../forge/accounts.ts";
import type { Forge } from "../forge/forge.ts";
import { DEFAULT_FORGE, FORGES } from "../forge/registry.ts";
import { FURTHER_FIELDS, toAuthor } from "../people/fields.ts";
import { mastodonLink, parseAccountField, twitterLink } from "../people/handles.ts";
import { kindOf } from "../people/kinds.ts";
import type { Person } from "../people/select.ts";
import { isRecord } from "../util/collections.ts";
import {
  NAME_COLUMN,
  type Row,
  resolveFormatters,
  SOCIAL_COLUMN,
  strongLink,
  type TableColumn,
  textNode,
} from "./columns.ts";
import type { FormatSettings } from "./list-format.ts";

const NOT_COLUMNS = new Set(["email", "emails", "include", "mastodon", "twitter"]);

/** What a table can show of a person: their metadata, and the fields that templates have. */
export function rowOf(person: Person, index: number): Row {
  const author = toAuthor(person, index);
  const social = twitterLink(person.metadata) ?? mastodonLink(person.metadata);
  return {
    symbols: FURTHER_FIELDS.symbols(person),
    ...person.metadata,
    ...author,
    emails: undefined,
    [DEFAULT_FORGE.kind]: author.login,
    social,
  };
}

/** The columns for name, account and social link, then any further ones. Some may be empty. */
export function peopleColumns(people: readonly Person[], settings: FormatSettings): TableColumn[] {
  const { formatters: given, source } = settings;
  const defaults: Record<string, FormatterObject> = {
    name: NAME_COLUMN,
    [DEFAULT_FORGE.kind]: {
      label: commonestForge(people).label,
      format: (login, _key, { profile }) =>
        login ? strongLink({ text: `@${login}`, url: String(profile) }) : "",
    },
    social: SOCIAL_COLUMN,
  };
  const fields = people.flatMap(({ metadata }) => (source === "git" ? [] : fieldsToShow(metadata)));
  for (const field of fields) defaults[field] ??= field === "url" ? { label: "Website" } : {};
  if (given.contributions || defaults.contributions) defaults.contributions = { format: kindNames };
  if (given.symbols) defaults.symbols ??= { label: "Contributions" };
  if (given.email) defaults.email = { format: (email) => mailLink(String(email)) };
  // A formatter that only changes a column's label keeps the default format of its cells.
  return [...resolveFormatters(defaults, given)]
    .filter(([, formatter]) => !formatter.exclude)
    .map(([key, { label, format }]) => ({
      key,
      label: label || defaults[key]?.label || key,
      format: format ?? defaults[key]?.format,
    }));
}

/** Names the kinds of contribution, also where a kind is given together with a URL. */
function kindNames(value: unknown): string {
  return [value]
    .flat()
    .map((it) => (isRecord(it) ? kindOf(it) : String(it)))
    .join(", ");
}

/** The forge that has the most accounts. Remotes are not used, as they differ between clones. */
function commonestForge(people: readonly Person[]): Forge {
  const count = ({ kind }: Forge): number =>
    people.filter(({ account }) => account?.forge === kind).length;
  return FORGES.reduce((best, forge) => (count(forge) > count(best) ? forge : best));
}

function mailLink(email: string): PhrasingContent | string {
  if (!email.includes("@") || isNoreply(email)) return "";
  return { type: "link", url: `mailto:${email}`, children: [textNode(email)] };
}

/** An account is shown in the column of logins. */
function fieldsToShow(metadata: Metadata): string[] {
  const isAccount = (key: string): unknown => key === "account" && parseAccountField(metadata[key]);
  return Object.keys(metadata).filter((key) => !NOT_COLUMNS.has(key) && !isAccount(key));
}
