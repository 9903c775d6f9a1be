/** Applies the `disguise` setting to any text of an entry, as even a name may be an address. */

import type { PhrasingContent } from "mdast";
import type { ListSettings } from "../config/schema/list.ts";
import { disguiseAddress } from "../util/text/disguise.ts";

export type Disguise = ListSettings["disguise"];

const WORD_WITH_AT = /(?<![^\s<(,;])[^\s<(,;@]*@[^\s>),;]+/g;
// A handle such as "@ann@example.org" and a URL such as "https://example.org/@ann" are no addresses.
const HANDLE_OR_URL = /^@|:\/\//;

export function disguiseText(text: string, disguise: Disguise): string {
  if (!disguise) return text;
  return text.replace(WORD_WITH_AT, (word) =>
    HANDLE_OR_URL.test(word) ? word : disguiseAddress(word, disguise),
  );
}

/** A mailto: link cannot work in disguise, so under `disguise` it is left out. */
export function revealsAddress(url: string, disguise: Disguise): boolean {
  return Boolean(disguise) && /^\s*mailto:/i.test(url);
}

/** Disguises the content of a table cell, whichever formatter made it. */
export function disguiseNodes(nodes: PhrasingContent[], disguise: Disguise): PhrasingContent[] {
  if (!disguise) return nodes;
  return nodes.flatMap((node) => {
    if ("value" in node) return { ...node, value: disguiseText(String(node.value), disguise) };
    if (node.type === "image") return { ...node, alt: disguiseText(node.alt ?? "", disguise) };
    if (!("children" in node)) return node;
    const children = disguiseNodes(node.children, disguise);
    return "url" in node && revealsAddress(node.url, disguise) ? children : { ...node, children };
  });
}
