/** Setting keys in a YAML text, so that its comments and layout stay. */

import type { Document } from "yaml";
import { isRecord } from "../util/collections.ts";
import { appendLines, lineEnding } from "../util/text/lines.ts";
import { columnOf, lineAt, lineStartOf, memberOf, type Source } from "./node.ts";
import { type Change, hasChange, verified } from "./verify.ts";
import { isValidYaml, readYamlTree, withoutLoneCr, yamlLibrary } from "./yaml-read.ts";
import { needsQuotes, UNPRINTABLE, unicodeEscape } from "./yaml-schema.ts";

/** Puts `lines` above line `at`, which is counted from 0. */
type Insert = (text: string, lines: string[], place: { at: number; indent: string }) => string;

const ONE_LINE_STRINGS = { lineWidth: 0 };

const readValue = (file: Source): unknown => readYamlTree(file).value;

export function yamlLines(value: unknown): string[] {
  const text = toDocument(value).toString(ONE_LINE_STRINGS);
  return text.replace(UNPRINTABLE, unicodeEscape).split("\n").slice(0, -1);
}

/**
 * Adds a key at any depth, above its siblings, by inserting whole lines that the caller can mark
 * and later remove. `undefined` if the key is there already, or if other lines would change.
 */
export function withYamlLines(file: Source, change: Change, insert: Insert): string | undefined {
  const { text } = file;
  if (!isValidYaml(text)) return undefined;
  let node = readYamlTree(file);
  let [at, column] = [Infinity, 0];
  for (const [depth, key] of change.keys.entries()) {
    const isBlockOfKeys = node.style === "block" && isRecord(node.value);
    if (!isBlockOfKeys && node.end > node.start) return undefined;
    if (node.members[0]) column = columnOf(text, node.members[0].start);
    const member = memberOf(node, key);
    if (!member) {
      const missing = change.keys.slice(depth);
      const nested = missing.reduceRight((inner, name) => ({ [name]: inner }), change.value);
      const edited = insert(text, yamlLines(nested), { at, indent: " ".repeat(column) });
      return hasChange(file, edited, change, readValue) ? edited : undefined;
    }
    [node, at, column] = [member.node, lineAt(text, member.start), column + 2];
  }
  return undefined;
}

/** The text with a key of its top level set, or without the key if `value` is `undefined`. */
export function withYamlKey(file: Source, key: string, value: unknown): string {
  const edited = replaceKey(file.text, key, value);
  // js-yaml accepts a few misplaced indents that the `yaml` library does not.
  if (!isValidYaml(file.text)) return edited;
  return verified(file, edited, { keys: [key], value }, readValue);
}

/** Parses the text itself, as `readYamlTree` refuses some configurations that js-yaml accepts. */
function replaceKey(text: string, name: string, value: unknown): string {
  const yaml = yamlLibrary();
  const plain = withoutLoneCr(text);
  // Only the layout is needed, and without our schema the library keeps the spelling of numbers.
  const document: Document = yaml.parseDocument(plain);
  const { contents } = document as Document.Parsed;
  const lines = value === undefined ? [] : yamlLines({ [name]: value });
  if (!yaml.isMap(contents)) {
    // An empty document may be spelled "null" or "~", and may end with a "..." line.
    const [start = 0, end = 0] = contents?.range ?? [];
    const rest = text.slice(end).replace(/^\.\.\.[ \t]*(?:\r?\n|$)/m, "");
    return appendLines(text.slice(0, start) + (end > start ? rest.trimStart() : rest), lines);
  }
  if (contents.flow) {
    if (value === undefined) document.delete(name);
    else document.set(name, toDocument({ [name]: value }, { isInBrackets: true }).get(name, true));
    return document.toString(ONE_LINE_STRINGS).replaceAll("\n", lineEnding(text));
  }
  const old = contents.items.find(({ key }) => yaml.isScalar(key) && key.value === name);
  const [, valueEnd] = (old ? (old.value ?? old.key) : contents).range;
  const end = plain.indexOf("\n", valueEnd - 1) + 1 || plain.length;
  const start = old ? lineStartOf(text, old.key.range[0]) : end;
  const indent = text.slice(lineStartOf(text, contents.range[0]), contents.range[0]);
  const added = lines.map((line) => indent + line);
  return appendLines(text.slice(0, start), added) + text.slice(end);
}

/** A document in which every text that could be misread has quotes. */
function toDocument(value: unknown, { isInBrackets = false } = {}): Document {
  const yaml = yamlLibrary();
  const document = new yaml.Document(value);
  yaml.visit(document, {
    // The value of `since` is meant as a date, so it needs no quotes.
    Pair: (_at, { key }) => (String(key) === "since" ? yaml.visit.SKIP : undefined),
    Scalar(_at, node) {
      const text = node.value;
      if (typeof text !== "string") return;
      // Between brackets, the library leaves a colon at the end of a line unquoted. In a block, a
      // text that ends with a blank line would take in the blank lines below it.
      const hasUnsafeBreak = (isInBrackets ? /:\n/ : /(?:^|\n)\s*\n$/).test(text);
      if (hasUnsafeBreak || needsQuotes(text)) node.type = "QUOTE_DOUBLE";
    },
  });
  return document;
}
