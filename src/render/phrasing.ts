import type { PhrasingContent } from "mdast";
import { cleanText, safeUrl, withoutControls } from "../util/text/clean.ts";
import type { CellContent } from "./columns.ts";
import {
  angleLink,
  codeSpan,
  type Dialect,
  escapeText,
  escapeUrl,
  type Position,
} from "./escape.ts";

const MARKS = { strong: "**", emphasis: "_", delete: "~~" };
const IN_CELL: Position = { cell: true };

/** The Markdown for the content of a table cell. */
export function cellMarkdown(
  nodes: CellContent,
  dialect: Dialect,
  where: Position = IN_CELL,
): string {
  return nodes.map((node) => nodeMarkdown(node, dialect, where)).join("");
}

function nodeMarkdown(node: PhrasingContent, dialect: Dialect, where: Position): string {
  const inLink = { ...where, linkText: true };
  switch (node.type) {
    case "strong":
    case "emphasis":
    case "delete": {
      const inner = cellMarkdown(node.children, dialect, where);
      return inner && MARKS[node.type] + inner + MARKS[node.type];
    }
    case "link": {
      const [only, ...more] = node.children;
      const label = only?.type === "text" && more.length === 0 ? only.value : undefined;
      const bare = safeUrl(node.url) && (node.url === label || node.url === `mailto:${label}`);
      if (label && bare) return angleLink(label, dialect, where);
      return `[${cellMarkdown(node.children, dialect, inLink)}](${escapeUrl(node.url)})`;
    }
    case "image":
      return `![${escapeText(cleanText(node.alt ?? ""), dialect, inLink)}](${escapeUrl(node.url)})`;
    case "inlineCode":
      return codeSpan(oneLine(node.value), where);
    case "html":
      return oneLine(node.value).replaceAll("|", "&#124;");
    case "break":
      return "<br />";
    case "text":
      return escapeText(oneLine(node.value), dialect, where);
    default:
      return "children" in node ? cellMarkdown(node.children, dialect, where) : "";
  }
}

function oneLine(text: string): string {
  return withoutControls(String(text)).replace(/\s+/g, " ");
}
