/**
 * What unquoted text means in YAML. The schema is YAML 1.2's core schema with `<<` merges, and with
 * numbers as js-yaml reads them. A date is text. test/property/yaml-schema.test.js checks that
 * both of our parsers follow the schema, and that what we write reads back unchanged.
 */

import type { SchemaOptions } from "yaml";

const TAG_PREFIX = "tag:yaml.org,2002:";
export const TIMESTAMP_TAG: string = `${TAG_PREFIX}timestamp`;

const NUMBER = /^[-+]?(?:0b[01]+|0o[0-7]+|0x[\da-fA-F]+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)$/;

/** The schema as options of the `yaml` library. */
export const SCHEMA: SchemaOptions = {
  schema: "core",
  merge: true,
  customTags: (coreTags) => [
    { tag: `${TAG_PREFIX}int`, default: true, test: NUMBER, resolve: toNumber },
    { tag: `${TAG_PREFIX}float`, default: true, test: NUMBER, resolve: toNumber },
    { tag: TIMESTAMP_TAG, resolve: (text: string) => text },
    ...coreTags,
  ],
};

/** js-yaml leaves "-.5" as text, and also a number that is too large, such as "1e999". */
function toNumber(text: string): number | string {
  const size = Number(text.replace(/^[-+]/, ""));
  if (!Number.isFinite(size) || /^[-+]\./.test(text)) return text;
  return text.startsWith("-") ? -size : size;
}

// Other tools read YAML 1.1, in which "no", "1_000", "12:30" and "2024-05-31" are not text either.
const NOT_TEXT = [
  /^(?:y|n|yes|no|on|off|true|false|null|~|<<|=|[-+]?\.inf|\.nan)$/i,
  /^[-+]?(?:0b[01_]+|0o[0-7_]+|0x[\da-f_]+)$/i,
  /^[-+]?(?:\d[\d_,]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[-+]?\d+)?$/i,
  /^\d{4}-\d\d?-\d\d?(?:(?:t|[ \t]+)\d\d?:\d.*)?$/i,
];

// Parsers refuse these characters, or take them for line breaks. JSON does not escape them.
export const UNPRINTABLE: RegExp = /[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g;

/** Whether some version of YAML would read the text as another value if it had no quotes. */
export function needsQuotes(text: string): boolean {
  return NOT_TEXT.some((pattern) => pattern.test(text)) || text.search(UNPRINTABLE) >= 0;
}

/** A character as it can be written between double quotes, in YAML and in JSON. */
export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
