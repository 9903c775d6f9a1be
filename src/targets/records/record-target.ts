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
import type { Scheme } from "./file-kind.ts";
import { DataList, type RecordsPlace } from "./record-list.ts";

/** The target for the files of a scheme, which their name gives away. */
export function dataTarget(scheme: Scheme): Target {
  return {
    keys: { key: is.orNull(is.text()), before: is.orNull(is.text("a name")) },
    fileName: scheme.file,
    takes: ({ path }) => posix.basename(path).toLowerCase() === scheme.file.toLowerCase(),
    where: ({ key }) => (key ? `under "${key}"` : `in ${scheme.syntax.toUpperCase()}`),
    // The order of a citation is chosen, so newcomers come as they arrived.
    fixed: { append: true, sort: "date" },
    validate({ path, key }, isShared) {
      if (isShared)
        throw new UserError(`"files" has ${path} more than once.`, { hint: "Keep one entry." });
      if (key === null || scheme.keys.includes(key)) return;
      throw new UserError(`${path} cannot list people under "${key}".`, {
        hint: `Set its "key" to ${scheme.keys.map((it) => `"${it}"`).join(" or ")}.`,
      });
    },
    read: (file, config) => [new DataList(findPlace(file, config, scheme))],
    settingsOf: (list) => (scheme.keys.length > 1 ? { key: (list as DataList).home.key } : {}),
  };
}

export function findPlace(textFile: TextFile, config: ListConfig, scheme: Scheme): RecordsPlace {
  const { syntax, after, mayBeLone } = scheme;
  const file = { ...textFile, syntax };
  const tree = parseData(file);
  const root = fieldsOf(tree.value);
  const key = config.key ?? scheme.keys.find((it) => it in root) ?? scheme.newKey;
  const first = new Sequence(file, { keys: [key], after, mayBeLone }, tree);
  const objection = key in root ? undefined : scheme.objectionTo?.(key, root);
  if (objection) throw errorAt(file, tree.start, objection, `Set its "key" to "${scheme.newKey}".`);
  assertKnownEncoding({ text: first.source, encoding: file.encoding }, file.path);
  return { config, scheme, key, first };
}
