/** Updates the table and the badge from .all-contributorsrc. No cell is removed or rewritten. */

import { isDeepStrictEqual as isSame } from "node:util";
import { textIn } from "../../people/fields.ts";
import { kindOf } from "../../people/kinds.ts";
import { addTo } from "../../util/collections.ts";
import { cleanText } from "../../util/text/clean.ts";
import { isBlank, lineEnding } from "../../util/text/lines.ts";
import { fieldsOf } from "../records/fields.ts";
import type { Fields } from "../records/file-kind.ts";
import type { MarkedBlock } from "./blocks.ts";
import {
  type Cell,
  type CellStyle,
  displayName,
  emptyCell,
  parseCell,
  pictureKey,
  printCell,
  printLink,
} from "./cells.ts";
import { RC_FILE } from "./options.ts";

/** The records under "contributors", as the update will leave them. */
type Records = readonly unknown[];

/** Without `records`, the table stays as it is, and the badge only counts the table's cells. */
export function deriveBlocks(blocks: readonly MarkedBlock[], records?: Records): MarkedBlock[] {
  const old = blocks.find(({ place }) => place.kind === "LIST");
  const table = old && records ? withCellsFor(old, records) : old;
  if (typeof table !== "string")
    return blocks.map((it) => (table && it === old ? table : withCount(it, table, records)));
  // The user's tool generates the badge with the table. Warn only if the records have changed.
  if (isSame(records, old?.place.options.contributors)) return [...blocks];
  return blocks.map((block) => (block === old ? leftToUser(block, "table", table) : block));
}

/** The updated table, or the reason why only all-contributors-cli can write it. */
function withCellsFor(table: MarkedBlock, records: Records): MarkedBlock | string {
  const { grid, cells } = table;
  const { options, isLegacy } = table.place;
  if (options.templateKey) return `${RC_FILE} has a "${options.templateKey}"`;
  if (!grid) return "we cannot write its layout";
  const model = cells.at(-1)?.raw;
  const style: CellStyle = { options, isLegacy, isMarkdown: grid.isMarkdown, model };
  const people = records.map(fieldsOf).filter(displayName);
  const stored = options.contributors.map(fieldsOf);
  const earlier = new Map(stored.map((it) => [idOf(it), contributionsOf(it)]));
  const owned = cellsFor(people, cells);
  // A new cell goes above the cell of the next person who has one. The groups are built backwards.
  const groups = new Map<Cell, Cell[]>();
  const atEnd: Cell[] = [];
  let group = atEnd;
  for (const person of people.toReversed()) {
    const cell = owned.get(person);
    // An existing cell gets only the kinds that have just been added to the person's record.
    const had = cell ? (earlier.get(idOf(person)) ?? contributionsOf(person)) : [];
    const fresh = contributionsOf(person).filter((it) => !had.some((old) => isSame(old, it)));
    const parts = cell?.value ?? emptyCell(person, style);
    const links = [...parts.links];
    for (const contribution of fresh) {
      const link = options.linkFor(contribution, textIn(person.login));
      const kind = cleanText(kindOf(contribution));
      if (!link) return `the kind "${kind}" is unknown or has a template for its link`;
      if (!parts.links.includes(printLink(link, style))) links.push(printLink(link, style));
    }
    const text = printCell({ ...parts, links });
    if (cell) {
      group = [fresh.length > 0 ? { ...cell, raw: text } : cell];
      groups.set(cell, group);
    } else group.push(parseCell(text));
  }
  const all = cells.flatMap((cell) => groups.get(cell)?.toReversed() ?? cell);
  return table.withCells([...all, ...atEnd.toReversed()]);
}

/** Matches cells to people by login, then by name and picture, then by name, then by picture. */
function cellsFor(people: readonly Fields[], cells: readonly Cell[]): Map<Fields, Cell> {
  const owned = new Map<Fields, Cell>();
  const free = new Set(cells);
  type Traits = Pick<Cell, "login" | "name" | "picture">;
  const matchKeys: ((it: Traits) => string)[] = [
    ({ login }) => login,
    ({ name, picture }) => `${name}\0${picture}`,
    ({ name }) => name,
    ({ picture }) => picture,
  ];
  for (const keyOf of matchKeys) {
    const index = new Map<string, Cell[]>();
    for (const cell of free) addTo(index, keyOf(cell), cell);
    for (const person of people.filter((it) => !owned.has(it))) {
      const [login, picture] = [textIn(person.login).toLowerCase(), pictureKey(person.avatar_url)];
      const key = keyOf({ login, name: displayName(person), picture });
      const cell = key ? index.get(key)?.shift() : undefined;
      if (cell && free.delete(cell)) owned.set(person, cell);
    }
  }
  return owned;
}

/** If the table has changed, the badge counts its cells. Otherwise the count can only grow. */
function withCount(badge: MarkedBlock, table?: MarkedBlock, records?: Records): MarkedBlock {
  const { source, place } = badge;
  const isChanged = table?.grid !== undefined && table.source !== table.place.original;
  const parts = place.options.badge;
  if (!parts) {
    const isBehind = records && records.length !== place.options.contributors.length;
    return isBehind ? leftToUser(badge, "badge", `${RC_FILE} has a "badgeTemplate"`) : badge;
  }
  const count = (shown: number): number =>
    isChanged ? table.cells.length : Math.max(shown, records?.length ?? 0);
  if (isBlank(source) && count(0) > 0) {
    const eol = lineEnding(place.lineStart);
    return badge.withSource(eol + parts.join(String(count(0))) + eol);
  }
  // Only the word before the count is the same in the badges of all versions.
  const word = /[^/\n]*$/.exec(parts[0]?.slice(-100) ?? "")?.[0] || parts[0] || "";
  const at = source.indexOf(word) + word.length;
  const [shown] = (source.includes(word) && /^\d+/.exec(source.slice(at))) || [];
  if (shown === undefined) return badge;
  const rest = source.slice(at + shown.length);
  return badge.withSource(source.slice(0, at) + count(Number(shown)) + rest);
}

function leftToUser(block: MarkedBlock, what: string, why: string): MarkedBlock {
  const warning = `the ${what} in ${block.place.path} is yours to generate, as ${why}. Run \`npx all-contributors-cli generate\`.`;
  return block.withSource(block.source, [warning]);
}

function contributionsOf({ contributions }: Fields): unknown[] {
  return [contributions ?? []].flat();
}

function idOf(person: Fields): string {
  return textIn(person.login).toLowerCase() || displayName(person);
}
