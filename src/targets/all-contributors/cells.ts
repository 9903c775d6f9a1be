/** One person's cell: a picture and a name, then a link for each kind of contribution. */

import { accountOfPicture } from "../../forge/links.ts";
import { textIn } from "../../people/fields.ts";
import { escapeHtml, MARKDOWN } from "../../render/escape.ts";
import { distinctKeys, type KeyedRecord } from "../../syntax/merge.ts";
import { unescaped } from "../document/entry-text.ts";
import type { Fields } from "../records/file-kind.ts";
import type { Link, TableOptions } from "./options.ts";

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

export interface Look {
  options: TableOptions;
  isMarkdown: boolean;
  /** The file is in Windows-1252. */
  isLegacy: boolean;
  /** The cell to copy the attributes of. */
  model: string | undefined;
}

const LOGIN = /(?:author=|author%3A|reviewed-by%3A|username=|usernames\[\]=|["(]#\w+-)([\w.-]+)/;

export function parseCells(texts: readonly string[]): Cell[] {
  const cells = texts.map(parseCell);
  const keys = distinctKeys(cells.map(({ key }) => key));
  return cells.map((cell, at) => ({ ...cell, key: keys[at] ?? "" }));
}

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

/** The same for every URL of one account's picture, and for any other picture in every size. */
export function pictureKey(url: unknown): string {
  const text = String(url ?? "");
  const account = accountOfPicture(text);
  return account?.id ? `${account.host} ${account.id}` : text.replace(/\?.*/, "");
}

export function displayName({ name, login }: Fields): string {
  return String(name || login || "");
}

/** All of a new cell but its links. */
export function emptyCell(fields: Fields, look: Look): CellParts {
  const { options, isMarkdown, model } = look;
  const name = escaped(displayName(fields), look, isMarkdown ? /[|"<[\]]/g : /[|"<]/g);
  const usual = `<img src="?s=" width="${options.imageSize}px;" alt="name"/>`;
  const image = (/<img [^<>]*>/.exec(model ?? "")?.[0] ?? usual)
    .replace(/ src="([^"]*)"/, (_all, old: string) => {
      const size = /\?s=\d*$/.test(old) ? `?s=${options.imageSize}` : "";
      return ` src="${escaped(String(fields.avatar_url ?? ""), look)}${size}"`;
    })
    .replace(/ alt="[^"]+"/, () => ` alt="${name}"`);
  const isPlain = model?.includes("<sub><b>") === false;
  const person = `${image}<br /><sub>${isPlain ? name : `<b>${name}</b>`}</sub>`;
  const profile = escaped(textIn(fields.profile) && String(fields.profile), look);
  const linked = isMarkdown ? `[${person}](${profile})` : `<a href="${profile}">${person}</a>`;
  const width = Math.floor(10_000 / options.perLine) / 100;
  const td = /^<td[^<>]*>/.exec(model ?? `<td align="center" valign="top" width="${width}%">`);
  const head = `${td?.[0] ?? ""}${profile ? linked : person}<br />`;
  return { head, links: [], tail: td ? "</td>" : "" };
}

export function printLink(link: Link, look: Look): string {
  const [url, title] = [escaped(link.url, look), escaped(link.title, look)];
  const symbol = escapeHtml(link.symbol, { ...MARKDOWN, legacy: look.isLegacy }, /\0/g);
  return look.isMarkdown
    ? `[${symbol}](${url} "${title}")`
    : `<a href="${url}" title="${title}">${symbol}</a>`;
}

/** No more than it takes, so that the original writes the same bytes. */
function escaped(text: string, { isLegacy }: Look, special = /["<]/g): string {
  return escapeHtml(text.replace(/[\r\n]+/g, " "), { ...MARKDOWN, legacy: isLegacy }, special);
}
