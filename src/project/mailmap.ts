import { join } from "node:path";
import { Mailmap } from "../people/mailmap/mailmap.ts";
import { linkTarget, MAILMAP_FILE } from "../util/files/paths.ts";
import { LIMITS } from "../util/files/read.ts";
import type { Tree } from "../util/files/tree.ts";
import { assertKnownDataEncoding } from "../util/text/code-pages.ts";
import { readText } from "../util/text/encoding.ts";

/** Like git, this does not follow a `.mailmap` that is a symlink. */
export async function readMailmap(root: string, tree: Tree): Promise<Mailmap> {
  if (linkTarget(join(root, MAILMAP_FILE))) return new Mailmap();
  const bytes = await tree.read(MAILMAP_FILE, LIMITS.mailmap);
  // The name after the first address is copied from a commit, so it may be in any encoding.
  if (bytes) assertKnownDataEncoding(bytes, MAILMAP_FILE, /[<#].*/g);
  return new Mailmap(bytes && readText(bytes, MAILMAP_FILE).replace(/\r(?!\n)/g, "\n"));
}
