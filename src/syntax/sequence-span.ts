/** Finds a sequence (an array) in JSON or YAML, and the text around and between its items. */

import { isRecord } from "../util/collections.ts";
import { lineEnding } from "../util/text/lines.ts";
import {
  columnOf,
  type DataFile,
  type DataNode,
  errorAt,
  indentAt,
  type Keys,
  type Member,
  memberOf,
  restOfLine,
} from "./node.ts";

export interface SequenceItem {
  value: unknown;
  /** In YAML's block style, this runs from the dash to the end of the item's last line. */
  text: string;
  /** The text between the previous item and this item. A first or new item has no gap. */
  gap?: string | undefined;
}

/** `open`, the items with their gaps, and `close` give the text from `start` to `end`. */
export interface SequenceSpan {
  start: number;
  end: number;
  open: string;
  close: string;
  /** The gap for an item that has none. */
  gap: string;
  items: SequenceItem[];
  /** The same items, as members of the parsed tree. */
  members: Member[];
  isBlock: boolean;
  /** The file has a single object in place of the sequence. A second item adds the brackets. */
  isSingleObject?: boolean;
  /** If the file lacks the key, the texts to write before (with the key) and after the sequence. */
  around?: [before: string, after: string];
}

export interface SequenceOptions {
  /** Only the last key may be missing from the file. */
  keys: Keys;
  /** A missing key is added after this key, or else at the end. */
  after?: string;
  /** A new sequence is written on one line. */
  isOneLine?: boolean;
  /** A single object is accepted in place of the sequence, as JSON-LD allows. */
  mayBeLone?: boolean;
}

