import { safeUrl } from "../text/clean.ts";
import {
  angleLink,
  codeSpan,
  type Dialect,
  escapeHtml,
  escapeText,
  escapeUrl,
  escapeUrlPart,
  type Spot,
} from "./escape.ts";
import type { Field, Part } from "./template-parse.ts";

/** Gives the text of a field for one person. */
export type Values = (field: Field) => string;
export type Writer = (values: Values) => string;

// Fields are looked at as this character, which has no meaning in Markdown.
const FIELD = "\0";
const PIECE = /(`+)(?!`)([^\n]*?[^`\n])\1(?!`)|`+|<\0>|\0|\\[^\0]|[^`<\0\\]+|[<\\]/g;
const LINE_START = /^(?:[ \t>]|[-*+][ \t]|[\d\0]+[.)][ \t])*$/;
const LINKABLE = new Set(["email", "profile", "url", "avatar"]);
// In HTML inside a paragraph, Markdown still applies, and references are safe in both.
const HTML_SPECIAL = /[&<>"'*_`[\]\\~|$@]|:(?=\/)|(?<=www)\./gi;
const CONTEXT_LENGTH = 500;

/** Writes a template as Markdown, each field escaped for the place where it stands. */
export function markdownWriter(parts: readonly Part[], dialect: Dialect): Writer {
  const fields = parts.filter((part) => typeof part !== "string");
  const source = parts
    .map((part) => (typeof part === "string" ? part.replaceAll(FIELD, "") : FIELD))
    .join("");
  const writers: Writer[] = [];
  let next = 0;
  for (const { 0: piece, 2: code, index } of source.matchAll(PIECE)) {
    if (!piece.includes(FIELD)) {
      writers.push(() => piece);
      continue;
    }
    const context = source.slice(Math.max(0, index - CONTEXT_LENGTH), index);
    const line = context.slice(context.lastIndexOf("\n") + 1);
    const cell = line.trimStart().startsWith("|");
    if (code === undefined) {
      const field = fields[next++] as Field;
      const write = piece === FIELD ? escaperAfter(line, field, dialect) : undefined;
      writers.push((values) =>
        write ? write(values(field)) : angleLink(values(field), dialect, { cell }),
      );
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

export function plainWriter(parts: readonly Part[]): Writer {
  return (values) => {
    let text = "";
    for (const part of parts) text += typeof part === "string" ? part : values(part);
    return text;
  };
}

/** How to escape a field that follows `line`. */
function escaperAfter(line: string, field: Field, dialect: Dialect): (text: string) => string {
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
    return (text) => escapeHtml(text, dialect, quoted ? /[&<>"'|\\]/g : /[^\d]/gu);
  }
  if (/^\s*<\/?[a-z][\w-]*[\s/>]/i.test(line)) {
    return (text) => escapeHtml(text, dialect, HTML_SPECIAL);
  }
  const spot: Spot = {
    lineStart: LINE_START.test(line),
    heading: /^\s*#+\s/.test(line),
    cell: line.trimStart().startsWith("|"),
    linkText: line.lastIndexOf("[") > line.lastIndexOf("]"),
  };
  const linkable = { ...spot, linkable: true };
  const isLinkable = field.names.every((name) => LINKABLE.has(name));
  const isNumber = field.names.every((name) => ["index", "commits", "date"].includes(name));
  return (text) => (isNumber ? text : escapeText(text, dialect, isLinkable ? linkable : spot));
}
