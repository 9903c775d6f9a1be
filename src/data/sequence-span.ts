/** Where a list stands in a JSON or YAML text, and the characters around and between its items. */

import { isRecord } from "../collections.ts";
import { lineEnding } from "../text/lines.ts";
import {
  columnOf,
  type DataFile,
  faultAt,
  indentAt,
  type Keys,
  type Member,
  memberOf,
  type Node,
  restOfLine,
} from "./node.ts";

export interface Item {
  value: unknown;
  /** In a block, from its dash to the end of its last line. */
  text: string;
  /** What parts it from the item before, comments included. A first or new item has none. */
  gap?: string | undefined;
}

/** `open`, the items with their gaps, and `close` give the text from `start` to `end`. */
export interface Frame {
  start: number;
  end: number;
  open: string;
  close: string;
  /** The gap for an item that has none. */
  gap: string;
  items: Item[];
  /** The items in the tree. */
  members: Member[];
  isBlock: boolean;
  /** One object stands for the list, and gets brackets with the second. */
  isLone?: boolean;
  /** For a list that is not there yet: what goes around it, its key included. */
  around?: [before: string, after: string];
}

export interface Place {
  /** From the root to the list. Only the last may be missing. */
  keys: Keys;
  /** A missing key goes after this one; by default, last. */
  after?: string;
  /** A new list stands on one line. */
  isShort?: boolean;
  /** As in JSON-LD, one object may stand for a list. */
  mayBeLone?: boolean;
}

