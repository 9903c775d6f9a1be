import { extname } from "node:path";
import { defaultLoaders } from "cosmiconfig";
import { assertExtent, tooDeep, tooManyMerges } from "../data/extent.ts";
import { codeFailed, firstLine, messageOf, UserError } from "../errors.ts";
import { library } from "../package.ts";

export function isCode(file: string): boolean {
  return /\.(?:[cm]?js|ts)$/.test(file);
}

/** The value in a JSON, YAML, JavaScript or TypeScript file. `path` is where code is run from. */
export async function parseConfigFile(file: string, path: string, text: string): Promise<unknown> {
  const extension = extname(file);
  if (extension === ".json") return parseJson(file, text);
  if (isCode(file)) return load(extension as ".js", file, path, text);
  if (!/^\s*(?:\{|\/[/*])/.test(text)) return loadYaml(file, path, text);
  // YAML would take a // comment for part of a key, so JSON gets the first try.
  try {
    return parseJson(file, text);
  } catch (error) {
    if (/^\s*(?:\{\s*)?["/]/.test(text)) throw error;
    return loadYaml(file, path, text);
  }
}

/** JSON that may have comments and trailing commas. */
export function parseJson(file: string, text: string): unknown {
  const value = jsonValue(file, text);
  assertExtent(value, file, "json");
  return value;
}

function jsonValue(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const jsonc = library<typeof import("jsonc-parser")>("jsonc-parser");
    const errors: import("jsonc-parser").ParseError[] = [];
    const options = { allowTrailingComma: true, allowEmptyContent: true };
    let value: unknown;
    try {
      value = jsonc.parse(text, errors, options);
    } catch {
      throw tooDeep(file);
    }
    const [error] = errors;
    if (!error) return value;
    const line = text.slice(0, error.offset).split("\n").length;
    const reason = jsonc.printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&");
    throw new UserError(`${file}:${line}: this is not valid JSON (${reason.toLowerCase()}).`, {
      hint: "Correct the syntax.",
    });
  }
}

async function loadYaml(file: string, path: string, text: string): Promise<unknown> {
  const value = await load(".yaml", file, path, text);
  assertExtent(value, file, "yaml");
  return value;
}

async function load(
  kind: keyof typeof defaultLoaders,
  file: string,
  path: string,
  text: string,
): Promise<unknown> {
  try {
    return await defaultLoaders[kind](path, text);
  } catch (cause) {
    const { reason, mark } = (cause ?? {}) as { reason?: string; mark?: { line: number } };
    if (reason?.includes("maxDepth")) throw tooDeep(file);
    if (reason?.includes("maxTotalMergeKeys")) throw tooManyMerges(file);
    if (reason && mark) {
      throw new UserError(`${file}:${mark.line + 1}: this is not valid YAML (${reason}).`, {
        hint: "Correct the syntax. A value that starts with {, * or - needs quotes.",
        cause,
      });
    }
    if (kind !== ".ts") throw codeFailed(`cannot load ${file}`, cause, "the file");
    throw new UserError(`cannot load ${file}: ${firstLine(messageOf(cause))}`, {
      hint: "Correct the file, and check that the project has typescript 5.",
      cause,
    });
  }
}

/** Loads the YAML parser once the caller has begun to wait for something else. */
export async function preloadYaml(): Promise<void> {
  await new Promise(setImmediate);
  await defaultLoaders[".yaml"]("", "files: [a]");
}
