import { extname } from "node:path";
import { defaultLoaders } from "cosmiconfig";
import { readJsonValue } from "../syntax/json-read.ts";
import { loadYamlValue } from "../syntax/yaml-load.ts";
import { firstLine, messageOf, UserError, userCodeError } from "../util/errors.ts";

// An unquoted `since` may be any of YAML's timestamps, such as "2024-05-31 12:00:00 +2".
const SINCE_PATHS = /^(?:\/files\/\d+)?\/since$/;

export function isCode(file: string): boolean {
  return /\.(?:[cm]?js|ts)$/.test(file);
}

/** The value in a JSON, YAML, JavaScript or TypeScript file. `path` is where code is run from. */
export async function parseConfigFile(file: string, path: string, text: string): Promise<unknown> {
  if (isCode(file)) return runCode(file, path, text);
  const source = { path: file, text };
  if (extname(file) === ".json") return readJsonValue(source);
  // YAML would take a // comment for part of a key, so a text that may be JSON is tried as JSON.
  if (/^\s*(?:\{|\/[/*])/.test(text)) {
    try {
      return readJsonValue(source);
    } catch (error) {
      if (/^\s*(?:\{\s*)?["/]/.test(text)) throw error;
    }
  }
  return loadYamlValue(source, SINCE_PATHS);
}

async function runCode(file: string, path: string, text: string): Promise<unknown> {
  const extension = extname(file) as keyof typeof defaultLoaders;
  try {
    return await defaultLoaders[extension](path, text);
  } catch (cause) {
    if (extension !== ".ts") throw userCodeError(`cannot load ${file}`, cause, "the file");
    throw new UserError(`cannot load ${file}: ${firstLine(messageOf(cause))}`, {
      hint: "Correct the file, and check that the project has typescript 5.",
      cause,
    });
  }
}