/** A comment on the line of an item, after any comma. */
export const LINE_COMMENT: RegExp = /^(,?)([ \t]*\/\/[^\r\n]*|[ \t]+#[^\r\n]*)/;

export function frameAt(file: DataFile, root: Node, place: Place): Frame {
  let [parent, own]: [Member, Member | undefined] = [asMember(root), asMember(root)];
  for (const key of place.keys) {
    parent = own ?? parent;
    const { value, style, start } = parent.node;
    const isEmptyFile = file.syntax === "yaml" && parent.node === root && root.start === root.end;
    if (style === "alias") throw aliasFault(file, parent);
    if (typeof key === "string" && !isRecord(value) && !isEmptyFile)
      throw faultAt(
        file,
        start,
        `this is ${kindOf(value)}, not a set of keys`,
        "Correct the file.",
      );
    own = memberOf(parent.node, key);
  }
  if (!own) return newFrame(file, parent.node, place);

  const { node } = own;
  if (node.style === "alias") throw aliasFault(file, own);
  if (Array.isArray(node.value))
    return node.style === "block" ? blockFrame(file, own) : flowFrame(file, own, place);
  if (place.mayBeLone && isRecord(node.value)) return loneFrame(file, own);
  if (node.value === null && file.syntax === "yaml" && parent.node.style === "block")
    return blankFrame(file, own);
  const name = own.key === "" ? "this" : `"${own.key}"`;
  const cause = `${name} is ${kindOf(node.value)}, not a list`;
  throw faultAt(file, own.start, cause, "Make it a list, with what it has as the first entry.");
}

/** One level of a JSON file's indent; empty if all is on one line. */
export function indentUnit(text: string): string {
  return /^[ \t]+(?=["{])/m.exec(text)?.[0] ?? (/[\r\n]\s*\S|^\s*..\s*$/.test(text) ? "  " : "");
}

function flowFrame(file: DataFile, own: Member, place: Place): Frame {
  const { text } = file;
  const { members, end } = own.node;
  const start = own.valueStart;
  const [first, last] = [members[0], members.at(-1)];
  if (!first || !last) {
    const usual = emptyFlow(file, indentAt(text, own.start), place);
    const inside = text.slice(start, end - 1);
    const open = inside.trimEnd() + usual.open.slice(1);
    const close = /[\r\n]/.test(inside) ? text.slice(start + inside.trimEnd().length, end) : "";
    return { ...usual, start, end, open, close: close || usual.close };
  }
  const items = itemsOf(text, members, ({ node }) => node.end);
  const open = text.slice(start, first.start);
  const lead = spaceAtEnd(items.at(-1)?.gap ?? open);
  const gap = `,${lead || (members.length === 1 && /: /.test(text) ? " " : "")}`;
  const close = text.slice(last.node.end, end);
  return { start, end, open, close, gap, items, members, isBlock: false };
}

function loneFrame({ text }: DataFile, own: Member): Frame {
  const { start, end } = own.node;
  const members = [asMember(own.node)];
  const items = itemsOf(text, members, () => end);
  return {
    start,
    end,
    open: "[",
    close: "]",
    gap: ", ",
    items,
    members,
    isBlock: false,
    isLone: true,
  };
}

function blockFrame({ text }: DataFile, own: Member): Frame {
  const { members } = own.node;
  const first = members[0]?.start ?? 0;
  const items = itemsOf(text, members, ({ start }) => endOfBlock(text, start));
  const eol = lineEnding(text);
  const isLoose = /[\r\n][ \t]*\r?\n[ \t]*$/.test(
    items.at(-1)?.gap?.replaceAll("\r\n", "\n") ?? "",
  );
  return {
    start: own.valueStart,
    end: endOfBlock(text, members.at(-1)?.start ?? 0),
    open: text.slice(own.valueStart, first),
    close: "",
    gap: (isLoose ? eol : "") + eol + " ".repeat(columnOf(text, first)),
    items,
    members,
    isBlock: true,
  };
}

/** For "authors:" with nothing, or a word for nothing, after it. */
function blankFrame({ text }: DataFile, { start: key, valueStart: start, node }: Member): Frame {
  const isSpelled = node.end > node.start;
  const from = isSpelled ? node.end : start;
  const rest = restOfLine(text, from);
  const usual = emptyBlock(text, columnOf(text, key));
  return { ...usual, start, end: from + rest.length, open: rest + usual.open };
}

function newFrame(file: DataFile, map: Node, place: Place): Frame {
  const { text } = file;
  const eol = lineEnding(text);
  const key = String(place.keys.at(-1));
  const previous = map.members.find((it) => it.key === place.after) ?? map.members.at(-1);
  if (map.style !== "flow") {
    const column = previous ? columnOf(text, previous.start) : 0;
    const start = previous ? endOfBlock(text, previous.start) : text.length;
    const usual = place.isShort ? emptyFlow(file, "", place) : emptyBlock(text, column);
    const isOpen = previous || /[^\r\n]$/.test(text);
    const before = `${isOpen ? eol : ""}${" ".repeat(column)}${key}:${place.isShort ? " " : ""}`;
    return { ...usual, start, end: start, around: [before, previous ? "" : eol] };
  }
  const [outer, unit] = [indentAt(text, map.start), indentUnit(text)];
  const start = previous ? previous.node.end : map.start + 1;
  const own = previous ? spaceAtEnd(text.slice(map.start, previous.start)) : eol + outer + unit;
  const lead = own || (unit && " ");
  const [kept = "", comma = "", comment = ""] = LINE_COMMENT.exec(restOfLine(text, start)) ?? [];
  const indent = lead.replace(/[\r\n]/g, "");
  const name = file.syntax === "yaml" ? key : `"${key}"`;
  const colon = unit || file.syntax === "yaml" ? ": " : ":";
  const before = `${previous ? "," : ""}${comment}${comment ? eol + indent : lead}${name}${colon}`;
  const closing = previous || /[\r\n]/.test(text.slice(start, map.end)) ? "" : eol + outer;
  const isShort = place.isShort || !/[\r\n]/.test(lead);
  const usual = emptyFlow(file, indent, { ...place, isShort });
  return { ...usual, start, end: start + kept.length, around: [before, comma + closing] };
}

type Empty = Omit<Frame, "start" | "end">;

function emptyFlow({ text, syntax }: DataFile, indent: string, { isShort }: Place): Empty {
  const [eol, unit] = [lineEnding(text), indentUnit(text)];
  const empty = { items: [], members: [], isBlock: false };
  if (isShort || syntax === "yaml" || !unit)
    return { ...empty, open: "[", close: "]", gap: unit || syntax === "yaml" ? ", " : "," };
  const lead = eol + indent + unit;
  return { ...empty, open: `[${lead}`, close: `${eol}${indent}]`, gap: `,${lead}` };
}

function emptyBlock(text: string, column: number): Empty {
  const gap = lineEnding(text) + " ".repeat(column + 2);
  return { open: gap, close: "", gap, items: [], members: [], isBlock: true };
}

function itemsOf(text: string, members: readonly Member[], endOf: (it: Member) => number): Item[] {
  const ends = members.map(endOf);
  return members.map(({ start, node }, at) => ({
    value: node.value,
    text: text.slice(start, ends[at]),
    gap: at > 0 ? text.slice(ends[at - 1], start) : undefined,
  }));
}

/** The end of the last line that belongs to the key or dash at `start`. A comment set in does. */
function endOfBlock(text: string, start: number): number {
  const column = columnOf(text, start);
  let end = start + restOfLine(text, start).length;
  const next = /(?:\r\n?|\n)( *)([^\r\n]*)/y;
  next.lastIndex = end;
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const [, { length: indent } = "", line = ""] = found;
    // A key's list may stand at the key's own indent.
    const isOwnItem = indent === column && text[start] !== "-" && /^-(?:\s|$)/.test(line);
    if (line.trim() === "") continue;
    if (indent > column || isOwnItem) end = next.lastIndex;
    else if (!line.startsWith("#")) break;
  }
  return end;
}

/** The space that a text ends with, from its last line break on. */
function spaceAtEnd(text: string): string {
  const space = text.slice(text.trimEnd().length);
  return /(?:\r\n?|\n)[ \t]*$/.exec(space)?.[0] ?? space;
}

function asMember(node: Node): Member {
  return { key: "", start: node.start, valueStart: node.start, node };
}

function aliasFault(file: DataFile, { key, start }: Member): Error {
  const cause = `"${key}" is an alias, so an entry would also be added to what it stands for`;
  return faultAt(file, start, cause, "Put the list itself here, and the alias in the other place.");
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return "a list";
  return isRecord(value)
    ? "a set of keys"
    : typeof value === "string"
      ? "text"
      : `a ${typeof value}`;
}
