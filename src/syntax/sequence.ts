import { isDeepStrictEqual } from "node:util";
import { UserError } from "../util/errors.ts";
import { writerFor } from "./item-writer.ts";
import { type DataFile, type DataNode, errorAt, type Keys, memberOf, type Source } from "./node.ts";
import { parseData } from "./parse.ts";
import {
  findSpan,
  LINE_COMMENT,
  type SequenceItem,
  type SequenceOptions,
  type SequenceSpan,
} from "./sequence-span.ts";
import { verified } from "./verify.ts";

type Delimiters = Pick<SequenceSpan, "open" | "close">;

/** An array in a JSON or YAML file. It is edited as text, so that every other byte stays. */
export class Sequence {
  /** The value of the whole file. */
  readonly root: unknown;
  readonly span: SequenceSpan;
  #write: ((value: unknown) => string) | undefined;

  constructor(
    readonly file: DataFile,
    private readonly options: SequenceOptions,
    tree: DataNode = parseData(file),
  ) {
    this.root = tree.value;
    this.span = findSpan(file, tree, options);
  }

  /** The text of the sequence; "" if the file lacks its key. */
  get source(): string {
    const { start, end, around } = this.span;
    return around ? "" : this.file.text.slice(start, end);
  }

  itemFor(value: unknown): SequenceItem {
    this.#write ??= writerFor(this.file, this.span);
    return { value, text: this.#write(value) };
  }

  /** The text that replaces the span if the sequence is to have this source. */
  print(source: string): string {
    const { start, end, around } = this.span;
    if (source === this.source) return this.file.text.slice(start, end);
    if (around) return around.join(source);
    return source || (this.file.syntax === "yaml" ? " []" : "[]");
  }

  withSource(source: string): Sequence {
    if (source === this.source) return this;
    const { text } = this.file;
    const changed = text.slice(0, this.span.start) + this.print(source) + text.slice(this.span.end);
    return new Sequence({ ...this.file, text: changed }, this.options);
  }

  /** The edited text is parsed again, and refused unless it has exactly the values of `items`. */
  withItems(items: readonly SequenceItem[], delimiters: Delimiters = this.span): Sequence {
    try {
      const result = this.withSource(this.#sourceOf(items, delimiters));
      const values = (list: readonly SequenceItem[]): unknown[] => list.map(({ value }) => value);
      if (isDeepStrictEqual(values(result.span.items), values(items))) return result;
    } catch (error) {
      if (!(error instanceof UserError) || /over the limit/.test(error.message)) throw error;
    }
    const cause = "this list is laid out in a way that a new entry would spoil";
    const hint = "Write it as a plain list, one entry below the other.";
    throw errorAt(this.file, this.span.start, cause, hint);
  }

  #sourceOf(items: readonly SequenceItem[], { open, close }: Delimiters): string {
    const { span } = this;
    if (items.length === 0) return "";
    if (span.isSingleObject && items.length === 1) return items[0]?.text ?? "";
    // A comment stays on the line of the item that used to be last.
    const next = items.indexOf(span.items.at(-1) as SequenceItem) + 1;
    const found = next > 0 && next < items.length ? LINE_COMMENT.exec(close) : undefined;
    const [kept = "", comma = "", comment = ""] = found ?? [];
    const lead = /^[\r\n]/.test(span.gap.slice(1)) ? span.gap.slice(1) : "";
    const gapOf = (item: SequenceItem, at: number): string =>
      comment && lead && at === next ? `,${comment}${lead}` : (item.gap ?? span.gap);
    const body = items.map((item, at) => (at > 0 ? gapOf(item, at) : "") + item.text);
    return open + body.join("") + (lead ? comma + close.slice(kept.length) : close);
  }
}

/** The file's text with these values at the end of a sequence. */
export function withAppended(
  file: DataFile,
  options: SequenceOptions,
  values: readonly unknown[],
): string {
  const list = new Sequence(file, options);
  const added = values.map((value) => list.itemFor(value));
  return added.length > 0 ? list.withItems([...list.span.items, ...added]).file.text : file.text;
}

/** The file's text with `true` under these keys, of which only the last may be missing. */
export function withTrue(file: DataFile, keys: Keys): string {
  const tree = parseData(file);
  const old = keys.reduce<DataNode | undefined>((node, key) => memberOf(node, key)?.node, tree);
  const span: Pick<SequenceSpan, "start" | "end" | "around"> =
    old ?? findSpan(file, tree, { keys, isOneLine: true });
  const written = span.around?.join("true") ?? "true";
  const edited = file.text.slice(0, span.start) + written + file.text.slice(span.end);
  const read = ({ text }: Source): unknown => parseData({ ...file, text }).value;
  return verified(file, edited, { keys, value: true }, read);
}
