import { loadContributors, nearestPackagePeople } from "../config/metadata.ts";
import type { ListConfig, Metadata } from "../config/schema/list.ts";
import { getOrCreate } from "../util/collections.ts";
import { UserError } from "../util/errors.ts";
import type { Project } from "./project.ts";

/** Lists with the same sources share one array, which `People` uses as a key in its cache. */
export async function readMetadata(
  { repo, tree, written }: Project,
  lists: readonly ListConfig[],
): Promise<{ metadata: Map<ListConfig, Metadata[]>; listedInPackage: Set<Metadata> }> {
  const loaded = new Map<ListConfig["contributors"], Map<string, Promise<Metadata[]>>>();
  const listedInPackage = new Set<Metadata>();
  const entries = lists.map(async (list): Promise<[ListConfig, Metadata[]]> => {
    const { file, author, contributors } = await nearestPackagePeople(list.path, tree);
    const isWritten = file !== undefined && written.has(file);
    if (isWritten && list.source !== "git" && list.path !== ".") {
      throw new UserError(
        `${list.path} has "source: contributors", which reads ${file}, but "files" also has people added to that file.`,
        { hint: `Set "source: git" for ${list.path}, or "write: false" for ${file}.` },
      );
    }
    for (const entry of isWritten ? contributors : []) listedInPackage.add(entry);
    const bySource = getOrCreate(loaded, list.contributors, () => new Map());
    const key = JSON.stringify([author, contributors, isWritten]);
    const all = getOrCreate(bySource, key, async () => {
      const configured = await loadContributors(list.contributors, repo.root, tree);
      return [...configured, ...author, ...contributors];
    });
    return [list, await all];
  });
  return { metadata: new Map(await Promise.all(entries)), listedInPackage };
}
