/**
 * Reading the configuration and metadata, as every commit does. js-yaml is in the bundle and is
 * much faster than the `yaml` library, but it gives no positions, so it cannot serve for editing.
 */

import { UserError, userCodeError } from "../util/errors.ts";
import type { Source } from "./node.ts";
import { assertValueWithinLimits, MAX_YAML, tooDeep, tooManyMerges } from "./size-limits.ts";
import { TIMESTAMP_TAG } from "./yaml-schema.ts";

/**
 * The value of a YAML text. An unquoted date is text, as if it had quotes, except that it is a
 * `Date` where `datePaths` matches its path, such as "/files/0/since".
 */
export async function loadYamlValue({ path, text }: Source, datePaths?: RegExp): Promise<unknown> {
  const { DEFAULT_SCHEMA, load, Type, types } = await import("js-yaml");
  let hasDates = false;
  const timestamp = new Type(TIMESTAMP_TAG, {
    kind: "scalar",
    resolve: types.timestamp.resolve,
    construct(source) {
      hasDates = true;
      return Object.assign(types.timestamp.construct(source), { toString: () => source });
    },
  });
  let value: unknown;
  try {
    value = load(text, { schema: DEFAULT_SCHEMA.extend({ implicit: [timestamp] }) });
  } catch (cause) {
    throw toUserError(path, cause);
  }
  assertValueWithinLimits(value, path, MAX_YAML);
  return hasDates ? withDatesAsText(value, "", datePaths) : value;
}

/** Loads the parser once the caller has begun to wait for something else. */
export async function preloadYaml(): Promise<void> {
  await new Promise(setImmediate);
  await loadYamlValue({ path: "", text: "files: [a]" });
}

function withDatesAsText(value: unknown, path: string, datePaths?: RegExp): unknown {
  if (value instanceof Date) return datePaths?.test(path) ? value : String(value);
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  const convert = (inner: unknown, key: string | number): unknown =>
    withDatesAsText(inner, `${path}/${key}`, datePaths);
  if (Array.isArray(value)) return value.map(convert);
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, convert(it, key)]));
}

function toUserError(path: string, cause: unknown): Error {
  const { reason, mark } = cause as { reason?: string; mark?: { line: number } };
  if (reason?.includes("maxDepth")) return tooDeep(path);
  if (reason?.includes("maxTotalMergeKeys")) return tooManyMerges(path);
  if (!reason || !mark) return userCodeError(`cannot load ${path}`, cause, "the file");
  return new UserError(`${path}:${mark.line + 1}: this is not valid YAML (${reason}).`, {
    hint: "Correct the syntax. A value that starts with {, * or - needs quotes.",
    cause,
  });
}
