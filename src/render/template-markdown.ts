import { safeUrl } from "../util/text/clean.ts";
import {
  angleLink,
  codeSpan,
  type Dialect,
  escapeHtml,
  escapeText,
  escapeUrl,
  escapeUrlPart,
  type Position,
} from "./escape.ts";
import { type Field, NUMBER_FIELDS, type Segment } from "./template-parse.ts";

/** Gives the text of a field for one person. */
export type FieldValues = (field: Field) => string;
export type EntryWriter = (values: FieldValues) => string;
export type Escaper = (text: string) => string;

/** Stands for a field while the markup around it is examined. No markup gives it a meaning. */
export const FIELD = "\0";
const PIECE = /(`+)(?!`)([^\n]*?[^`\n])\1(?!`)|`+|<\0>|\0|\\[^\0]|[^`<\0\\]+|[<\\]/g;
const LINE_START = /^(?:[ \t>]|[-*+][ \t]|[\d\0]+[.)][ \t])*$/;
const LINKABLE = new Set(["email", "profile", "url", "avatar"]);
// Markdown still applies in HTML inside a paragraph. Character references are safe in both.
const HTML_SPECIAL = /[&<>"'*_`[\]\\~|$@]|:(?=\/)|(?<=www)\./gi;
// A complete tag, or a complete title of a link. Markdown reads an unclosed one as prose.
const CLOSED =
  /(?<!\\)<[a-z][a-z\d-]*(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'=<>`]+))?)*\s*\/?>|(?<=\[[^\n]{0,500})(?<!\\)\]\([^\s()]+\s+(?:"[^"]*"|'[^']*')\s*\)/gi;
const CONTEXT_LENGTH = 500;

/** Writes a template as Markdown, each field escaped for the place where it stands. */
export function markdownWriter(parts: readonly Segment[], dialect: Dialect): EntryWriter {
  const fields = parts.filter((part) => typeof part !== "string");
  const source = parts
    .map((part) => (typeof part === "string" ? part.replaceAll(FIELD, "") : FIELD))
    .join("");
  const closed = [...source.matchAll(CLOSED)];
  const writers: EntryWriter[] = [];
  let next = 0;
  const pieces = [...source.matchAll(PIECE)];
  const hasCode = pieces.some(({ 2: code }) => code?.includes(FIELD));
  for (const { 0: piece, 2: code, index } of pieces) {
    if (!piece.includes(FIELD)) {
      // A lone backtick could pair with a backtick in a name, and code spans allow no escapes.
      const literal = hasCode && /^`+$/.test(piece) ? piece.replaceAll("`", "\\`") : piece;
      writers.push(() => literal);
      continue;
    }
    const context = source.slice(Math.max(0, index - CONTEXT_LENGTH), index);
    const line = context.slice(context.lastIndexOf("\n") + 1);
    const cell = line.trimStart().startsWith("|");
    if (code === undefined) {
      const field = fields[next++] as Field;
      const isClosed = closed.some((it) => it.index < index && index < it.index + it[0].length);
      const write: Escaper =
        piece === FIELD
          ? escaperAfter(line, field, isClosed, dialect)
          : (text) => angleLink(text, dialect, { cell, linkText: isInLinkText(line) });
      writers.push((values) => write(values(field)));
    } else {
      const inner = code
        .split(FIELD)
        .flatMap((text, at) => (at ? [fields[next++] as Field, text] : [text]));
      const write = plainWriter(inner);
      writers.push((values) => codeSpan(write(values), { cell }));
    }
  }
  return (values) => writers.reduce((text, write) => text + write(values), "");
}

export function plainWriter(parts: readonly Segment[]): EntryWriter {
  return (values) => {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : values(part);
    return text;
  };
}

/** Whether `before` has an unclosed "[", which a "]" in a name would close. */
function isInLinkText(before: string): boolean {
  let depth = 0;
  for (const [token] of before.matchAll(/\\.|[[\]]/g))
    depth = Math.max(0, depth + Number(token === "[") - Number(token === "]"));
  return depth > 0;
}

/** Chooses how to escape a field, given the `line` up to that field. */
function escaperAfter(line: string, field: Field, isClosed: boolean, dialect: Dialect): Escaper {
  const inUrl = /(?:\]\(<?|\]:\s*|\b(?:href|src)=["']?|<(?=\w+:))([^\s"'>)]*)$/i.exec(line);
  if (inUrl) {
    return (text) => {
      const url = inUrl[1] === "" && safeUrl(text);
      return url ? escapeUrl(url) : escapeUrlPart(text);
    };
  }
  if (/<[a-z\0][^>]*$|<$|\]\([^)]*$/i.test(line)) {
    // Outside quotes, a space would start another attribute.
    const quoted = /["'][^"'=]*$/.test(line) && (line.match(/["']/g) ?? []).length % 2 === 1;
    const inQuotes = isClosed ? /[&<>"'|\\]/g : HTML_SPECIAL;
    return (text) => escapeHtml(text, dialect, quoted ? inQuotes : /[^\d]/gu);
  }
  const isInHtmlBlock = /^\s*<\/?[a-z][\w-]*[\s/>]/i.test(line);
  if (isInHtmlBlock) return (text) => escapeHtml(text, dialect, HTML_SPECIAL);
  if (field.names.every((name) => NUMBER_FIELDS.includes(name))) return (text) => text;
  const where: Position = {
    lineStart: LINE_START.test(line),
    heading: /^\s*#+\s/.test(line),
    cell: line.trimStart().startsWith("|"),
    linkText: isInLinkText(line),
    linkable: field.names.every((name) => LINKABLE.has(name)),
  };
  return (text) => escapeText(text, dialect, where);
}
