import type { PhrasingContent } from "mdast";
import type { Format, FormatterObject, Formatters } from "../config/schema/list.ts";
import type { Social } from "../people/handles.ts";
import { isRecord } from "../util/collections.ts";
import { safeUrl } from "../util/text/clean.ts";
import { dateText } from "../util/text/date.ts";

/** The values that a table can show of one person, by the key of their column. */
export type Row = Record<string, unknown>;

export type CellContent = PhrasingContent[];

export interface TableColumn {
  key: string;
  label: string;
  format?: Format | null | undefined;
}

export const NAME_COLUMN: FormatterObject = {
  label: "Name",
  format: (name) => strong(String(name)),
};

export const SOCIAL_COLUMN: FormatterObject = {
  label: "Social",
  format: (social) => (isRecord(social) ? strongLink(social as unknown as Social) : ""),
};

/** Lays the user's formatters over `defaults`, and turns labels and booleans into objects. */
export function resolveFormatters(
  defaults: Record<string, FormatterObject>,
  given: Formatters,
): Map<string, FormatterObject> {
  const formatters = new Map(Object.entries(defaults));
  for (const [key, formatter] of Object.entries(given)) {
    if (typeof formatter === "string") formatters.set(key, { label: formatter });
    else if (typeof formatter === "boolean") formatters.set(key, { exclude: !formatter });
    else if (isRecord(formatter)) formatters.set(key, formatter);
  }
  return formatters;
}

/** The content of one cell. Text that is a web address becomes a link. */
export function cellOf(row: Row, { key, format }: TableColumn): CellContent {
  const field = row[key] ?? "";
  const value = typeof field === "number" ? String(field) : field;
  const content = format ? format(value, key, row) : value;
  if (content === null || content === undefined) return [];
  const items = [content].flat().map((item) => (item instanceof Date ? dateText(item) : item));
  return items.flatMap((item) => {
    if (isRecord(item) && typeof item.type === "string")
      return withSafeLinks(item as unknown as PhrasingContent);
    if (typeof item === "object") return [];
    const words = items.length > 1 && item !== items[0] ? `, ${item}` : String(item);
    const isUrl = /^https?:/i.test(words) && safeUrl(words) === words;
    return [isUrl ? { type: "link", url: words, children: [textNode(words)] } : textNode(words)];
  });
}

export function textNode(value: string): PhrasingContent {
  return { type: "text", value };
}

function strong(value: string): PhrasingContent {
  return { type: "strong", children: [textNode(value)] };
}

export function strongLink(link: Social): PhrasingContent {
  return { type: "link", url: link.url, children: [strong(link.text)] };
}

/** A link with a scheme other than http(s) or mailto is reduced to its text. */
function withSafeLinks(node: PhrasingContent): PhrasingContent[] {
  const hasScheme = "url" in node && /^[^/?#]*:/.test(node.url);
  const unsafe = hasScheme && !safeUrl(node.url.replaceAll(" ", "%20"));
  if (!("children" in node)) return unsafe ? [] : [node];
  const children = node.children.flatMap(withSafeLinks);
  return unsafe ? children : [{ ...node, children }];
}
