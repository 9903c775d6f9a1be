import { AVATAR_SIZE } from "../forge/accounts.ts";
import { FIELDS } from "../people/fields.ts";
import { KINDS, kindsIn } from "../people/kinds.ts";
import type { Person } from "../people/select.ts";
import { chunks } from "../util/collections.ts";
import { disguiseText, revealsAddress } from "./addresses.ts";
import { type Dialect, escapeHtml, escapeUrl } from "./escape.ts";
import type { FormatSettings, Layout, ListFormat } from "./list-format.ts";

const PER_ROW = 6;
const CELL = /^\s*<td[\s>]/;

/** A grid of pictures, as an HTML table. It uses attributes, because forges strip styles. */
export const avatars: ListFormat = {
  name: "avatars",
  layout: avatarsLayout,
  needsMarkdown: true,
  showsKinds,
};

function showsKinds({ formatters }: FormatSettings): boolean {
  return Boolean(formatters.symbols || formatters.contributions);
}

function avatarsLayout(settings: FormatSettings, dialect: Dialect): Layout {
  const escaped = (text: string): string => escapeHtml(text, dialect);

  function symbols({ metadata }: Person): string {
    const shown = showsKinds(settings) ? kindsIn(metadata) : [];
    const spans = shown
      .flatMap((kind) => KINDS.get(kind) ?? [])
      .map(({ title, symbol }) => `<span title="${escaped(title)}">${escaped(symbol)}</span>`);
    return spans.length > 0 ? `<br />${spans.join(" ")}` : "";
  }

  function cell(person: Person): string {
    const name = escaped(disguiseText(person.name, "name", settings.disguise));
    const picture = FIELDS.avatar(person, 0);
    const link = FIELDS.profile(person, 0) || FIELDS.url(person, 0);
    const size = `width="${AVATAR_SIZE}" height="${AVATAR_SIZE}"`;
    const linked = (html: string): string =>
      link && !revealsAddress(link, settings.disguise)
        ? `<a href="${escapeUrl(link)}">${html}</a>`
        : html;
    // A link around <sub> would be underlined through the letters.
    const content = picture
      ? `${linked(`<img src="${escapeUrl(picture)}" ${size} alt="${name}" />`)}<br /><sub>${name}</sub>`
      : `<sub>${linked(name)}</sub>`;
    return `<td align="center">${content}${symbols(person)}</td>`;
  }

  function addCells(body: string, added: readonly string[]): string {
    const lines = body.split("\n").slice(0, -1);
    const cells = lines.filter((line) => CELL.test(line)).map((line) => line.trim());
    const others = lines.filter((line) => !CELL.test(line) && !isGridFrame(line)).join("\n");
    // A grid that was edited by hand is left alone, and new cells go into a second grid below.
    if (others.trim() === "") return grid([...cells, ...added]);
    return added.length > 0 ? `${body}\n${grid(added)}` : body;
  }

  return {
    kind: "html",
    showsCounts: false,
    append: (body, people) => addCells(body, people.map(cell)),
    addition: (_body, people) => grid(people.map(cell)),
    patternFor: () => cell,
  };
}

/** Whether a line only opens or closes the grid or one of its rows. */
export function isGridFrame(line: string): boolean {
  return /^\s*<\/?(?:table|tr)>\s*$/.test(line);
}

function grid(cells: readonly string[]): string {
  if (cells.length === 0) return "";
  const rows = chunks(cells, PER_ROW).map(
    (row) => `  <tr>\n${row.map((cell) => `    ${cell}\n`).join("")}  </tr>\n`,
  );
  return `<table>\n${rows.join("")}</table>\n`;
}
