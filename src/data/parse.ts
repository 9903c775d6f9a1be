import type { Node as JsonNode, ParseError } from "jsonc-parser";
import type { Pair, ParsedNode } from "yaml";
import { isRecord } from "../collections.ts";
import { firstLine, messageOf, UserError } from "../errors.ts";
import { assertWithin, LIMITS } from "../files/limits.ts";
import { library } from "../package.ts";
import { assertExtent, tooDeep, yamlValue } from "./extent.ts";
import { type DataFile, faultAt, type Member, type Node } from "./node.ts";

export function parseData(file: DataFile): Node {
  const isYaml = file.syntax === "yaml";
  assertWithin(isYaml ? LIMITS.yaml : LIMITS.json, file.text.length, file.path);
  const conflict = file.text.search(/^<{7} /m);
  if (conflict >= 0)
    throw faultAt(file, conflict, "this is a merge conflict", "Resolve it, and keep both entries.");
  try {
    if (isYaml) return parseYaml(file);
    const root = parseJson(file);
    assertExtent(root.value, file.path, "json");
    return root;
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    if (cause instanceof RangeError) throw tooDeep(file.path);
    throw new UserError(`${file.path} cannot be read: ${firstLine(messageOf(cause))}.`, {
      hint: "Correct the file.",
      cause,
    });
  }
}

/** YAML ends a line at a lone CR, but its parser does not. Every offset stays the same. */
export function withoutLoneCr(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n");
}

function parseJson(file: DataFile): Node {
  const jsonc = library<typeof import("jsonc-parser")>("jsonc-parser");
  const errors: ParseError[] = [];
  const isStrict = file.syntax === "json";
  const options = { disallowComments: isStrict, allowTrailingComma: !isStrict };
  const root = jsonc.parseTree(file.text, errors, options);
  const [error] = errors;
  if (root && !error) return fromJson(root);
  const reason = error ? jsonc.printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&") : "";
  const cause = `this is not valid JSON (${reason.toLowerCase()})`;
  throw faultAt(file, error?.offset ?? 0, cause, "Correct the syntax.");
}

function fromJson({ type, offset, length, children, value }: JsonNode): Node {
  const span = { start: offset, end: offset + length };
  if (!children) return { ...span, value, style: "scalar", members: [] };
  const members = children.map((child, at): Member => {
    const [key, own = child] = child.type === "property" ? (child.children ?? []) : [];
    const node = fromJson(own);
    return { key: key?.value ?? at, start: child.offset, valueStart: node.start, node };
  });
  const values = members.map(({ key, node }) => [key, node.value]);
  const all = type === "array" ? values.map(([, it]) => it) : Object.fromEntries(values);
  return { ...span, value: all, style: "flow", members };
}

function parseYaml(file: DataFile): Node {
  const yaml = library<typeof import("yaml")>("yaml");
  const options = { keepSourceTokens: true, prettyErrors: false, merge: true } as const;
  const document = yaml.parseDocument(withoutLoneCr(file.text), { ...options, logLevel: "error" });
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
