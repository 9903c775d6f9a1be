import { readObjects } from "../git/objects.ts";
import { incomingCommits } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import type { Journal } from "../plan/journal.ts";
import type { Plan } from "../plan/plan.ts";
import { blocksInVersion } from "../project/document.ts";
import type { People } from "../project/people.ts";
import { isList } from "../targets/target.ts";

/**
 * Whether carrying out a plan would overwrite the user's uncommitted edits inside a list. Changes
 * that git or this tool has made do not count as such edits.
 */
export async function overwritesHandEdits(
  { path, document, changes }: Plan,
  { repo, journal, people }: { repo: Repository; journal: Journal; people: People },
): Promise<boolean> {
  const suspects = changes.flatMap(({ list: wanted, added, addOnly }, at) => {
    const list = document.blocks[at];
    if (!list || !isList(list) || addOnly || list.source === "") return [];
    // Appending the author of the pending commit, whose id is empty, overwrites no edit.
    const addsOnlyAuthor = added.length === 1 && added[0]?.first.id === "";
    if (addsOnlyAuthor && wanted.source.startsWith(list.source)) return [];
    return list.readsAs(wanted) || journal.wrote(list) ? [] : { list, wanted };
  });
  if (suspects.length === 0) return false;

  // After `git reset --soft`, the staging area holds the list of ORIG_HEAD.
  const incoming = incomingCommits(repo);
  const names = ["HEAD", "ORIG_HEAD", ...incoming].map((commit) => `${commit}:${path}`);
  const [atHead = [], beforeReset = [], ...inIncoming] = (await readObjects(repo, names)).map(
    (bytes) => blocksInVersion(document, bytes, people).filter(isList),
  );
  return suspects.some(({ list, wanted }) => {
    const committed = [...atHead, ...beforeReset];
    if (committed.some((old) => list.readsAs(old)) || journal.wrote(list, committed)) return false;
    if (incoming.length === 0) return !list.conflicted;
    // A merge may combine the entries of its sides, so only an entry from neither is an edit.
    const sides = [...atHead, ...inIncoming.flat(), wanted];
    const known = new Set(sides.flatMap(({ entries }) => entries.map(({ key }) => key)));
    return !list.entries.every(({ key }) => known.has(key));
  });
}

export function handEditWarning(path: string): string {
  return `${path} has uncommitted edits inside the list, so it is left alone. Run \`md-authors-hook update\` to overwrite them, or set "append: true" to keep them.`;
}
