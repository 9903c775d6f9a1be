/** Reading YAML as a tree that knows where each value stands in the text. */

import type { Document, Pair, ParsedNode, ParseOptions } from "yaml";
import { isRecord } from "../collections.ts";
import { library } from "../package.ts";
import { tooDeep, yamlValue } from "./extent.ts";
import { faultAt, type Member, type Node, type Source } from "./node.ts";
import { SCHEMA } from "./yaml-schema.ts";

const OPTIONS = { ...SCHEMA, keepSourceTokens: true, logLevel: "error" } as const;

export function yamlLibrary(): typeof import("yaml") {
  return library("yaml");
}

/** The library's document for a text. Syntax errors are in its `errors`. */
export function parseYaml(text: string, options: ParseOptions = {}): Document.Parsed {
  return yamlLibrary().parseDocument(withoutLoneCr(text), { ...OPTIONS, ...options });
}

/** YAML ends a line at a lone CR, but the library does not. Every offset stays the same. */
export function withoutLoneCr(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n");
}

export function readYamlTree(file: Source): Node {
  const yaml = yamlLibrary();
  const document = parseYaml(file.text, { prettyErrors: false });
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(file.path);
  if (error) {
    const reason = error.code === "MULTIPLE_DOCS" ? "a second document begins" : error.message;
    const cause = `this is not valid YAML (${reason.replace(/^./, (it) => it.toLowerCase())})`;
    throw faultAt(file, error.pos[0], cause, "Correct the syntax.");
  }
  const anchors = new Set<string | undefined>();
  yaml.visit(document, {
    Node(_key, node) {
      if (!yaml.isAlias(node)) anchors.add(node.anchor);
      else if (!anchors.has(node.source))
        throw faultAt(
          file,
          node.range?.[0] ?? 0,
          `this is not valid YAML (nothing above is marked &${node.source})`,
          "Correct the alias, or put the text in quotes.",
        );
    },
  });

  function fromYaml(node: ParsedNode | null, value: unknown, place: number): Node {
    const [start = place, end = place] = node?.range ?? [];
    const bare = { start, end, value, members: [] };
    if (!yaml.isCollection(node))
      return { ...bare, style: yaml.isAlias(node) ? "alias" : "scalar" };
    const token = node.srcToken;
    const dashes = (token?.type === "block-seq" ? token.items : [])
      .flatMap((item) => item.start)
      .filter(({ type }) => type === "seq-item-ind");
    const members = yaml.isSeq<ParsedNode>(node)
      ? node.items.map((item, key): Member => {
          const own = fromYaml(item, Array.isArray(value) ? value[key] : undefined, start);
          return { key, start: dashes[key]?.offset ?? own.start, valueStart: own.start, node: own };
        })
      : node.items.map((pair) => fromPair(pair, value));
    return { ...bare, style: node.flow ? "flow" : "block", members };
  }

  function fromPair(pair: Pair<ParsedNode, ParsedNode | null>, map: unknown): Member {
    const key = String(yaml.isScalar(pair.key) ? pair.key.source : "");
    const [start, keyEnd] = pair.key.range;
    const colon = pair.srcToken?.sep?.find(({ type }) => type === "map-value-ind");
    const valueStart = colon ? colon.offset + 1 : keyEnd;
    const value = isRecord(map) && Object.hasOwn(map, key) ? map[key] : undefined;
    return { key, start, valueStart, node: fromYaml(pair.value, value, valueStart) };
  }

  return fromYaml(document.contents, yamlValue(document, file.path), 0);
}
