import { firstLine, messageOf, UserError } from "../util/errors.ts";
import { assertWithin, LIMITS } from "../util/files/read.ts";
import { readJsonTree, STRICT, WITH_COMMENTS } from "./json-read.ts";
import { type DataFile, type DataNode, errorAt } from "./node.ts";
import { tooDeep } from "./size-limits.ts";
import { readYamlTree } from "./yaml-read.ts";

/** Parses a file that holds a list. Every failure is a `UserError` that names the file. */
export function parseData(file: DataFile): DataNode {
  const isYaml = file.syntax === "yaml";
  assertWithin(isYaml ? LIMITS.yaml : LIMITS.json, file.text.length, file.path);
  const conflict = file.text.search(/^<{7} /m);
  if (conflict >= 0)
    throw errorAt(file, conflict, "this is a merge conflict", "Resolve it, and keep both entries.");
  try {
    if (isYaml) return readYamlTree(file);
    return readJsonTree(file, file.syntax === "json" ? STRICT : WITH_COMMENTS);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    if (cause instanceof RangeError) throw tooDeep(file.path);
    const message = `${file.path} cannot be read: ${firstLine(messageOf(cause))}.`;
    throw new UserError(message, { hint: "Correct the file.", cause });
  }
}
