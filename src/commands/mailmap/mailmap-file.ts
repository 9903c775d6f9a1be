import { join, resolve } from "node:path";
import { readObjects } from "../../git/objects.ts";
import type { Repository } from "../../git/repository.ts";
import { readSetting } from "../../git/settings.ts";
import { workTree } from "../../git/staging.ts";
import { Mailmap } from "../../people/mailmap/mailmap.ts";
import { readMailmap } from "../../project/mailmap.ts";
import { UserError } from "../../util/errors.ts";
import { linkTarget, MAILMAP_FILE } from "../../util/files/paths.ts";
import { LIMITS, readUserFile } from "../../util/files/read.ts";
import { writeChanges } from "../../util/files/write.ts";
import { type Decoded, decode, encode, readText } from "../../util/text/encoding.ts";

/** Reads the mailmap as git does for this user: `.mailmap`, `mailmap.blob`, then `mailmap.file`. */
export async function personalMailmap(repo: Repository): Promise<Mailmap> {
  const [mailmap, blob, file] = await Promise.all([
    readMailmap(repo.root, workTree(repo)),
    readSetting(repo, "mailmap.blob"),
    readSetting(repo, "mailmap.file", "--type=path"),
  ]);
  const [fromBlob] = await readObjects(repo, blob ? [blob] : []);
  if (blob && fromBlob) mailmap.merge(readText(fromBlob, blob));
  const fromFile = file && readUserFile(resolve(repo.root, file), LIMITS.mailmap);
  return file && fromFile ? mailmap.merge(readText(fromFile, file)) : mailmap;
}

/** Edits `.mailmap` and keeps its encoding. Returns whether the file changed. */
export function editMailmap(repo: Repository, edit: (mailmap: Mailmap) => void): boolean {
  const { before, text, encoding } = openMailmap(repo);
  const mailmap = new Mailmap(text);
  edit(mailmap);
  if (mailmap.toString() === text) return false;
  const after = encode({ text: mailmap.toString(), encoding }, MAILMAP_FILE);
  writeChanges(repo, [{ path: MAILMAP_FILE, before, after }]);
  return true;
}

export function openMailmap({ root }: Repository): Decoded & { before: Buffer | undefined } {
  const path = join(root, MAILMAP_FILE);
  if (linkTarget(path)) {
    throw new UserError(`${MAILMAP_FILE} is a symlink, which git does not follow.`, {
      hint: "Replace it with a file.",
    });
  }
  const before = readUserFile(path, LIMITS.mailmap, MAILMAP_FILE);
  return { before, ...decode(before ?? Buffer.alloc(0), MAILMAP_FILE) };
}
