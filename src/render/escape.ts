import { safeUrl } from "../util/text/clean.ts";
import { fitsWindows1252 } from "../util/text/encoding.ts";

/** The kind of file that text is written into. */
export interface Dialect {
  /** Plain text, which is neither Markdown nor reStructuredText, is never escaped. */
  markdown: boolean;
  mdx: boolean;
  rst: boolean;
  /** The file is in Windows-1252, so other characters are written as character references. */
  legacy: boolean;
}

export const PLAIN: Dialect = { markdown: false, mdx: false, rst: false, legacy: false };
export const MARKDOWN: Dialect = { ...PLAIN, markdown: true };

/** The place of a text within a line of Markdown, which decides what must be escaped. */
export interface Position {
  /** At the start of a line, the text could open a heading, a list or a quote. */
  lineStart?: boolean;
  /** In a heading, a `#` at the end of the text would be dropped. */
  heading?: boolean;
  cell?: boolean;
  linkText?: boolean;
  /** The text is an address or URL, and may become a link. */
  linkable?: boolean;
}

const NEEDS_NO_ESCAPE = /^[A-Za-z][A-Za-z\d ,'()-]*$/;
// GitHub turns such text into links even if it is escaped. Only a code span prevents that.
const AUTOLINKED = /www\.|(?:https?|ftp):\/\/|(?:mailto|xmpp):|[\w.+-]@[\w-]+\.[\w-]/i;
const SPECIAL = /[\\`*~[]|_+|<(?! )|&(?=#?\w+;)/g;
const ALPHANUMERIC = /[\p{L}\p{N}]/u;
const EMAIL =
  /^[\w.!#$%&'*+/=?^{}~-]+@[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)*$/i;

/** Escapes text so that Markdown shows it unchanged, with as few escapes as possible. */
export function escapeText(text: string, dialect: Dialect, where: Position = {}): string {
  if (NEEDS_NO_ESCAPE.test(text)) return text;
  if (where.linkText || where.linkable || !AUTOLINKED.test(text))
    return escapeProse(text, dialect, where);
  return text
    .split(" ")
    .map((word, at) =>
      AUTOLINKED.test(word)
        ? codeSpan(word, where)
        : escapeProse(word, dialect, { ...where, lineStart: where.lineStart && at === 0 }, text),
    )
    .join(" ");
}

export function codeSpan(text: string, where: Position = {}): string {
  if (!/[`|]/.test(text)) return text && `\`${text}\``;
  const runs = new Set(text.match(/`+/g));
  let fence = "`";
  while (runs.has(fence)) fence += "`";
  const pad = /^`|`$/.test(text) ? " " : "";
  // In a table, a backslash in front of a pipe would cancel the escape that the pipe needs.
  const code = where.cell
    ? text.replace(/(\\*)\|/g, (_all, slashes) => `${slashes}${slashes.length % 2 ? "\\" : ""}\\|`)
    : text;
  return fence + pad + code + pad + fence;
}

/** Escapes the text or an attribute of HTML, where a backslash escapes nothing. */
export function escapeHtml(text: string, dialect: Dialect, special = /[&<>"]/g): string {
  const escaped = text.replace(special, reference);
  return inEncoding(dialect.mdx ? escaped.replace(/[{}*_`[\\~]/g, reference) : escaped, dialect);
}

/** Escapes a URL so that it cannot end the link or the attribute around it. */
export function escapeUrl(url: string): string {
  return url.replace(/[^!#-&*-;=?-[\]-_a-z~]+/g, percentEncode).replace(/&(?=#?\w+;)/g, "&amp;");
}

/** Escapes text for use inside a URL, so that the text cannot add a scheme, a host or a path. */
export function escapeUrlPart(text: string): string {
  return text.replace(/[^\w.@+~-]+/g, percentEncode);
}

/** Writes `<text>` as a link if the text is an address or a URL, else as text in angle brackets. */
export function angleLink(text: string, dialect: Dialect, where: Position = {}): string {
  const url = EMAIL.test(text) ? `mailto:${text}` : safeUrl(text);
  if (!url) return `\\<${escapeText(text, dialect, where)}>`;
  // MDX reads every <...> as a tag.
  if (!dialect.mdx && (EMAIL.test(text) || escapeUrl(text) === text)) return `<${text}>`;
  return `[${escapeText(text, dialect, { cell: where.cell, linkText: true })}](${escapeUrl(url)})`;
}

function escapeProse(text: string, dialect: Dialect, where: Position, whole = text): string {
  let escaped = text.replace(SPECIAL, (found, at: number) => {
    const [before, after] = [text[at - 1] ?? "", text[at + found.length] ?? ""];
    const inWord = found === "_" && ALPHANUMERIC.test(before) && ALPHANUMERIC.test(after);
    // Next to a character reference, an underscore is no longer inside a word.
    const safe = inWord && (!dialect.legacy || [before, after].every(fitsWindows1252));
    // Prettier miscounts the backslashes before an underscore.
    if (found === "\\" && after === "_") return reference(found);
    return safe ? found : found.replace(/./g, "\\$&");
  });
  if (whole.indexOf("$") !== whole.lastIndexOf("$")) escaped = escaped.replaceAll("$", "\\$");
  if (where.linkText) escaped = escaped.replaceAll("]", "\\]");
  if (where.cell) escaped = escaped.replaceAll("|", "\\|");
  if (where.heading) escaped = escaped.replace(/#$/, "\\#");
  if (dialect.mdx) escaped = escaped.replace(/[{}]|<(?= )/g, "\\$&");
  if (where.lineStart) {
    escaped = escaped
      .replace(/^(?:>|#+(?= |$)|\+(?= |$)|[-=:|][-=:| ]*$|-(?= ))/, "\\$&")
      .replace(/^(\d{1,9})([.)])(?= |$)/, "$1\\$2");
  }
  return inEncoding(escaped, dialect);
}

function inEncoding(text: string, dialect: Dialect): string {
  if (!dialect.legacy) return text;
  return text.replace(/[\u0080-\u{10ffff}]/gu, (char) =>
    fitsWindows1252(char) ? char : reference(char),
  );
}

function reference(char: string): string {
  const named = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" }[char];
  return named ?? `&#${char.codePointAt(0)};`;
}

function percentEncode(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}
