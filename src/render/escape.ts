import { safeUrl } from "../text/clean.ts";
import { fitsWindows1252 } from "../text/encoding.ts";

/** The kind of file that text is written into. */
export interface Dialect {
  /** Plain text, which is neither Markdown nor reStructuredText, is never escaped. */
  markdown: boolean;
  mdx: boolean;
  rst: boolean;
  /** Windows-1252, where other characters become references. */
  legacy: boolean;
}

export const PLAIN: Dialect = { markdown: false, mdx: false, rst: false, legacy: false };
export const MARKDOWN: Dialect = { ...PLAIN, markdown: true };

/** Where in a line of Markdown text stands. */
export interface Spot {
  /** Where it could open a heading, list or quote. */
  lineStart?: boolean;
  /** Where `#` at the end would be dropped. */
  heading?: boolean;
  cell?: boolean;
  linkText?: boolean;
  /** The text is an address or URL, and may become a link. */
  linkable?: boolean;
}

const HARMLESS = /^[A-Za-z][A-Za-z\d ,'()-]*$/;
// GitHub makes links of these even through backslashes. Only code is safe from it.
const AUTOLINKED = /www\.|(?:https?|ftp):\/\/|(?:mailto|xmpp):|[\w.+-]@[\w-]+\.[\w-]/i;
const SPECIAL = /[\\`*~[]|_+|<(?! )|&(?=#?\w+;)/g;
const ALPHANUMERIC = /[\p{L}\p{N}]/u;
const EMAIL =
  /^[\w.!#$%&'*+/=?^{}~-]+@[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)*$/i;

/** Text that reads as itself in Markdown prose, with no more escapes than it needs. */
export function escapeText(text: string, dialect: Dialect, spot: Spot = {}): string {
  if (HARMLESS.test(text)) return text;
  if (spot.linkText || spot.linkable || !AUTOLINKED.test(text))
    return escapeProse(text, dialect, spot);
  return text
    .split(" ")
    .map((word, at) =>
      AUTOLINKED.test(word)
        ? codeSpan(word, spot)
        : escapeProse(word, dialect, { ...spot, lineStart: spot.lineStart && at === 0 }, text),
    )
    .join(" ");
}

export function codeSpan(text: string, spot: Spot = {}): string {
  if (!/[`|]/.test(text)) return text && `\`${text}\``;
  const runs = new Set(text.match(/`+/g));
  let fence = "`";
  while (runs.has(fence)) fence += "`";
  const pad = /^`|`$/.test(text) ? " " : "";
  // In a table, a backslash before the pipe would take the pipe's own escape.
  const code = spot.cell
    ? text.replace(/(\\*)\|/g, (_all, slashes) => `${slashes}${slashes.length % 2 ? "\\" : ""}\\|`)
    : text;
  return fence + pad + code + pad + fence;
}

/** For the text and attributes of HTML, where a backslash escapes nothing. */
export function escapeHtml(text: string, dialect: Dialect, special = /[&<>"]/g): string {
  const escaped = text.replace(special, reference);
  return inEncoding(dialect.mdx ? escaped.replace(/[{}*_`[\\~]/g, reference) : escaped, dialect);
}

/** A URL that cannot end the link or the attribute that it stands in. */
export function escapeUrl(url: string): string {
  return url.replace(/[^!#-&*-;=?-[\]-_a-z~]+/g, percentEncode).replace(/&(?=#?\w+;)/g, "&amp;");
}

/** Text as one part of a URL: it can add no scheme, host or path of its own. */
export function escapeUrlPart(text: string): string {
  return text.replace(/[^\w.@+~-]+/g, percentEncode);
}

/** What to write for `<text>`: a link if it is an address or URL, else the text in brackets. */
export function angleLink(text: string, dialect: Dialect, spot: Spot = {}): string {
  const url = EMAIL.test(text) ? `mailto:${text}` : safeUrl(text);
  if (!url) return `\\<${escapeText(text, dialect, spot)}>`;
  // MDX reads every <...> as a tag.
  if (!dialect.mdx && (EMAIL.test(text) || escapeUrl(text) === text)) return `<${text}>`;
  return `[${escapeText(text, dialect, { cell: spot.cell, linkText: true })}](${escapeUrl(url)})`;
}

function escapeProse(text: string, dialect: Dialect, spot: Spot, whole = text): string {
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
  if (spot.linkText) escaped = escaped.replaceAll("]", "\\]");
  if (spot.cell) escaped = escaped.replaceAll("|", "\\|");
  if (spot.heading) escaped = escaped.replace(/#$/, "\\#");
  if (dialect.mdx) escaped = escaped.replace(/[{}]|<(?= )/g, "\\$&");
  if (spot.lineStart) {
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
