/** Derived files only show a list of another file, as a README shows .all-contributorsrc. */

import type { ListConfig } from "../config/schema/list.ts";
import { targetOf } from "../targets/registry.ts";
import {
  type Block,
  type DerivedFiles,
  isList,
  type List,
  type TextFile,
} from "../targets/target.ts";
import { orOnUserError } from "../util/errors.ts";
import { resolveInRepo } from "../util/files/paths.ts";
import { LIMITS } from "../util/files/read.ts";
import { decode } from "../util/text/encoding.ts";
import type { ListFile, Project } from "./project.ts";

/** Where the content of a derived file comes from. */
export interface Derivation extends DerivedFiles {
  /** The settings of the list that is shown. */
  config: ListConfig;
  /** The file that holds the list, as the project's tree has it. */
  file: TextFile;
}

/** Skips a list whose file is invalid. That fault is reported when the list itself is read. */
export async function findDerivations(
  { repo, tree }: Pick<Project, "repo" | "tree">,
  lists: readonly ListConfig[],
): Promise<Derivation[]> {
  const found: Derivation[] = [];
  for (const config of lists) {
    const { derivedFiles } = targetOf(config);
    const bytes = derivedFiles && (await tree.read(config.path, LIMITS.document));
    if (!derivedFiles || !bytes) continue;
    const file = { ...decode(bytes, config.path), path: config.path };
    const derived = orOnUserError(() => derivedFiles(file), undefined);
    if (!derived) continue;
    const paths = derived.paths.map((path) => resolveInRepo(repo.root, path));
    found.push({ ...derived, paths, config, file });
  }
  return found;
}

/** Brings a file's derived blocks in line with `sourceList`, and leaves its own lists alone. */
export function derive(
  { derivedFrom }: ListFile,
  blocks: readonly Block[],
  sourceList: List | undefined,
): Block[] {
  const old = blocks.filter((block) => !isList(block));
  const derived = derivedFrom?.derive(old, sourceList) ?? [];
  return blocks.map((block) => derived[old.indexOf(block)] ?? block);
}
