import { posix } from "node:path";
import type { ListConfig } from "../../config/schema/list.ts";
import * as is from "../../config/schema/shapes.ts";
import { errorAt } from "../../syntax/node.ts";
import { parseData } from "../../syntax/parse.ts";
import { Sequence } from "../../syntax/sequence.ts";
import { UserError } from "../../util/errors.ts";
import { assertKnownEncoding } from "../../util/text/code-pages.ts";
import type { Target, TextFile } from "../target.ts";
import { fieldsOf } from "./fields.ts";
import type { FileKind } from "./file-kind.ts";
import { RecordList, type RecordPlace } from "./record-list.ts";

/** Makes the target for one kind of JSON or YAML file, which is recognised by its name. */
export function recordTarget(fileKind: FileKind): Target {
  return {
    keys: { key: is.orNull(is.text()), before: is.orNull(is.text("a name")) },
    fileName: fileKind.file,
    takes: ({ path }) => posix.basename(path).toLowerCase() === fileKind.file.toLowerCase(),
    where: ({ key }) => (key ? `under "${key}"` : `in ${fileKind.syntax.toUpperCase()}`),
    // The order of authors in a citation is deliberate, so newcomers are added oldest first.
    fixed: { append: true, sort: "date" },
    validate({ path, key }, isShared) {
      if (isShared)
        throw new UserError(`"files" has ${path} more than once.`, { hint: "Keep one entry." });
      if (key === null || fileKind.keys.includes(key)) return;
      throw new UserError(`${path} cannot list people under "${key}".`, {
        hint: `Set its "key" to ${fileKind.keys.map((it) => `"${it}"`).join(" or ")}.`,
      });
    },
    read: (file, config) => [new RecordList(findPlace(file, config, fileKind))],
    settingsOf: (list) => (fileKind.keys.length > 1 ? { key: (list as RecordList).place.key } : {}),
  };
}

export function findPlace(textFile: TextFile, config: ListConfig, fileKind: FileKind): RecordPlace {
  const { syntax, after, mayBeLone } = fileKind;
  const file = { ...textFile, syntax };
  const tree = parseData(file);
  const root = fieldsOf(tree.value);
  const key = config.key ?? fileKind.keys.find((it) => it in root) ?? fileKind.newKey;
  const original = new Sequence(file, { keys: [key], after, mayBeLone }, tree);
  const objection = key in root ? undefined : fileKind.objectionToKey?.(key, root);
  if (objection)
    throw errorAt(file, tree.start, objection, `Set its "key" to "${fileKind.newKey}".`);
  assertKnownEncoding({ text: original.source, encoding: file.encoding }, file.path);
  return { config, fileKind, key, original };
}