/** A comment on the line of an item, after any comma. */
export const LINE_COMMENT: RegExp = /^(,?)([ \t]*\/\/[^\r\n]*|[ \t]+#[^\r\n]*)/;

export function findSpan(file: DataFile, root: DataNode, options: SequenceOptions): SequenceSpan {
  let [parent, target]: [Member, Member | undefined] = [asMember(root), asMember(root)];
  for (const key of options.keys) {
    parent = target ?? parent;
    const { value, style, start } = parent.node;
    const isEmptyFile = file.syntax === "yaml" && parent.node === root && root.start === root.end;
    if (style === "alias") throw aliasError(file, parent);
    if (typeof key === "string" && !isRecord(value) && !isEmptyFile) {
      const cause = `this is ${describeValue(value)}, not a set of keys`;
      throw errorAt(file, start, cause, "Correct the file.");
    }
    target = memberOf(parent.node, key);
  }
  if (!target) return missingKeySpan(file, parent.node, options);

  const { node } = target;
  if (node.style === "alias") throw aliasError(file, target);
  if (Array.isArray(node.value))
    return node.style === "block"
      ? blockSpan(file, target)
      : flowSpan(file, target, options.isOneLine);
  if (options.mayBeLone && isRecord(node.value)) return singleObjectSpan(file, node);
  if (node.value === null && file.syntax === "yaml" && parent.node.style === "block")
    return nullSpan(file, target);
  const name = target.key === "" ? "this" : `"${target.key}"`;
  const cause = `${name} is ${describeValue(node.value)}, not a list`;
  throw errorAt(file, target.start, cause, "Make it a list, with what it has as the first entry.");
}

/** One level of a JSON file's indent. Empty if the whole file is on one line. */
export function indentUnit(text: string): string {
  return /^[ \t]+(?=["{])/m.exec(text)?.[0] ?? (/[\r\n]\s*\S|^\s*..\s*$/.test(text) ? "  " : "");
}

function flowSpan(file: DataFile, target: Member, isOneLine?: boolean): SequenceSpan {
  const { text } = file;
  const { members, end } = target.node;
  const start = target.valueStart;
  const [first, last] = [members[0], members.at(-1)];
  if (!first || !last) {
    const empty = emptyFlow(file, indentAt(text, target.start), isOneLine);
    const inside = text.slice(start, end - 1);
    const open = inside.trimEnd() + empty.open.slice(1);
    const close = /[\r\n]/.test(inside) ? text.slice(start + inside.trimEnd().length, end) : "";
    return { ...empty, start, end, open, close: close || empty.close };
  }
  const items = itemsOf(text, members, ({ node }) => node.end);
  const open = text.slice(start, first.start);
  const lead = spaceAtEnd(items.at(-1)?.gap ?? open);
  const gap = `,${lead || (members.length === 1 && /: /.test(text) ? " " : "")}`;
  const close = text.slice(last.node.end, end);
  return { start, end, open, close, gap, items, members, isBlock: false };
}

function singleObjectSpan({ text }: DataFile, node: DataNode): SequenceSpan {
  const { start, end } = node;
  const members = [asMember(node)];
  const items = itemsOf(text, members, () => end);
  const punctuation = { open: "[", close: "]", gap: ", " };
  return { ...punctuation, start, end, items, members, isBlock: false, isSingleObject: true };
}

function blockSpan({ text }: DataFile, target: Member): SequenceSpan {
  const { members } = target.node;
  const start = target.valueStart;
  const end = endOfBlock(text, members.at(-1)?.start ?? 0);
  const firstDash = members[0]?.start ?? 0;
  const items = itemsOf(text, members, (member) => endOfBlock(text, member.start));
  const lastGap = items.at(-1)?.gap?.replaceAll("\r\n", "\n") ?? "";
  const hasBlankLines = /[\r\n][ \t]*\r?\n[ \t]*$/.test(lastGap);
  const eol = lineEnding(text);
  const gap = (hasBlankLines ? eol : "") + eol + " ".repeat(columnOf(text, firstDash));
  const open = text.slice(start, firstDash);
  return { start, end, open, close: "", gap, items, members, isBlock: true };
}

/** The span for a YAML key whose value is left out, or is spelled "null" or "~". */
function nullSpan({ text }: DataFile, target: Member): SequenceSpan {
  const { valueStart: start, node } = target;
  const hasWord = node.end > node.start;
  const from = hasWord ? node.end : start;
  const rest = restOfLine(text, from);
  const empty = emptyBlock(text, columnOf(text, target.start));
  return { ...empty, start, end: from + rest.length, open: rest + empty.open };
}

function missingKeySpan(file: DataFile, map: DataNode, options: SequenceOptions): SequenceSpan {
  const { text } = file;
  const eol = lineEnding(text);
  const key = String(options.keys.at(-1));
  const previous = map.members.find((it) => it.key === options.after) ?? map.members.at(-1);
  if (map.style !== "flow") {
    const column = previous ? columnOf(text, previous.start) : 0;
    const start = previous ? endOfBlock(text, previous.start) : text.length;
    const empty = options.isOneLine ? emptyFlow(file, "", true) : emptyBlock(text, column);
    const needsLineBreak = previous || /[^\r\n]$/.test(text);
    const before = `${needsLineBreak ? eol : ""}${" ".repeat(column)}${key}:${options.isOneLine ? " " : ""}`;
    return { ...empty, start, end: start, around: [before, previous ? "" : eol] };
  }
  const [outer, unit] = [indentAt(text, map.start), indentUnit(text)];
  const start = previous ? previous.node.end : map.start + 1;
  const spaceBefore = previous
    ? spaceAtEnd(text.slice(map.start, previous.start))
    : eol + outer + unit;
  const lead = spaceBefore || (unit && " ");
  const [kept = "", comma = "", comment = ""] = LINE_COMMENT.exec(restOfLine(text, start)) ?? [];
  const indent = lead.replace(/[\r\n]/g, "");
  const name = file.syntax === "yaml" ? key : `"${key}"`;
  const colon = unit || file.syntax === "yaml" ? ": " : ":";
  const before = `${previous ? "," : ""}${comment}${comment ? eol + indent : lead}${name}${colon}`;
  const closing = previous || /[\r\n]/.test(text.slice(start, map.end)) ? "" : eol + outer;
  const isOneLine = options.isOneLine || !/[\r\n]/.test(lead);
  const empty = emptyFlow(file, indent, isOneLine);
  return { ...empty, start, end: start + kept.length, around: [before, comma + closing] };
}

type EmptySpan = Omit<SequenceSpan, "start" | "end">;

function emptyFlow({ text, syntax }: DataFile, indent: string, isOneLine?: boolean): EmptySpan {
  const [eol, unit] = [lineEnding(text), indentUnit(text)];
  const noItems = { items: [], members: [], isBlock: false };
  if (isOneLine || syntax === "yaml" || !unit)
    return { ...noItems, open: "[", close: "]", gap: unit || syntax === "yaml" ? ", " : "," };
  const lead = eol + indent + unit;
  return { ...noItems, open: `[${lead}`, close: `${eol}${indent}]`, gap: `,${lead}` };
}

function emptyBlock(text: string, column: number): EmptySpan {
  const gap = lineEnding(text) + " ".repeat(column + 2);
  return { open: gap, close: "", gap, items: [], members: [], isBlock: true };
}

function itemsOf(text: string, members: Member[], endOf: (it: Member) => number): SequenceItem[] {
  const ends = members.map(endOf);
  return members.map(({ start, node }, at) => ({
    value: node.value,
    text: text.slice(start, ends[at]),
    gap: at > 0 ? text.slice(ends[at - 1], start) : undefined,
  }));
}

/** The end of the last line that belongs to the key or dash at `start`, with indented comments. */
function endOfBlock(text: string, start: number): number {
  const column = columnOf(text, start);
  let end = start + restOfLine(text, start).length;
  const next = /(?:\r\n?|\n)( *)([^\r\n]*)/y;
  next.lastIndex = end;
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const [, { length: indent } = "", line = ""] = found;
    // The dashes of a key's sequence may have the same indent as the key.
    const isOwnItem = indent === column && text[start] !== "-" && /^-(?:\s|$)/.test(line);
    if (line.trim() === "") continue;
    if (indent > column || isOwnItem) end = next.lastIndex;
    else if (!line.startsWith("#")) break;
  }
  return end;
}

/** The white space that a text ends with, from its last line break on. */
function spaceAtEnd(text: string): string {
  const space = text.slice(text.trimEnd().length);
  return /(?:\r\n?|\n)[ \t]*$/.exec(space)?.[0] ?? space;
}

function asMember(node: DataNode): Member {
  return { key: "", start: node.start, valueStart: node.start, node };
}

function aliasError(file: DataFile, { key, start }: Member): Error {
  const cause = `"${key}" is an alias, so an entry would also be added to what it stands for`;
  return errorAt(file, start, cause, "Put the list itself here, and the alias in the other place.");
}

function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return "a list";
  if (isRecord(value)) return "a set of keys";
  return typeof value === "string" ? "text" : `a ${typeof value}`;
}
