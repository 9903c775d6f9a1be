import { ANY_NUMBER } from "../matching/entry.ts";
import type { Person } from "../people/select.ts";
import { userCodeError } from "../util/errors.ts";
import { disguiseCell } from "./addresses.ts";
import { cellOf, type Row, type TableColumn, textNode } from "./columns.ts";
import type { Dialect } from "./escape.ts";
import type { FormatSettings, Layout, ListFormat } from "./list-format.ts";
import {
  columnFor,
  formatTable,
  type MarkdownTable,
  parseTable,
  rowLine,
} from "./markdown-table.ts";
import { peopleColumns, rowOf } from "./people-columns.ts";
import { cellMarkdown } from "./phrasing.ts";
import { NUMBER_FIELDS } from "./template-parse.ts";

/** A Markdown table with a row for each person. */
export const table: ListFormat = {
  name: "table",
  layout: tableLayout,
  needsMarkdown: true,
  // With `source: contributors`, every field of the metadata is a column.
  showsKinds: ({ formatters, source }) =>
    Boolean(formatters.contributions || formatters.symbols) || source !== "git",
  entryPattern: /^\|/,
};

function tableLayout(settings: FormatSettings, dialect: Dialect): Layout {
  function cellText(row: Row, column: TableColumn): string {
    try {
      const cell = disguiseCell(cellOf(row, column), column.key, settings.disguise);
      return cellMarkdown(cell, dialect).trim();
    } catch (cause) {
      throw userCodeError(`the formatter for "${column.key}" failed on ${row.name}`, cause);
    }
  }

  /** Adds a row for each person, and any column that the new rows need and the table lacks. */
  function addRows(
    content: MarkdownTable,
    people: readonly Person[],
    asPattern = false,
  ): MarkdownTable {
    const rows = people.map((person, at) => rowOf(person, content.rows.length + at + 1));
    const added = rows.map((): string[] => []);
    const taken = new Set<number>();
    for (const column of peopleColumns(people, settings)) {
      const isAnyNumber = asPattern && NUMBER_FIELDS.includes(column.key);
      const cells = rows.map((row) => cellText(row, column));
      if (cells.every((cell) => cell === "")) continue;
      const label = cellMarkdown([textNode(column.label)], dialect);
      const named = columnFor(content, label);
      const place = taken.has(named) ? content.labels.push(label) - 1 : named;
      taken.add(place);
      added.forEach((row, at) => {
        row[place] = (isAnyNumber ? cells[at]?.replace(/\d+/g, ANY_NUMBER) : cells[at]) ?? "";
      });
    }
    return { ...content, rows: content.rows.concat(added) };
  }

  function newTable(people: readonly Person[]): string {
    const content = addRows({ labels: [], aligns: [], rows: [] }, people);
    if (content.labels.length === 0) return "";
    return formatTable({ ...content, aligns: content.labels.map(() => settings.align) });
  }

  return {
    kind: "table",
    showsCounts: Boolean(settings.formatters.commits),
    append(body, people) {
      const found = parseTable(body);
      if (!found) return body + (body && people.length > 0 ? "\n" : "") + newTable(people);
      return found.before + formatTable(addRows(found.table, people)) + found.after;
    },
    addition(body, people) {
      const found = parseTable(body);
      if (!found) return newTable(people);
      const lines = formatTable(addRows(found.table, people)).split(/(?<=\n)/);
      return lines.slice(lines.length - people.length).join("");
    },
    patternFor(body) {
      const labels = parseTable(body)?.table.labels ?? [];
      return (person) => {
        const content = addRows({ labels: [...labels], aligns: [], rows: [] }, [person], true);
        return rowLine(content.labels.map((_label, at) => content.rows[0]?.[at] ?? ""));
      };
    },
  };
}
