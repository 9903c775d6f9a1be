import { ifPossible } from "../util/errors.ts";
import { loadLibrary } from "../util/package.ts";

/** `undefined` if the text is not valid. */
export function parseToml(text: string): Record<string, unknown> | undefined {
  return ifPossible(() => loadLibrary<typeof import("smol-toml")>("smol-toml").parse(text));
}

/** A line for each key of a table. TOML writes strings, numbers and arrays as JSON does. */
export function tomlLines(table: Record<string, unknown>): string[] {
  return Object.entries(table).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
}
