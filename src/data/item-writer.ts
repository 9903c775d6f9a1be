/** A new item of a list, written as its neighbours are. */

import { commonest, isRecord, unique } from "../collections.ts";
import { isAscii } from "../text/fold.ts";
import { lineEnding } from "../text/lines.ts";
import { columnOf, type DataFile, indentAt, type Member } from "./node.ts";
import { type Frame, indentUnit } from "./sequence-span.ts";
import { needsQuotes, UNPRINTABLE, unicodeEscape } from "./yaml-schema.ts";

type Writer = (value: unknown) => string;

// Text that starts with a letter and has none of YAML's special characters, other than "," and ":".
const PLAIN_TEXT = /^\p{L}[\p{L}\p{M}\d ._'’()+/@:,-]*$/iu;

export function writerFor(file: DataFile, frame: Frame): Writer {
  const models = frame.members.filter(({ node }) => isRecord(node.value) && node.members[0]);
  const write = (file.syntax === "yaml" ? yamlWriter : jsonWriter)(file, frame, models);
  const rank = keyOrder(models);
  return (value) =>
    write(isRecord(value) ? Object.fromEntries(rank(Object.entries(value))) : value);
}

function keyOrder(models: readonly Member[]): (pairs: [string, unknown][]) => [string, unknown][] {
  const orders = models.map(({ node }) => node.members.map(({ key }) => String(key)));
  const isSorted = (keys: string[]): boolean => keys.join() === keys.toSorted().join();
  if (orders.some(({ length }) => length > 2) && orders.every(isSorted))
    return (pairs) => pairs.toSorted(([a], [b]) => (a < b ? -1 : 1));
  const usual = commonest(orders.map((keys) => keys.join("\n")))?.split("\n") ?? [];
  const known = unique([...usual, ...orders.flat()]);
  const place = (key: string): number => (known.includes(key) ? known.indexOf(key) : known.length);
  return (pairs) => pairs.toSorted(([a], [b]) => place(a) - place(b));
}

function jsonWriter(file: DataFile, frame: Frame, models: readonly Member[]): Writer {
  const { text } = file;
  const eol = lineEnding(text);
  const model = models.at(-1)?.node;
  const sample = model ? text.slice(model.start, model.end) : "";
  const isSpread = /[\r\n]/.test(model ? sample : frame.gap);
  const outer = model ? indentAt(text, model.end - 1) : frame.gap.replace(/[,\r\n]/g, "");
  const inner = model ? indentAt(text, model.members[0]?.start ?? 0).slice(outer.length) : "";
  const unit = inner || indentUnit(text);
  const colon = /"([ \t]*:[ \t]*)/.exec(sample || text)?.[1] ?? ": ";
  const comma = colon === ":" ? "," : ", ";
  const pad = (model ? sample.startsWith("{ ") : colon !== ":") ? " " : "";
  // Prettier keeps short lists on one line.
  const hasShortLists = models.some(({ node }) =>
    node.members.some((it) => /^\[ ?"/.test(text.slice(it.node.start, it.node.end))),
  );
  const quote = quoter(file);

  function write(value: unknown, indent: string): string {
    if (typeof value === "string") return quote(value);
    if (typeof value !== "object" || value === null) return String(value);
    const isList = Array.isArray(value);
    const parts = Object.entries(value).map(
      ([key, own]) => (isList ? "" : quote(key) + colon) + write(own, indent + unit),
    );
    const [open, close] = isList ? "[]" : "{}";
    const edge = isList ? "" : pad;
    if (!isSpread || (isList && (hasShortLists || parts.length === 0)))
      return open + edge + parts.join(comma) + edge + close;
    const lead = eol + indent + unit;
    return open + lead + parts.join(`,${lead}`) + eol + indent + close;
  }
  return (value) => write(value, outer);
}

function yamlWriter(file: DataFile, frame: Frame, models: readonly Member[]): Writer {
  const { text } = file;
  const quote = quoter(file);
  const fields = models.flatMap(({ node }) => node.members);
  const signOf = (members: readonly Member[]): string | undefined =>
    commonest(
      members
        .filter(({ node }) => typeof node.value === "string" && node.style === "scalar")
        .map(({ node }) => /["']/.exec(text.charAt(node.start))?.[0] ?? ""),
    );
  const signs = new Map(
    unique(fields.map(({ key }) => key)).map((key) => [
      key,
      signOf(fields.filter((it) => it.key === key)),
    ]),
  );
  const usualSign = signOf([...fields, ...frame.members]);

  function inline(value: unknown, key: string, isInFlow: boolean): string {
    if (Array.isArray(value)) return `[${value.map((it) => inline(it, key, true)).join(", ")}]`;
    if (isRecord(value)) return `{ ${pairsOf(value, true).join(", ")} }`;
    if (typeof value !== "string") return String(value);
    const quoted = quote(value);
    const sign = signs.get(key) ?? usualSign;
    if (quoted.includes("\\u") || /[\b\f\r\n]/.test(value) || sign === '"') return quoted;
    if (sign === "'") return `'${value.replaceAll("'", "''")}'`;
    const isPlain = PLAIN_TEXT.test(value) && !(isInFlow ? /[,:]| $/ : /: |[: ]$/).test(value);
    return isPlain && !needsQuotes(value) ? value : quoted;
  }
  const pairsOf = (record: object, isInFlow: boolean): string[] =>
    Object.entries(record).map(([key, own]) => `${key}: ${inline(own, key, isInFlow)}`);
  if (!frame.isBlock) return (value) => inline(value, "", true);

  const model = models.at(-1);
  const dashColumn = frame.gap.replace(/[\r\n]/g, "").length;
  const firstKey = model?.node.style === "block" ? model.node.members[0]?.start : undefined;
  const column = firstKey === undefined ? dashColumn + 2 : columnOf(text, firstKey);
  const own = model ? text.slice(model.start, firstKey ?? model.start) : "";
  const dash = /^-\s+$/.test(own) ? own : "-".padEnd(Math.max(2, column - dashColumn));
  const lead = lineEnding(text) + " ".repeat(dash === own ? column : dashColumn + dash.length);
  return (value) =>
    isRecord(value) && model?.node.style !== "flow"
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
