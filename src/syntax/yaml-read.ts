/** Reading YAML as a tree that knows where each value stands in the text. */

import type { Document, Pair, ParsedNode } from "yaml";
import { isRecord } from "../util/collections.ts";
import { loadLibrary } from "../util/package.ts";
import { type DataNode, errorAt, type Member, type Source } from "./node.ts";
import { tooDeep, yamlValue } from "./size-limits.ts";
import { SCHEMA } from "./yaml-schema.ts";

const OPTIONS = {
  ...SCHEMA,
  keepSourceTokens: true,
  prettyErrors: false,
  logLevel: "error",
} as const;

export function yamlLibrary(): typeof import("yaml") {
  return loadLibrary("yaml");
}

/** YAML ends a line at a lone CR, but the library does not. Every offset stays the same. */
export function withoutLoneCr(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n");
}

export function isValidYaml(text: string): boolean {
  return parse(text).errors.length === 0;
}

export function readYamlTree(file: Source): DataNode {
  return toTree(parse(file.text), file);
}

/** Reads the last document of a file that may have several documents and may repeat a key. */
export function readLastYamlDocument(file: Source): DataNode {
  const options = { ...OPTIONS, uniqueKeys: false };
  const last = yamlLibrary().parseAllDocuments(withoutLoneCr(file.text), options).at(-1);
  return toTree(last ?? parse(""), file);
}

function parse(text: string): Document.Parsed {
  return yamlLibrary().parseDocument(withoutLoneCr(text), OPTIONS);
}

function toTree(document: Document.Parsed, file: Source): DataNode {
  const yaml = yamlLibrary();
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(file.path);
  if (error) {
    const message = error.message.replace(/^./, (first) => first.toLowerCase());
    const reason = error.code === "MULTIPLE_DOCS" ? "a second document begins" : message;
    throw errorAt(file, error.pos[0], `this is not valid YAML (${reason})`, "Correct the syntax.");
  }

  /** A value that is left out has no node in the document, and stands at `offset`. */
  function toNode(node: ParsedNode | null, value: unknown, offset: number): DataNode {
    const [start = offset, end = offset] = node?.range ?? [];
    const leaf = { start, end, value, members: [] };
    if (!yaml.isCollection(node))
      return { ...leaf, style: yaml.isAlias(node) ? "alias" : "scalar" };
    const token = node.srcToken;
    const dashes = (token?.type === "block-seq" ? token.items : [])
      .flatMap((item) => item.start)
      .filter(({ type }) => type === "seq-item-ind");
    const members = yaml.isSeq<ParsedNode>(node)
      ? node.items.map((item, key): Member => {
          const child = toNode(item, Array.isArray(value) ? value[key] : undefined, start);
          const valueStart = child.start;
          return { key, start: dashes[key]?.offset ?? valueStart, valueStart, node: child };
        })
      : node.items.map((pair) => toMember(pair, value));
    return { ...leaf, style: node.flow ? "flow" : "block", members };
  }

  function toMember(pair: Pair<ParsedNode, ParsedNode | null>, map: unknown): Member {
    const key = String(yaml.isScalar(pair.key) ? pair.key.source : "");
    const [start, keyEnd] = pair.key.range;
    const colon = pair.srcToken?.sep?.find(({ type }) => type === "map-value-ind");
    const valueStart = colon ? colon.offset + 1 : keyEnd;
    const value = isRecord(map) && Object.hasOwn(map, key) ? map[key] : undefined;
    return { key, start, valueStart, node: toNode(pair.value, value, valueStart) };
  }

  return toNode(document.contents, yamlValue(document, file), 0);
}
