import { avatars } from "./avatars.ts";
import { json } from "./json.ts";
import type { FormatSettings, ListFormat } from "./list-format.ts";
import { table } from "./table.ts";
import { templateFormat } from "./template.ts";

export const DEFAULT_FORMAT: ListFormat = templateFormat("modern", "{index}. {name} `{login?}`");

/** Every format that has a name. Any other value of `format` is a template. */
export const FORMATS: readonly ListFormat[] = [
  DEFAULT_FORMAT,
  templateFormat("classic", "- {name} `{login?}` (<{email|profile?}>)", /^- .*\(<.*>\)\s*$/),
  table,
  avatars,
  json,
];

/** The names of the formats that pass `test`, for the help, messages and the schema. */
export function formatNames(test: (format: ListFormat) => unknown = () => true): string[] {
  return FORMATS.filter(test).map(({ name }) => name);
}

export function formatOf({ format }: Pick<FormatSettings, "format">): ListFormat {
  return FORMATS.find(({ name }) => name === format) ?? templateFormat(format, format);
}

/** The format that an existing entry appears to have. */
export function formatOfEntry(entry: string): ListFormat {
  return FORMATS.find(({ entryPattern }) => entryPattern?.test(entry)) ?? DEFAULT_FORMAT;
}
