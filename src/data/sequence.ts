import { isDeepStrictEqual } from "node:util";
import { UserError } from "../errors.ts";
import { writerFor } from "./item-writer.ts";
import { type DataFile, faultAt, type Keys, memberOf, type Node, type Source } from "./node.ts";
import { parseData } from "./parse.ts";
import { type Frame, frameAt, type Item, LINE_COMMENT, type Place } from "./sequence-span.ts";
import { verified } from "./verify.ts";

export type Edges = Pick<Frame, "open" | "close">;

/** A list in a JSON or YAML file. It is changed as text, so that every other byte stays. */
export class Sequence {
  readonly file: DataFile;
  /** What the whole file says. */
  readonly root: unknown;
  readonly frame: Frame;
  readonly #place: Place;
  #write: ((value: unknown) => string) | undefined;

  constructor(file: DataFile, place: Place, tree: Node = parseData(file)) {
    this.file = file;
    this.root = tree.value;
    this.frame = frameAt(file, tree, place);
    this.#place = place;
  }

  /** Its text; "" if the file lacks its key. */
  get source(): string {
    const { start, end, around } = this.frame;
    return around ? "" : this.file.text.slice(start, end);
  }

  itemFor(value: unknown): Item {
    this.#write ??= writerFor(this.file, this.frame);
    return { value, text: this.#write(value) };
  }

  /** What stands from the frame's start to its end if the list has this source. */
  print(source: string): string {
    const { start, end, around } = this.frame;
    if (source === this.source) return this.file.text.slice(start, end);
    if (around) return around.join(source);
    return source || (this.file.syntax === "yaml" ? " []" : "[]");
  }

  withSource(source: string): Sequence {
    if (source === this.source) return this;
    const { text } = this.file;
    const changed =
      text.slice(0, this.frame.start) + this.print(source) + text.slice(this.frame.end);
    return new Sequence({ ...this.file, text: changed }, this.#place);
  }

  /** The result is read again, and refused unless it has just these values. */
  withItems(items: readonly Item[], edges: Edges = this.frame): Sequence {
    try {
      const result = this.withSource(this.#sourceOf(items, edges));
      const values = (list: readonly Item[]): unknown[] => list.map(({ value }) => value);
      if (isDeepStrictEqual(values(result.frame.items), values(items))) return result;
    } catch (error) {
      if (!(error instanceof UserError) || /over the limit/.test(error.message)) throw error;
    }
    const cause = "this list is laid out in a way that a new entry would spoil";
    throw faultAt(
      this.file,
      this.frame.start,
      cause,
      "Write it as a plain list, one entry below the other.",
    );
  }

  #sourceOf(items: readonly Item[], { open, close }: Edges): string {
    const { frame } = this;
    if (items.length === 0) return "";
    if (frame.isLone && items.length === 1) return items[0]?.text ?? "";
    // A comment stays on the line of the item that used to be last.
    const next = items.indexOf(frame.items.at(-1) as Item) + 1;
    const found = next > 0 && next < items.length ? LINE_COMMENT.exec(close) : undefined;
    const [kept = "", comma = "", comment = ""] = found ?? [];
    const lead = /^[\r\n]/.test(frame.gap.slice(1)) ? frame.gap.slice(1) : "";
    const gapOf = (item: Item, at: number): string =>
      comment && lead && at === next ? `,${comment}${lead}` : (item.gap ?? frame.gap);
    const body = items.map((item, at) => (at > 0 ? gapOf(item, at) : "") + item.text);
    return open + body.join("") + (lead ? comma + close.slice(kept.length) : close);
  }
}

/** The file's text with these values at the end of a list. */
export function withAppended(file: DataFile, place: Place, values: readonly unknown[]): string {
  const list = new Sequence(file, place);
  const fresh = values.map((value) => list.itemFor(value));
  return fresh.length > 0 ? list.withItems([...list.frame.items, ...fresh]).file.text : file.text;
}

/** The file's text with `true` under these keys, of which only the last may be missing. */
export function withTrue(file: DataFile, keys: Keys): string {
  const tree = parseData(file);
  const old = keys.reduce<Node | undefined>((node, key) => memberOf(node, key)?.node, tree);
  const span: Pick<Frame, "start" | "end" | "around"> =
    old ?? frameAt(file, tree, { keys, isShort: true });
  const written = span.around?.join("true") ?? "true";
  const edited = file.text.slice(0, span.start) + written + file.text.slice(span.end);
  const read = ({ text }: Source): unknown => parseData({ ...file, text }).value;
  return verified(file, edited, { keys, value: true }, read);
}
