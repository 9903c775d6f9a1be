import type { Heading, Nodes, PhrasingContent, Root, Table, TableRow } from "mdast";
import type { Align, FormatterObject, Formatters } from "../config/schema/list.ts";
import {
  cellOf,
  NAME_COLUMN,
  type Row,
  resolveFormatters,
  strongLink,
  textNode,
} from "../render/columns.ts";
import { unique } from "../util/collections.ts";

export interface TableSettings {
  align?: Align | undefined;
  appendIfMissing?: boolean | null | undefined;
  formatters?: Formatters | null | undefined;
  heading?: RegExp | string | null | undefined;
}

const DEFAULT_FORMATTERS: Record<string, FormatterObject> = {
  email: { exclude: true },
  github: { label: "GitHub", format: profileLink },
  name: NAME_COLUMN,
  twitter: { label: "Twitter", format: profileLink },
  url: { label: "Website" },
};

/** The index of the first matching heading, or -1. A string is a pattern for the whole heading. */
export function findHeading(tree: Root, heading?: TableSettings["heading"]): number {
  const pattern =
    heading instanceof RegExp ? heading : new RegExp(`^(?:${heading || "contributors"})$`, "i");
  return tree.children.findIndex(
    (node) => node.type === "heading" && textOf(node).search(pattern) >= 0,
  );
}

/** Replaces the first table in the section, or else inserts a table right below the heading. */
export function placeTable(tree: Root, rows: readonly Row[], options: TableSettings): void {
  if (rows.length === 0) {
    throw new Error(
      "Missing required `contributors` in settings.\nEither add `contributors` to `package.json` or pass them into `remark-contributors`",
    );
  }
  const { children } = tree;
  const start = findHeading(tree, options.heading);
  const heading = children[start];
  if (heading?.type !== "heading") {
    const newHeading: Heading = { type: "heading", depth: 2, children: [textNode("Contributors")] };
    if (options.appendIfMissing) children.push(newHeading, tableOf(rows, options));
    return;
  }
  const stop = children.findIndex(
    (node, at) =>
      at > start &&
      (node.type === "table" || (node.type === "heading" && node.depth <= heading.depth)),
  );
  if (children[stop]?.type === "table") children[stop] = tableOf(rows, options);
  else children.splice(start + 1, 0, tableOf(rows, options));
}

/** Makes a table with a column for each field that is not excluded, in the order of first use. */
function tableOf(rows: readonly Row[], options: TableSettings): Table {
  const formatters = resolveFormatters(DEFAULT_FORMATTERS, options.formatters ?? {});
  const columns = unique(rows.flatMap((row) => Object.keys(row)))
    .filter((key) => !(formatters.get(key) ?? formatters.get(key.toLowerCase()))?.exclude)
    .map((key) => ({
      key,
      label: formatters.get(key)?.label || key,
      format: formatters.get(key)?.format,
    }));
  const tableRow = (cells: PhrasingContent[][]): TableRow => ({
    type: "tableRow",
    children: cells.map((children) => ({ type: "tableCell", children })),
  });
  return {
    type: "table",
    align: columns.map(() => options.align ?? null),
    children: [
      tableRow(columns.map(({ label }) => [textNode(label)])),
      ...rows.map((row) => tableRow(columns.map((column) => cellOf(row, column)))),
    ],
  };
}

/** Links "ann", "@ann" or a profile's URL. `site` is the key of the column, such as "github". */
function profileLink(value: unknown, site: string): PhrasingContent | string {
  const user = /^(?:.*?\.com\/)?@?([^/]*)/i.exec(String(value))?.[1];
  return user ? strongLink({ text: `@${user}`, url: `https://${site}.com/${user}` }) : "";
}

function textOf(node: Nodes): string {
  if ("value" in node) return node.value;
  if ("alt" in node) return node.alt ?? "";
  return "children" in node ? node.children.map(textOf).join("") : "";
}
