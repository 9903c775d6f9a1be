/** A small file can stand for a huge or endless value, through YAML's aliases or by nesting. */

import type { Document } from "yaml";
import { firstLine, messageOf, UserError } from "../errors.ts";
import { library } from "../package.ts";

interface Extent {
  values: number;
  characters: number;
  depth: number;
}

const MOST: Extent = { values: 200_000, characters: 4 * 1024 * 1024, depth: 100 };
// The parser searches the document for each.
const MOST_ALIASES = 10_000;

/** For a value that has been read. Those of JSON have no aliases, so only their depth counts. */
export function assertValueWithinLimits(
  root: unknown,
  file: string,
  syntax: "json" | "yaml",
): void {
  const most = syntax === "yaml" ? MOST : { values: Infinity, characters: Infinity };
  let [values, characters] = [0, 0];
  const walk = (value: unknown, depth: number): void => {
    if (typeof value === "string") characters += value.length;
    if (depth > MOST.depth) throw tooDeep(file);
    if (++values > most.values || characters > most.characters) throw tooLarge(file);
    if (typeof value !== "object" || value === null) return;
    if (!Array.isArray(value)) for (const key of Object.keys(value)) characters += key.length;
    for (const inner of Object.values(value)) walk(inner, depth + 1);
  };
  walk(root, 0);
}

/** What a document stands for. It is measured first, since making the value can take hours. */
export function yamlValue(document: Document.Parsed, file: string): unknown {
  const yaml = library<typeof import("yaml")>("yaml");
  const anchors = new Map<string, Extent>();
  let aliases = 0;
  const measure = (node: unknown, level: number): Extent => {
    if (yaml.isAlias(node) && ++aliases > MOST_ALIASES)
      throw overLimit(`${file} has over ${MOST_ALIASES.toLocaleString("en")} aliases.`);
    const known = yaml.isAlias(node) ? anchors.get(node.source) : undefined;
    const characters = yaml.isScalar(node) ? (node.source?.length ?? 0) : 0;
    const own = known ?? { values: 1, characters, depth: 0 };
    if (level + own.depth > MOST.depth) throw tooDeep(file);
    const anchor = yaml.isNode(node) ? node.anchor : undefined;
    // An alias inside the value that it names has no end.
    if (anchor) anchors.set(anchor, { ...own, depth: Infinity });
    for (const item of yaml.isCollection(node) ? node.items : []) {
      for (const part of yaml.isPair(item) ? [item.key, item.value] : [item]) {
        const inner = measure(part, level + 1);
        const isPlainKey = yaml.isPair(item) && part === item.key && inner.depth === 0;
        own.values += isPlainKey ? 0 : inner.values;
        own.characters += inner.characters;
        own.depth = Math.max(own.depth, inner.depth + 1);
      }
    }
    if (own.values > MOST.values || own.characters > MOST.characters) throw tooLarge(file);
    if (anchor) anchors.set(anchor, own);
    return own;
  };
  measure(document.contents, 0);
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (cause) {
    throw new UserError(`${file} is not valid YAML: ${firstLine(messageOf(cause))}.`, {
      hint: "Correct the file.",
      cause,
    });
  }
}

export function tooDeep(file: string): UserError {
  return new UserError(`${file} is nested too deeply: the limit is ${MOST.depth} levels.`, {
    hint: "Make it flatter. In YAML, look for an alias inside the value that it names.",
  });
}

/** That limit is the configuration parser's own. */
export function tooManyMerges(file: string): UserError {
  return overLimit(`${file} is over the limit of 10,000 keys that "<<" copies.`);
}

function tooLarge(file: string): UserError {
  const limit = `${MOST.values.toLocaleString("en")} values or ${MOST.characters / 2 ** 20} MiB`;
  return overLimit(`${file} is over the limit of ${limit} once its aliases are written out.`);
}

function overLimit(cause: string): UserError {
  return new UserError(cause, { hint: "Repeat less through aliases, which start with *." });
}
