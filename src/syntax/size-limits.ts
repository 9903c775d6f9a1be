/** Limits on parsed values. With YAML's aliases, a small file can have a huge or endless value. */

import type { Document } from "yaml";
import { firstLine, messageOf, UserError } from "../util/errors.ts";
import { loadLibrary } from "../util/package.ts";
import { errorAt, type Source } from "./node.ts";

interface Size {
  values: number;
  characters: number;
  depth: number;
}

export const MAX_YAML: Size = { values: 200_000, characters: 4 * 1024 * 1024, depth: 100 };
// JSON has no aliases, so the limit on the size of the file leaves only the depth to check.
export const MAX_JSON: Size = { ...MAX_YAML, values: Infinity, characters: Infinity };
// The `yaml` library searches the whole document for each alias.
const MAX_ALIASES = 10_000;

/** Checks a value that is already in memory. */
export function assertValueWithinLimits(root: unknown, file: string, max: Size): void {
  let [values, characters] = [0, 0];
  const walk = (value: unknown, depth: number): void => {
    if (typeof value === "string") characters += value.length;
    if (depth > max.depth) throw tooDeep(file);
    if (++values > max.values || characters > max.characters) throw tooLarge(file);
    if (typeof value !== "object" || value === null) return;
    if (!Array.isArray(value)) for (const key of Object.keys(value)) characters += key.length;
    for (const inner of Object.values(value)) walk(inner, depth + 1);
  };
  walk(root, 0);
}

/** The value of a document. The document is measured first, as expanding it could take hours. */
export function yamlValue(document: Document.Parsed, source: Source): unknown {
  const file = source.path;
  const yaml = loadLibrary<typeof import("yaml")>("yaml");
  const anchors = new Map<string, Size>();
  let aliases = 0;
  const measure = (node: unknown, level: number): Size => {
    if (yaml.isAlias(node) && ++aliases > MAX_ALIASES)
      throw overLimit(`${file} has over ${MAX_ALIASES.toLocaleString("en")} aliases.`);
    const known = yaml.isAlias(node) ? anchors.get(node.source) : undefined;
    if (yaml.isAlias(node) && !known) {
      const cause = `this is not valid YAML (nothing above is marked &${node.source})`;
      const hint = "Correct the alias, or put the text in quotes.";
      throw errorAt(source, node.range?.[0] ?? 0, cause, hint);
    }
    const characters = yaml.isScalar(node) ? (node.source?.length ?? 0) : 0;
    const size = known ?? { values: 1, characters, depth: 0 };
    if (level + size.depth > MAX_YAML.depth) throw tooDeep(file);
    const anchor = yaml.isNode(node) ? node.anchor : undefined;
    // An alias inside the value of its own anchor makes that value endless.
    if (anchor) anchors.set(anchor, { ...size, depth: Infinity });
    for (const item of yaml.isCollection(node) ? node.items : []) {
      for (const part of yaml.isPair(item) ? [item.key, item.value] : [item]) {
        const inner = measure(part, level + 1);
        const isPlainKey = yaml.isPair(item) && part === item.key && inner.depth === 0;
        size.values += isPlainKey ? 0 : inner.values;
        size.characters += inner.characters;
        size.depth = Math.max(size.depth, inner.depth + 1);
      }
    }
    if (size.values > MAX_YAML.values || size.characters > MAX_YAML.characters)
      throw tooLarge(file);
    if (anchor) anchors.set(anchor, size);
    return size;
  };
  measure(document.contents, 0);
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (cause) {
    const message = `${file} is not valid YAML: ${firstLine(messageOf(cause))}.`;
    throw new UserError(message, { hint: "Correct the file.", cause });
  }
}

export function tooDeep(file: string): UserError {
  return new UserError(`${file} is nested too deeply: the limit is ${MAX_YAML.depth} levels.`, {
    hint: "Make it flatter. In YAML, look for an alias inside the value that it names.",
  });
}

/** js-yaml sets this limit. */
export function tooManyMerges(file: string): UserError {
  return overLimit(`${file} is over the limit of 10,000 keys that "<<" copies.`);
}

function tooLarge(file: string): UserError {
  const { values, characters } = MAX_YAML;
  const limit = `${values.toLocaleString("en")} values or ${characters / 2 ** 20} MiB`;
  return overLimit(`${file} is over the limit of ${limit} once its aliases are written out.`);
}

function overLimit(cause: string): UserError {
  return new UserError(cause, { hint: "Repeat less through aliases, which start with *." });
}
