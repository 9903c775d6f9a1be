/** Reading JSON: as a value, or as a tree that knows where each value stands in the text. */

import type { Node as JsonNode, ParseError, ParseOptions } from "jsonc-parser";
import { ifPossible } from "../util/errors.ts";
import { loadLibrary } from "../util/package.ts";
import { type DataNode, errorAt, type Member, type Source } from "./node.ts";
import { assertValueWithinLimits, MAX_JSON, tooDeep } from "./size-limits.ts";

export const STRICT: ParseOptions = { disallowComments: true };
export const WITH_COMMENTS: ParseOptions = { allowTrailingComma: true };

export function jsoncLibrary(): typeof import("jsonc-parser") {
  return loadLibrary("jsonc-parser");
}

/** The value of a JSON text that may have comments and trailing commas, or may be empty. */
export function readJsonValue(file: Source): unknown {
  // Most files are plain JSON, for which no library has to be loaded.
  const value: unknown = ifPossible(() => JSON.parse(file.text));
  if (value === undefined)
    return readJsonTree(file, { ...WITH_COMMENTS, allowEmptyContent: true }).value;
  assertValueWithinLimits(value, file.path, MAX_JSON);
  return value;
}

export function readJsonTree(file: Source, options: ParseOptions): DataNode {
  const jsonc = jsoncLibrary();
  const errors: ParseError[] = [];
  const empty: JsonNode = { type: "null", offset: 0, length: 0 };
  const root = ifPossible(() => toNode(jsonc.parseTree(file.text, errors, options) ?? empty));
  // The parser collects syntax errors, so it throws only when the stack overflows.
  if (!root) throw tooDeep(file.path);
  const [error] = errors;
  if (error) {
    const reason = jsonc.printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    const cause = `this is not valid JSON (${reason.toLowerCase()})`;
    throw errorAt(file, error.offset, cause, "Correct the syntax.");
  }
  assertValueWithinLimits(root.value, file.path, MAX_JSON);
  return root;
}

function toNode({ type, offset, length, children, value }: JsonNode): DataNode {
  const span = { start: offset, end: offset + length };
  if (!children) return { ...span, value, style: "scalar", members: [] };
  const members = children.map((child, at): Member => {
    const [key, content = child] = child.type === "property" ? (child.children ?? []) : [];
    const node = toNode(content);
    return { key: key?.value ?? at, start: child.offset, valueStart: node.start, node };
  });
  const pairs = members.map(({ key, node }) => [key, node.value]);
  const whole = type === "array" ? pairs.map(([, it]) => it) : Object.fromEntries(pairs);
  return { ...span, value: whole, style: "flow", members };
}
