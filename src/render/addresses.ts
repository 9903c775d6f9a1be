/** Applies the `disguise` setting to any text of an entry, as even a name may be an address. */

import type { ListSettings } from "../config/schema/list.ts";
import { disguiseAddress } from "../util/text/disguise.ts";
import type { CellContent } from "./columns.ts";

export type Disguise = ListSettings["disguise"];

// Git accepts any text as a name or an address, so in these fields every word with "@" counts.
const IDENTITY_FIELDS = ["name", "reversed", "email"];
// A comma or a semicolon ends such a word only if another address follows.
const IN_IDENTITY = /[^\s<(]+?@[^\s>)]+?(?=[,;][^\s>),;@<(]+@[^\s>)]|[\s>)]|$)/g;
// The rest of a URL is matched as one word, so that no comma or bracket in it starts an address.
const WORD_WITH_AT = /:\/\/\S+|(?<![^\s<(,;])[^\s<(,;@]*@[^\s>),;]+/g;
// Other fields may hold a handle, as in "@ann@example.org", or a URL, as in "https://host/@ann".
const HANDLE_OR_URL = /^@|:\/\//;

/** Disguises the addresses in the text of `field`, which is a template's field or a column. */
export function disguiseText(text: string, field: string, disguise: Disguise): string {
  if (!disguise || !text.includes("@")) return text;
  const hide = (word: string): string => disguiseAddress(word, disguise);
  if (IDENTITY_FIELDS.includes(field)) return text.replace(IN_IDENTITY, hide);
  return text.replace(WORD_WITH_AT, (word) => (HANDLE_OR_URL.test(word) ? word : hide(word)));
}

/** A mailto: link cannot work in disguise, so under `disguise` it is left out. */
export function revealsAddress(url: string, disguise: Disguise): boolean {
  return Boolean(disguise) && /^\s*mailto:/i.test(url);
}

/** Disguises the content of a table cell, whichever formatter made it. */
export function disguiseCell(cell: CellContent, key: string, disguise: Disguise): CellContent {
  if (!disguise) return cell;
  return cell.flatMap((node) => {
    if ("value" in node) return { ...node, value: disguiseText(String(node.value), key, disguise) };
    if (node.type === "image") return { ...node, alt: disguiseText(node.alt ?? "", key, disguise) };
    if (!("children" in node)) return node;
    const children = disguiseCell(node.children, key, disguise);
    if (!("url" in node && revealsAddress(node.url, disguise))) return { ...node, children };
    // A link whose text is its own address is disguised as a whole, even if it has spaces.
    const [label] = node.children;
    if (label?.type !== "text" || node.url !== `mailto:${label.value}`) return children;
    return children.with(0, { ...label, value: disguiseAddress(label.value, disguise) });
  });
}
