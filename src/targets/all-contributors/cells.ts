/** One person's cell: a picture and a name, then a link for each kind of contribution. */

import { accountOfPicture } from "../../forge/links.ts";
import { textIn } from "../../people/fields.ts";
import { escapeHtml, MARKDOWN } from "../../render/escape.ts";
import type { KeyedRecord } from "../../syntax/merge.ts";
import { unescaped } from "../document/entry-text.ts";
import type { Fields } from "../records/file-kind.ts";
import type { KindLink, TableOptions } from "./options.ts";

export interface Cell extends KeyedRecord {
  value: CellParts;
  name: string;
  login: string;
  picture: string;
}

export interface CellParts {
  head: string;
  links: string[];
  tail: string;
}

export interface CellStyle {
  options: TableOptions;
  isMarkdown: boolean;
  /** Whether the file is encoded in Windows-1252. */
  isLegacy: boolean;
  /** An existing cell, whose HTML attributes a new cell copies. */
  model: string | undefined;
}

const LOGIN = /(?:author=|author%3A|reviewed-by%3A|username=|usernames\[\]=|["(]#\w+-)([\w.-]+)/;

export function parseCell(text: string): Cell {
  const nameEnd = text.indexOf("</sub>");
  const lineBreak = /<br ?\/?>/.exec(text.slice(nameEnd));
  const tail = text.endsWith("</td>") ? "</td>" : "";
  const start = lineBreak
    ? nameEnd + lineBreak.index + lineBreak[0].length
    : -tail.length || Infinity;
  const rest = text.slice(start, text.length - tail.length);
  const links = rest.split(/ (?=<a |\[)/).filter(Boolean);
  const name = unescaped(text.slice(text.indexOf("<sub>"), nameEnd).replace(/<\/?(?:sub|b)>/g, ""));
  const login = LOGIN.exec(rest)?.[1]?.toLowerCase() ?? "";
  const pictureUrl = / src="([^"]*)"/.exec(text)?.[1] ?? "";
  const picture = pictureKey(pictureUrl);
  const value = { head: text.slice(0, start), links, tail };
  const key = accountOfPicture(pictureUrl)?.id ? picture : login || name;
  return { raw: text, key, value, name, login, picture };
}

export function printCell({ head, links, tail }: CellParts): string {
  return head + links.join(" ") + tail;
}

/** A key that is equal for all URLs of one account's picture, or all sizes of another picture. */
export function pictureKey(url: unknown): string {
  const text = String(url ?? "");
  const account = accountOfPicture(text);
  return account?.id ? `${account.host} ${account.id}` : text.replace(/\?.*/, "");
}

export function displayName({ name, login }: Fields): string {
  return String(name || login || "");
}

/** A new cell with the person's picture and name, but no links for contributions yet. */
export function emptyCell(fields: Fields, style: CellStyle): CellParts {
  const { options, isMarkdown, model } = style;
  const name = escaped(displayName(fields), style, isMarkdown ? /[|"<[\]]/g : /[|"<]/g);
  const usual = `<img src="?s=" width="${options.imageSize}px;" alt="name"/>`;
  const image = (/<img [^<>]*>/.exec(model ?? "")?.[0] ?? usual)
    .replace(/ src="([^"]*)"/, (_all, old: string) => {
      const size = /\?s=\d*$/.test(old) ? `?s=${options.imageSize}` : "";
      return ` src="${escaped(String(fields.avatar_url ?? ""), style)}${size}"`;
    })
    .replace(/ alt="[^"]+"/, () => ` alt="${name}"`);
  const isPlain = model?.includes("<sub><b>") === false;
  const person = `${image}<br /><sub>${isPlain ? name : `<b>${name}</b>`}</sub>`;
  const profile = escaped(textIn(fields.profile) && String(fields.profile), style);
  const linked = isMarkdown ? `[${person}](${profile})` : `<a href="${profile}">${person}</a>`;
  const width = Math.floor(10_000 / options.perLine) / 100;
  const td = /^<td[^<>]*>/.exec(model ?? `<td align="center" valign="top" width="${width}%">`);
  const head = `${td?.[0] ?? ""}${profile ? linked : person}<br />`;
  return { head, links: [], tail: td ? "</td>" : "" };
}

export function printLink(link: KindLink, style: CellStyle): string {
  const [url, title] = [escaped(link.url, style), escaped(link.title, style)];
  const symbol = escapeHtml(link.symbol, { ...MARKDOWN, legacy: style.isLegacy }, /\0/g);
  return style.isMarkdown
    ? `[${symbol}](${url} "${title}")`
    : `<a href="${url}" title="${title}">${symbol}</a>`;
}

/** Escapes as little as is safe, so that the bytes are those that all-contributors-cli writes. */
function escaped(text: string, { isLegacy }: CellStyle, special = /["<]/g): string {
  return escapeHtml(text.replace(/[\r\n]+/g, " "), { ...MARKDOWN, legacy: isLegacy }, special);
}
