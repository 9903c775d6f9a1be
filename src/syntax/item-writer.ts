/** Writing a new item of a sequence in the style of the items that the sequence already has. */

import { addTo, isRecord, mostCommon, unique } from "../util/collections.ts";
import { isAscii } from "../util/text/fold.ts";
import { lineEnding } from "../util/text/lines.ts";
import { columnOf, type DataFile, indentAt, type Member } from "./node.ts";
import { indentUnit, type SequenceSpan } from "./sequence-span.ts";
import { needsQuotes, UNPRINTABLE, unicodeEscape } from "./yaml-schema.ts";

type Writer = (value: unknown) => string;

// Text that starts with a letter and has none of YAML's special characters, other than "," and ":".
const PLAIN_TEXT = /^\p{L}[\p{L}\p{M}\d ._'’()+/@:,-]*$/iu;

export function writerFor(file: DataFile, span: SequenceSpan): Writer {
  const examples = span.members.filter(({ node }) => isRecord(node.value) && node.members[0]);
  const write = (file.syntax === "yaml" ? yamlWriter : jsonWriter)(file, span, examples);
  const compareKeys = keyOrder(examples);
  return (value) => {
    if (!isRecord(value)) return write(value);
    return write(Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareKeys(a, b))));
  };
}

/** Makes the comparison that sorts the keys of a new item as the existing items have theirs. */
function keyOrder(examples: readonly Member[]): (a: string, b: string) => number {
  const orders = examples.map(({ node }) => node.members.map(({ key }) => String(key)));
  const isSorted = (keys: string[]): boolean => keys.join() === keys.toSorted().join();
  if (orders.some(({ length }) => length > 2) && orders.every(isSorted))
    return (a, b) => (a < b ? -1 : 1);
  const usual = mostCommon(orders.map((keys) => keys.join("\n")))?.split("\n") ?? [];
  const known = unique([...usual, ...orders.flat()]);
  const rank = (key: string): number => (known.includes(key) ? known.indexOf(key) : known.length);
  return (a, b) => rank(a) - rank(b);
}

function jsonWriter(file: DataFile, span: SequenceSpan, examples: readonly Member[]): Writer {
  const { text } = file;
  const eol = lineEnding(text);
  const example = examples.at(-1)?.node;
  const exampleText = example ? text.slice(example.start, example.end) : "";
  const isMultiline = /[\r\n]/.test(example ? exampleText : span.gap);
  const outer = example ? indentAt(text, example.end - 1) : span.gap.replace(/[,\r\n]/g, "");
  const inner = example ? indentAt(text, example.members[0]?.start ?? 0).slice(outer.length) : "";
  const unit = inner || indentUnit(text);
  const colon = /"([ \t]*:[ \t]*)/.exec(exampleText || text)?.[1] ?? ": ";
  const comma = colon === ":" ? "," : ", ";
  const pad = (example ? exampleText.startsWith("{ ") : colon !== ":") ? " " : "";
  // Prettier keeps short lists on one line.
  const hasShortLists = examples.some(({ node }) =>
    node.members.some((it) => /^\[ ?"/.test(text.slice(it.node.start, it.node.end))),
  );
  const quote = quoter(file);

  function write(value: unknown, indent: string): string {
    if (typeof value === "string") return quote(value);
    if (typeof value !== "object" || value === null) return String(value);
    const isList = Array.isArray(value);
    const parts = Object.entries(value).map(
      ([key, field]) => (isList ? "" : quote(key) + colon) + write(field, indent + unit),
    );
    const [open, close] = isList ? "[]" : "{}";
    const edge = isList ? "" : pad;
    if (!isMultiline || (isList && (hasShortLists || parts.length === 0)))
      return open + edge + parts.join(comma) + edge + close;
    const lead = eol + indent + unit;
    return open + lead + parts.join(`,${lead}`) + eol + indent + close;
  }
  return (value) => write(value, outer);
}

function yamlWriter(file: DataFile, span: SequenceSpan, examples: readonly Member[]): Writer {
  const { text } = file;
  const quote = quoter(file);
  const fields = examples.flatMap(({ node }) => node.members);
  const quoteMarkOf = (members: readonly Member[]): string | undefined =>
    mostCommon(
      members
        .filter(({ node }) => typeof node.value === "string" && node.style === "scalar")
        .map(({ node }) => /["']/.exec(text.charAt(node.start))?.[0] ?? ""),
    );
  const fieldsByKey = new Map<Member["key"], Member[]>();
  for (const field of fields) addTo(fieldsByKey, field.key, field);
  const quoteMarks = new Map([...fieldsByKey].map(([key, members]) => [key, quoteMarkOf(members)]));
  const usualQuoteMark = quoteMarkOf([...fields, ...span.members]);

  function inline(value: unknown, key: string, isInFlow: boolean): string {
    if (Array.isArray(value)) return `[${value.map((it) => inline(it, key, true)).join(", ")}]`;
    if (isRecord(value)) return `{ ${pairsOf(value, true).join(", ")} }`;
    if (typeof value !== "string") return String(value);
    const quoted = quote(value);
    const quoteMark = quoteMarks.get(key) ?? usualQuoteMark;
    if (quoted.includes("\\u") || /[\b\f\r\n]/.test(value) || quoteMark === '"') return quoted;
    if (quoteMark === "'") return `'${value.replaceAll("'", "''")}'`;
    const isPlain = PLAIN_TEXT.test(value) && !(isInFlow ? /[,:]| $/ : /: |[: ]$/).test(value);
    return isPlain && !needsQuotes(value) ? value : quoted;
  }
  const pairsOf = (record: object, isInFlow: boolean): string[] =>
    Object.entries(record).map(([key, field]) => `${key}: ${inline(field, key, isInFlow)}`);
  if (!span.isBlock) return (value) => inline(value, "", true);

  const example = examples.at(-1);
  const dashColumn = span.gap.replace(/[\r\n]/g, "").length;
  const firstKey = example?.node.style === "block" ? example.node.members[0]?.start : undefined;
  const column = firstKey === undefined ? dashColumn + 2 : columnOf(text, firstKey);
  const exampleDash = example ? text.slice(example.start, firstKey ?? example.start) : "";
  const dash = /^-\s+$/.test(exampleDash)
    ? exampleDash
    : "-".padEnd(Math.max(2, column - dashColumn));
  const lead =
    lineEnding(text) + " ".repeat(dash === exampleDash ? column : dashColumn + dash.length);
  return (value) =>
    isRecord(value) && example?.node.style !== "flow"
      ? dash + pairsOf(value, false).join(lead)
      : `- ${inline(value, "", false)}`;
}

/** Makes the function that puts a string in double quotes, which JSON and YAML write alike. */
function quoter({ text, encoding, syntax }: DataFile): (value: string) => string {
  const needsAscii =
    encoding.name === "Windows-1252" || (/\\u[\da-f]{4}/i.test(text) && isAscii(text));
  if (!needsAscii && syntax !== "yaml") return JSON.stringify;
  const escaped = needsAscii ? /[^\0-~]/g : UNPRINTABLE;
  return (value) => JSON.stringify(value).replace(escaped, unicodeEscape);
}
