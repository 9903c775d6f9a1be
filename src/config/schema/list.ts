/** The types of the settings of one list. config/keys.ts has their shapes and defaults. */

import type { PhrasingContent } from "mdast";

export type Align = "left" | "center" | "right" | null;

/** What is known of a person beyond their commits. Other fields can be table columns. */
export interface Metadata {
  name?: string;
  /** An address, or `sha256:HEX` with the hash of the address in lower case. */
  email?: string;
  emails?: readonly string[];
  github?: string;
  twitter?: string;
  mastodon?: string;
  url?: string;
  /** Kinds of contribution, as all-contributors names them: "code", "doc", "design" and so on. */
  contributions?: readonly (string | { type: string; url?: string })[];
  /** The parts of the name, for citations. */
  givenName?: string;
  familyName?: string;
  orcid?: string;
  affiliation?: string;
  /** Lists the person even if they have no commits. */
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

/** `false` hides a column, `true` shows it, and a string is its label. */
export type Formatter = FormatterObject | boolean | string | null | undefined;

export type Formatters = Record<string, Formatter>;

/** Says whether to list a person. */
export type Filter = (
  contributor: { name: string; email: string; commits: number },
  metadata: Record<string, unknown>,
) => boolean;

/** The settings whose shapes are declared by targets, each in its `keys`. */
export interface TargetSettings {
  heading: string | null;
  appendIfMissing: boolean;
  whole: boolean;
  /** In JSON or YAML, the key of the array for newcomers. With `null`, the target chooses. */
  key: string | null;
  /** In JSON or YAML, the name of the entry that newcomers go above. With `null`, they go last. */
  before: string | null;
}

/** The settings of one list. */
export interface ListSettings extends TargetSettings {
  format: string;
  sort: "date" | "name" | "surname" | "commits";
  limit: number;
  /** People with fewer commits are left out. */
  minCommits: number;
  append: boolean;
  /** With `false`, missing people are reported but not added to the list. */
  write: boolean;
  /** An ISO date, with or without a time. People whose first commit is older are not added. */
  since: string | null;
  /** How name@example.org is written. With `null`, a kept list follows its existing entries. */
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
  align: Align;
  formatters: Formatters;
}

/** One list of a project. */
export interface ListConfig extends ListSettings {
  /** The path of the list's file from the repository's root, with symlinks resolved. */
  path: string;
}
