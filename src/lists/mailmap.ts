import { join } from "node:path";
import { LIMITS } from "../files/limits.ts";
import { MAILMAP_FILE } from "../files/names.ts";
import { linkTarget } from "../files/paths.ts";
import type { Tree } from "../files/tree.ts";
import { Mailmap } from "../people/mailmap.ts";
import { assertLegibleData } from "../text/code-pages.ts";
import { readText } from "../text/encoding.ts";

/** Like git, this does not follow a `.mailmap` that is a symlink. */
export async function readMailmap(root: string, tree: Tree): Promise<Mailmap> {
  if (linkTarget(join(root, MAILMAP_FILE))) return new Mailmap();
  const bytes = await tree.read(MAILMAP_FILE, LIMITS.mailmap);
  // After the first address comes the name as a commit has it, which may be in any encoding.
  if (bytes) assertLegibleData(bytes, MAILMAP_FILE, /[<#].*/g);
  return new Mailmap(bytes && readText(bytes, MAILMAP_FILE).replace(/\r(?!\n)/g, "\n"));
}
