/** Bringing the table and the badge in line with the data. No cell is removed or rewritten. */

import { isDeepStrictEqual as isSame } from "node:util";
import { addTo } from "../../collections.ts";
import { textIn } from "../../people/fields.ts";
import { kindOf } from "../../people/kinds.ts";
import { cleanText } from "../../text/clean.ts";
import { isBlank, lineEnding } from "../../text/lines.ts";
import { fieldsOf } from "../data/fields.ts";
import type { Fields } from "../data/scheme.ts";
import type { Block } from "./blocks.ts";
import {
  type Cell,
  cellOf,
  emptyCell,
  type Look,
  nameIn,
  pictureKey,
  printCell,
  printLink,
} from "./cells.ts";
import { DATA_FILE } from "./options.ts";
import { sortedCells } from "./order.ts";

/** Without `roster`, the data is not known, and the badge only follows the table. */
export function follow(blocks: readonly Block[], roster: readonly unknown[] | undefined): Block[] {
  const old = blocks.find(({ home }) => home.kind === "LIST");
  const table = old && roster ? withCellsFor(old, roster) : old;
  if (typeof table !== "string")
    return blocks.map((block) =>
      table && block === old ? table : withCount(block, table, roster),
    );
  // The badge is generated along with the table. Only a change of the data is worth a word.
  const isNews = !isSame(roster, old?.home.roster);
  return blocks.map((block) =>
    block === old && isNews ? leftToUser(block, "table", table) : block,
  );
}

/** The table, or why only the original can write it. */
function withCellsFor(table: Block, roster: readonly unknown[]): Block | string {
  const { grid, entries: cells, home } = table;
  const { options, isLegacy } = home;
  if (options.ownTemplate) return `${DATA_FILE} has a "${options.ownTemplate}"`;
  if (!grid) return "we cannot write its layout";
  const look: Look = { options, isLegacy, isMarkdown: grid.isMarkdown, model: cells.at(-1)?.text };
  const people = roster.map(fieldsOf).filter(nameIn);
  const earlier = new Map(home.roster.map(fieldsOf).map((it) => [idOf(it), contributionsOf(it)]));
  const owned = cellsFor(people, cells);
  const changed = new Map<Cell, Cell>();
  const above = new Map<Cell | undefined, Cell[]>();
  let follower: Cell | undefined;
  for (const person of people.toReversed()) {
    const cell = owned.get(person);
    // A cell that is there gets only the kinds that have just been added to the data.
    const had = cell ? (earlier.get(idOf(person)) ?? contributionsOf(person)) : [];
    const fresh = contributionsOf(person).filter((it) => !had.some((old) => isSame(old, it)));
    const parts = cell?.value ?? emptyCell(person, look);
    const links = [...parts.links];
    for (const contribution of fresh) {
      const link = options.linkFor(contribution, textIn(person.login));
      const kind = cleanText(kindOf(contribution));
      if (!link) return `the kind "${kind}" is unknown or has a template for its link`;
      if (!parts.links.includes(printLink(link, look))) links.push(printLink(link, look));
    }
    const text = printCell({ ...parts, links });
    if (!cell) addTo(above, follower, cellOf(text));
    else if (fresh.length > 0) changed.set(cell, { ...cell, text });
    follower = cell ?? follower;
  }
  const before = (cell?: Cell): Cell[] => above.get(cell)?.toReversed() ?? [];
  const all = [
    ...cells.flatMap((cell) => [...before(cell), changed.get(cell) ?? cell]),
    ...before(),
  ];
  return table.withEntries(options.isSorted ? sortedCells(all, cells) : all);
}

/** A cell is someone's by the login in its links; failing that by its name and picture, or one. */
function cellsFor(people: readonly Fields[], cells: readonly Cell[]): Map<Fields, Cell> {
  const owned = new Map<Fields, Cell>();
  const free = new Set(cells);
  type Traits = Pick<Cell, "login" | "name" | "picture">;
  const clues: ((it: Traits) => string)[] = [
    ({ login }) => login,
    ({ name, picture }) => `${name}\0${picture}`,
    ({ name }) => name,
    ({ picture }) => picture,
  ];
  for (const clueOf of clues) {
    const index = new Map<string, Cell[]>();
    for (const cell of free) addTo(index, clueOf(cell), cell);
    for (const person of people.filter((it) => !owned.has(it))) {
      const [login, picture] = [textIn(person.login).toLowerCase(), pictureKey(person.avatar_url)];
      const clue = clueOf({ login, name: nameIn(person), picture });
      const cell = clue ? index.get(clue)?.shift() : undefined;
      if (cell && free.delete(cell)) owned.set(person, cell);
    }
  }
  return owned;
}

/** The count is that of a table that has changed. Else it can only grow, with the data. */
function withCount(badge: Block, table: Block | undefined, roster?: readonly unknown[]): Block {
  const { source, home } = badge;
  const isChanged = table?.grid !== undefined && table.source !== table.home.first;
  const parts = home.options.badge;
  if (!parts) {
    const isBehind = roster && roster.length !== home.roster.length;
    return isBehind ? leftToUser(badge, "badge", `${DATA_FILE} has a "badgeTemplate"`) : badge;
  }
  const count = (shown: number): number =>
    isChanged ? table.entries.length : Math.max(shown, roster?.length ?? 0);
  if (isBlank(source) && count(0) > 0) {
    const eol = lineEnding(home.lead);
    return badge.withSource(eol + parts.join(String(count(0))) + eol);
  }
  // An older badge may differ from today's in all but the word before its count.
  const word = /[^/\n]*$/.exec(parts[0]?.slice(-100) ?? "")?.[0] || parts[0] || "";
  const at = source.indexOf(word) + word.length;
  const [shown] = (source.includes(word) && /^\d+/.exec(source.slice(at))) || [];
  if (shown === undefined) return badge;
  return badge.withSource(
    source.slice(0, at) + count(Number(shown)) + source.slice(at + shown.length),
  );
}

function leftToUser(block: Block, what: string, why: string): Block {
  const note = `the ${what} in ${block.config.path} is yours to generate, as ${why}. Run \`npx all-contributors-cli generate\`.`;
  return block.withSource(block.source, [note]);
}

function contributionsOf({ contributions }: Fields): unknown[] {
  return [contributions ?? []].flat();
}

function idOf(person: Fields): string {
  return textIn(person.login).toLowerCase() || nameIn(person);
}
