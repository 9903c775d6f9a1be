import { codeFailed } from "../errors.ts";
import { ANY_NUMBER } from "../people/entry.ts";
import type { Person } from "../people/select.ts";
import { type Column, cellOf, type Row, text } from "./columns.ts";
import type { Dialect } from "./escape.ts";
import { formatGrid, type Grid, parseGrid, placeOf, rowLine } from "./grid.ts";
import type { Layout } from "./layout.ts";
import type { FormatSettings, ListFormat } from "./list-format.ts";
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
  /** Adds rows under the labels that the table has, and columns for what else they show. */
  function addRows(grid: Grid, people: readonly Person[], openNumbers = false): Grid {
    const rows = people.map((person, at) => rowOf(person, grid.rows.length + at + 1));
    const added = rows.map((): string[] => []);
    const taken = new Set<number>();
    for (const column of peopleColumns(people, settings)) {
      const open = openNumbers && NUMBER_FIELDS.includes(column.key);
      const cells = rows.map((row) => cellText(row, column, dialect));
      if (cells.every((cell) => cell === "")) continue;
      const label = cellMarkdown([text(column.label)], dialect);
      const named = placeOf(grid, label);
      const place = taken.has(named) ? grid.labels.push(label) - 1 : named;
      taken.add(place);
      added.forEach((row, at) => {
        row[place] = (open ? cells[at]?.replace(/\d+/g, ANY_NUMBER) : cells[at]) ?? "";
      });
    }
    return { ...grid, rows: grid.rows.concat(added) };
  }

  function render(people: readonly Person[]): string {
    const grid = addRows({ labels: [], aligns: [], rows: [] }, people);
    if (grid.labels.length === 0) return "";
    return formatGrid({ ...grid, aligns: grid.labels.map(() => settings.align) });
  }

  return {
    kind: "table",
    showsCounts: Boolean(settings.formatters.commits),
    append(body, people) {
      const found = parseGrid(body);
      if (!found) return body + (body && people.length > 0 ? "\n" : "") + render(people);
      return found.before + formatGrid(addRows(found.grid, people)) + found.after;
    },
    addition(body, people) {
      const found = parseGrid(body);
      if (!found) return render(people);
      const lines = formatGrid(addRows(found.grid, people)).split(/(?<=\n)/);
      return lines.slice(lines.length - people.length).join("");
    },
    patternFor(body) {
      const labels = parseGrid(body)?.grid.labels ?? [];
      return (person) => {
        const grid = addRows({ labels: [...labels], aligns: [], rows: [] }, [person], true);
        return rowLine(grid.labels.map((_label, at) => grid.rows[0]?.[at] ?? ""));
      };
    },
  };
}

function cellText(row: Row, column: Column, dialect: Dialect): string {
  try {
    return cellMarkdown(cellOf(row, column), dialect).trim();
  } catch (cause) {
    throw codeFailed(`the formatter for "${column.key}" failed on ${row.name}`, cause);
  }
}
