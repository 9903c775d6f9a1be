/** Reading and editing the YAML files of a project, so that their comments and layout stay. */

import type { Document } from "yaml";
import { firstLine, UserError } from "../errors.ts";
import { library } from "../package.ts";
import { withBlock } from "../setup/blocks.ts";
import { appendLines, lineEnding } from "../text/lines.ts";
import { tooDeep, yamlValue } from "./extent.ts";
import { withoutLoneCr } from "./yaml-read.ts";

type Yaml = typeof import("yaml");

export function parseYaml(text: string): Document.Parsed {
  return library<Yaml>("yaml").parseDocument(withoutLoneCr(text));
}

/** What a file holds. One that is no valid YAML is an error. */
export function readYaml(file: string, text: string): unknown {
  return checkedValue(file, parseYaml(text));
}

export function checkedValue(file: string, document: Document.Parsed): unknown {
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(file);
  if (!error) return yamlValue(document, file);
  throw new UserError(`${file} is not valid YAML: ${firstLine(error.message).replace(/:$/, ".")}`, {
    hint: "Correct it and run this again.",
  });
}

/** Long strings stay on one line. */
export function yamlLines(value: unknown): string[] {
  return library<Yaml>("yaml").stringify(value, { lineWidth: 0 }).trimEnd().split("\n");
}

/**
 * The text with a value under `path`, between our comments and first among its siblings.
 * `undefined` if the way there does not lead through mappings in block style.
 */
export function withYamlBlock(
  text: string,
  path: readonly string[],
  value: unknown,
): string | undefined {
  const yaml = library<Yaml>("yaml");
  const plain = withoutLoneCr(text);
  const lineOf = (offset: number): number => plain.slice(0, offset).split("\n").length - 1;
  const columnOf = (offset: number): number => offset - plain.lastIndexOf("\n", offset - 1) - 1;
  const isEmpty = (node: unknown): boolean => !node || (yaml.isScalar(node) && node.source === "");
  let node: unknown = parseYaml(text).contents;
  let [at, column] = [Infinity, 0];
  for (const [depth, name] of path.entries()) {
    const map = yaml.isMap(node) && !node.flow ? node : undefined;
    if (!map && !isEmpty(node)) return undefined;
    const keys = (map?.items ?? []).flatMap(({ key }) => (yaml.isScalar(key) ? [key] : []));
    const key = keys.find((it) => it.value === name);
    if (keys[0]?.range) column = columnOf(keys[0].range[0]);
    if (!key?.range) {
      const nested = path.slice(depth).reduceRight((inner, part) => ({ [part]: inner }), value);
      return withBlock(text, yamlLines(nested), { at, indent: " ".repeat(column) });
    }
    [at, column] = [lineOf(key.range[0]) + 1, column + 2];
    node = map?.get(name, true);
  }
  return undefined;
}

/** For a file that may have several documents, and tags and repeated keys of its own. */
export function parseLastYaml(text: string): Document.Parsed | undefined {
  const options = { logLevel: "silent", uniqueKeys: false } as const;
  return library<Yaml>("yaml").parseAllDocuments(withoutLoneCr(text), options).at(-1);
}

/** The text with a key of its top level set, or without the key if `value` is `undefined`. */
export function withYamlKey(text: string, name: string, value: unknown): string {
  const yaml = library<Yaml>("yaml");
  const document = parseYaml(text);
  const { contents } = document;
  const lines = value === undefined ? [] : yamlLines({ [name]: value });
  if (!yaml.isMap(contents)) {
    // An empty document may be spelled "null" or "~", and may have its end marked.
    const [start = 0, end = 0] = contents?.range ?? [];
    const rest = text.slice(end).replace(/^\.\.\.[ \t]*(?:\r?\n|$)/m, "");
    return appendLines(text.slice(0, start) + (end > start ? rest.trimStart() : rest), lines);
  }
  if (contents.flow) {
    if (value === undefined) document.delete(name);
    else document.set(name, document.createNode(value));
    return document.toString({ lineWidth: 0 }).replaceAll("\n", lineEnding(text));
  }
  const plain = withoutLoneCr(text);
  const lineStart = (offset: number): number => plain.slice(0, offset).lastIndexOf("\n") + 1;
  const lineEnd = (offset: number): number => plain.indexOf("\n", offset - 1) + 1 || plain.length;
  const old = contents.items.find(({ key }) => yaml.isScalar(key) && key.value === name);
  const end = lineEnd((old ? (old.value ?? old.key) : contents).range[1]);
  const start = old ? lineStart(old.key.range[0]) : end;
  const indent = text.slice(lineStart(contents.range[0]), contents.range[0]);
  const added = lines.map((line) => indent + line);
  return appendLines(text.slice(0, start), added) + text.slice(end);
}
