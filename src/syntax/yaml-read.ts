/** Reading YAML as a tree that knows where each value stands in the text. */

import type { Document, Pair, ParsedNode } from "yaml";
import { isRecord } from "../util/collections.ts";
import { firstLine, UserError } from "../util/errors.ts";
import { loadLibrary } from "../util/package.ts";
import { errorAt, type Member, type Node, type Source } from "./node.ts";
import { tooDeep, yamlValue } from "./size-limits.ts";
import { SCHEMA } from "./yaml-schema.ts";

const OPTIONS = { ...SCHEMA, keepSourceTokens: true, logLevel: "error" } as const;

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

/** Reads a file that holds a list. Its errors start with the file and line. */
export function readYamlTree(file: Source): Node {
  const yaml = yamlLibrary();
  const document = parse(file.text, { prettyErrors: false });
  const invalid = (offset: number, reason: string, hint: string): UserError =>
    errorAt(file, offset, `this is not valid YAML (${reason})`, hint);
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(file.path);
  if (error) {
    const message = error.message.replace(/^./, (first) => first.toLowerCase());
    const reason = error.code === "MULTIPLE_DOCS" ? "a second document begins" : message;
    throw invalid(error.pos[0], reason, "Correct the syntax.");
  }
  const anchors = new Set<string | undefined>();
  yaml.visit(document, {
    Node(_key, node) {
      if (!yaml.isAlias(node)) anchors.add(node.anchor);
      else if (!anchors.has(node.source)) {
        const hint = "Correct the alias, or put the text in quotes.";
        throw invalid(node.range?.[0] ?? 0, `nothing above is marked &${node.source}`, hint);
      }
    },
  });
  return toTree(document, file.path);
}

/** Reads the configuration of a hook manager or of another tool. */
export function readToolYaml(file: Source): Node {
  return checkedTree(parse(file.text), file.path);
}

/** Like `readToolYaml`, for a file that may have several documents and may repeat a key. */
export function readLastYamlDocument({ path, text }: Source): Node {
  const options = { ...OPTIONS, uniqueKeys: false };
  const last = yamlLibrary().parseAllDocuments(withoutLoneCr(text), options).at(-1);
  return checkedTree(last ?? parse(""), path);
}

function parse(text: string, { prettyErrors = true } = {}): Document.Parsed {
  return yamlLibrary().parseDocument(withoutLoneCr(text), { ...OPTIONS, prettyErrors });
}

function checkedTree(document: Document.Parsed, path: string): Node {
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(path);
  if (!error) return toTree(document, path);
  throw new UserError(`${path} is not valid YAML: ${firstLine(error.message).replace(/:$/, ".")}`, {
    hint: "Correct it and run this again.",
  });
}

function toTree(document: Document.Parsed, path: string): Node {
  const yaml = yamlLibrary();

  /** A value that is left out has no node in the document, and stands at `offset`. */
  function toNode(node: ParsedNode | null, value: unknown, offset: number): Node {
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

  return toNode(document.contents, yamlValue(document, path), 0);
}
