import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { pathToFileURL } from "node:url";
import parseAuthor from "parse-author";
import { readJsonValue } from "../syntax/json-read.ts";
import type { WatchedEdits } from "../targets/target.ts";
import { isRecord } from "../util/collections.ts";
import { ifPossible, UserError, userCodeError } from "../util/errors.ts";
import { foldersUp, resolveInRepo } from "../util/files/paths.ts";
import { LIMITS } from "../util/files/read.ts";
import type { Tree } from "../util/files/tree.ts";
import { assertKnownDataEncoding } from "../util/text/code-pages.ts";
import { readText } from "../util/text/encoding.ts";
import { assertShape, contributorList } from "./keys.ts";
import { parseConfigFile } from "./parse.ts";
import type { ListSettings, Metadata } from "./schema/list.ts";

const DATA_FILE = /\.(?:json|ya?ml)$/;
const JSON_TOKEN = /"((?:[^"\\]|\\.)*)"(?=\s*:)|"(?:[^"\\]|\\.)*"|[{}[\],/\n]/g;

/** The people that a package.json names. */
export interface PackagePeople {
  author: Metadata[];
  contributors: Metadata[];
}

/** Whether `contributors` names a module that has to be run. */
export function isModule(contributors: ListSettings["contributors"]): boolean {
  return typeof contributors === "string" && !DATA_FILE.test(contributors);
}

/** The entries of a `contributors` setting, loaded first if it names a file or module. */
export async function loadContributors(
  contributors: ListSettings["contributors"],
  root: string,
  tree: Tree,
): Promise<Metadata[]> {
  if (typeof contributors !== "string") return contributors.map(toMetadata);
  const path = resolveInRepo(root, contributors);
  const bytes = await tree.read(path, LIMITS.config);
  if (bytes) assertKnownDataEncoding(bytes, path);
  const exported =
    bytes && !isModule(contributors)
      ? await parseConfigFile(path, join(root, path), readText(bytes, path))
      : await importModule(contributors, [root]);
  const list = contributorsIn(exported);
  if (!list) {
    throw new UserError(`${contributors} holds no list of contributors.`, {
      hint: 'Export an array, as the default or under the name "contributors".',
    });
  }
  assertShape(contributorList, list, contributors, "contributors");
  return list.map(toMetadata);
}

/** Imports a path or a package, from the first of `folders` that has it. */
export async function importModule(id: string, folders: readonly string[]): Promise<unknown> {
  const file = folders
    .flatMap((folder) => [resolveFrom(folder, `./${id}`), resolveFrom(folder, id)])
    .find(Boolean);
  if (!file) {
    throw new UserError(`cannot find the contributors module ${id}.`, {
      hint: 'Correct the path in "contributors", or add the file.',
    });
  }
  try {
    if (file.endsWith(".json")) return createRequire(file)(file);
    return await import(pathToFileURL(file).href);
  } catch (cause) {
    throw userCodeError(`the contributors module ${id} failed`, cause, "the module");
  }
}

/** The array of metadata entries in the exports of a module, or in the value of a data file. */
export function contributorsIn(exported: unknown): (Metadata | string)[] | undefined {
  if (Array.isArray(exported)) return exported;
  if (!isRecord(exported)) return undefined;
  if (Array.isArray(exported.contributors)) return exported.contributors;
  return Array.isArray(exported.default) ? exported.default : undefined;
}

/** The people in the package.json nearest to `document`, up to the repository's root. */
export async function nearestPackagePeople(
  document: string,
  tree: Tree,
): Promise<PackagePeople & { file?: string }> {
  for (const folder of foldersUp(posix.dirname(document))) {
    const file = posix.join(folder, "package.json");
    const bytes = await tree.read(file, LIMITS.config);
    if (bytes) return { ...packagePeople(bytes, file), file };
  }
  return { author: [], contributors: [] };
}

/** package.json is not ours to validate, so a value that cannot be a person is skipped. */
export function packagePeople(bytes: Buffer, file: string): PackagePeople {
  assertLegiblePackage(bytes, file);
  const data = readJsonValue({ path: file, text: readText(bytes, file) });
  const people = (value: unknown): Metadata[] =>
    [value]
      .flat()
      .filter((entry) => typeof entry === "string" || isRecord(entry))
      .map(toMetadata);
  const { author, contributors } = isRecord(data) ? data : {};
  return { author: people(author), contributors: people(contributors) };
}

/** Checks the encoding of the only parts of a package.json that we read: people and our key. */
export function assertLegiblePackage(bytes: Buffer, file: string): void {
  if (isUtf8(bytes)) return;
  const text = bytes.toString("latin1");
  const lines = text.split("\n");
  const linesRead = watchPackage(text)?.ranges.flatMap(([first, last]) =>
    lines.slice(first - 1, last),
  );
  assertKnownDataEncoding(Buffer.from((linesRead ?? lines).join("\n"), "latin1"), file);
}

/** For the gate: the lines of a package.json that hold its people and our configuration. */
export function watchPackage(text: string): WatchedEdits | undefined {
  const keys = ["author", "contributors", "mdauthors"];
  const ranges: WatchedEdits["ranges"] = [];
  let [depth, line, first] = [0, 1, 0];
  for (const [token, key] of text.matchAll(JSON_TOKEN)) {
    if (token === "/" || (depth === 0 && /^[^{\n]/.test(token))) return undefined;
    if (depth === 1 && key && (key.includes("\\") || keys.includes(key))) first = line;
    if (depth === 1 && first && (token === "," || token === "}")) {
      ranges.push([first, line]);
      first = 0;
    }
    if (token === "\n") line++;
    else if ("{[".includes(token)) depth++;
    else if ("}]".includes(token)) depth--;
  }
  // On other lines, the gate looks for one of these keys, which may be written with \u escapes, and
  // for a bracket or a comment, which could change the nesting of the keys.
  const outsideStrings = String.raw`^([^"]|"([^"\\]|\\.)*")*`;
  return { ranges, pattern: String.raw`"(${keys.join("|")})"|\\u|${outsideStrings}([[{}/]|])` };
}

export function toMetadata(entry: Metadata | string): Metadata {
  if (typeof entry !== "string") return entry;
  // parse-author is slow on long runs of spaces, and finds nothing in a name without ASCII letters.
  const text = entry.replace(/\s+/g, " ").trim().slice(0, 2000);
  const parsed = parseAuthor(text);
  return Object.keys(parsed).length > 0 ? { ...parsed } : { name: text };
}

function resolveFrom(folder: string, id: string): string | undefined {
  return ifPossible(() => createRequire(join(folder, "package.json")).resolve(id));
}
