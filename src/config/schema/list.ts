import type { PhrasingContent } from "mdast";

export type Align = "left" | "center" | "right" | null;

/** What is known of a person beyond their commits. Other fields can be table columns. */
export interface Metadata {
  name?: string;
  /** An address, or `sha256:HEX` of one in lower case. */
  email?: string;
  emails?: readonly string[];
  github?: string;
  twitter?: string;
  mastodon?: string;
  url?: string;
  /** What they have done, as all-contributors names it: "code", "doc", "design" and so on. */
  contributions?: readonly (string | { type: string; url?: string })[];
  /** The parts of the name, for citations. */
  givenName?: string;
  familyName?: string;
  orcid?: string;
  affiliation?: string;
  /** List this person although they have no commits. */
  include?: boolean;
  [field: string]: unknown;
}

/** Makes the content of a table cell. */
export type Format = (
  value: unknown,
  key: string,
  contributor: Record<string, unknown>,
) => PhrasingContent[] | PhrasingContent | string | null | undefined;

export interface FormatterObject {
  exclude?: boolean | null | undefined;
  format?: Format | null | undefined;
  label?: string | null | undefined;
}

/** `false` drops a column, `true` shows it, a string labels it. */
export type Formatter = FormatterObject | boolean | string | null | undefined;

export type Formatters = Record<string, Formatter>;

/** Says whether to list a person. */
export type Filter = (
  contributor: { name: string; email: string; commits: number },
  metadata: Record<string, unknown>,
) => boolean;

/** The keys that shape one list. */
export interface ListSettings {
  format: string;
  sort: "date" | "name" | "surname" | "commits";
  limit: number;
  /** Those with fewer commits are left out. */
  minCommits: number;
  append: boolean;
  /** With `false` the list is only watched: who is missing is named, and not added. */
  write: boolean;
  /** A day or a moment in ISO form. Those whose first commit is older are not added. */
  since: string | null;
  /** name@example.org as the list writes it. With `null`, a list that is added to shows how. */
  disguise: string | false | null;
  ignore: readonly string[];
  keepApart: readonly string[];
  bots: boolean;
  coAuthors: boolean;
  merges: boolean;
  contributors: readonly (Metadata | string)[] | string;
  source: "git" | "contributors";
  filter: Filter | null;
  paths: readonly string[];
  heading: string | null;
  appendIfMissing: boolean;
  whole: boolean;
  /** In JSON or YAML, the list that gets newcomers. With `null`, the usual one. */
  key: string | null;
  /** There, the name of the entry that newcomers go above. With `null`, they go last. */
  before: string | null;
  align: Align;
  formatters: Formatters;
}

/** One list of a project. */
export interface ListConfig extends ListSettings {
  /** Its file, from the root, with symlinks resolved. */
  path: string;
}
