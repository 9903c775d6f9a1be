import { getOrCreate } from "../util/collections.ts";
import { safeUrl } from "../util/text/clean.ts";
import { escapeUrlPart } from "./escape.ts";
import { type EntryWriter, type Escaper, FIELD, plainWriter } from "./template-markdown.ts";
import { type Field, NUMBER_FIELDS, type Segment } from "./template-parse.ts";

const NEEDS_NO_ESCAPE = /^[A-Za-z][A-Za-z\d ,'()-]*[A-Za-z]$/;
const LINE_START = /^(?:[ \t]|[-*+][ \t]|[\d\0#]+[.)][ \t])*$/;
// At the start of a paragraph, this would open a list, a field, a comment, an option or a rule.
const OPENS_BLOCK =
  /^(?:(?:\d+|[a-z]|[ivxlcdm]+|#)[.)](?: |$)|\((?:\d+|[a-z]|[ivxlcdm]+|#)\)(?: |$)|[!#-'+-/:-?^{}~•‣⁃]|(["()@[\]])\1*$)/i;
const LINK = /`([^`<\n]{1,999}) <([^<>\n]{1,2000})>`_(?!_)/g;

/** Writes a template as reStructuredText, each field escaped for the place where it stands. */
export function rstWriter(parts: readonly Segment[]): EntryWriter {
  const escapers = new Map<Field, Escaper>();
  let line = "";
  for (const part of parts) {
    if (typeof part !== "string") escapers.set(part, escaperAfter(line, part));
    line = (line + (typeof part === "string" ? part : FIELD)).replace(/^.*\n/s, "");
  }
  const write = plainWriter(parts);
  return (values) => write((field) => escapers.get(field)?.(values(field)) ?? "");
}

/** Makes a link anonymous if an earlier one has its text and another target, or docutils warns. */
export function withDistinctLinks(old: string, entries: readonly string[]): string[] {
  const targets = new Map<string, string>();
  const isFirst = (text: string, url: string): boolean =>
    getOrCreate(targets, text.toLowerCase(), () => url) === url;
  if (!entries.some((entry) => entry.includes("`_"))) return [...entries];
  for (const [, text = "", url = ""] of old.matchAll(LINK)) isFirst(text, url);
  return entries.map((entry) =>
    entry.replace(LINK, (link, text, url) => (isFirst(text, url) ? link : `${link}_`)),
  );
}

function escaperAfter(line: string, field: Field): Escaper {
  if (field.names.every((name) => NUMBER_FIELDS.includes(name))) return (text) => text;
  // An inline literal allows no escapes, so a backtick, which could end the literal, is replaced.
  if (line.split("``").length % 2 === 0) return (text) => text.replaceAll("`", "'");
  const isQuoted = line.replaceAll("``", "").split("`").length % 2 === 0;
  const [, target] = isQuoted ? (/ <([^<>`]*)$/.exec(line) ?? []) : [];
  if (target !== undefined) {
    return (text) =>
      ((target === "" && safeUrl(text)) || escapeUrlPart(text))
        .replace(/[<>`\\]/g, encodeURIComponent)
        .replace(/_$/, "\\_");
  }
  if (isQuoted) return (text) => text.replace(/[\\`<]/g, "\\$&");
  return (text) => escapeProse(text, LINE_START.test(line));
}

function escapeProse(text: string, isAtLineStart: boolean): string {
  if (NEEDS_NO_ESCAPE.test(text) && !text.includes(")")) return text;
  const escaped = text.replace(/[\\*`|]|_(?![a-z\d@])|^_|(?<=:):$/gi, "\\$&");
  return isAtLineStart && OPENS_BLOCK.test(escaped) ? `\\${escaped}` : escaped;
}
