import { readObjects } from "../git/objects.ts";
import { incomingCommits } from "../git/operations.ts";
import type { Repository } from "../git/repository.ts";
import type { Journal } from "../plan/journal.ts";
import type { Plan } from "../plan/plan.ts";
import { blocksInVersion } from "../project/document.ts";
import type { People } from "../project/people.ts";
import { isList } from "../targets/target.ts";

/**
 * Whether carrying out a plan would overwrite the user's uncommitted edits inside a list, as
 * against what git or we have put there.
 */
export async function overwritesHandEdits(
  { path, document, changes }: Plan,
  { repo, journal, people }: { repo: Repository; journal: Journal; people: People },
): Promise<boolean> {
  const suspects = changes.flatMap(({ list: wanted, added, addOnly }, at) => {
    const list = document.blocks[at];
    if (!list || !isList(list) || addOnly || list.source === "") return [];
    // Putting the commit's own author at the end loses nothing, whatever was edited.
    const greets = added.length === 1 && added[0]?.first.id === "";
    if (greets && wanted.source.startsWith(list.source)) return [];
    return list.readsAs(wanted) || journal.wrote(list) ? [] : { list, wanted };
  });
  if (suspects.length === 0) return false;

  // After `git reset --soft`, what is staged is what ORIG_HEAD had.
  const incoming = incomingCommits(repo);
  const names = ["HEAD", "ORIG_HEAD", ...incoming].map((commit) => `${commit}:${path}`);
  const [atHead = [], beforeReset = [], ...brought] = (await readObjects(repo, names)).map(
    (bytes) => blocksInVersion(document, bytes, people).filter(isList),
  );
  return suspects.some(({ list, wanted }) => {
    const committed = [...atHead, ...beforeReset];
    if (committed.some((old) => list.readsAs(old)) || journal.wrote(list, committed)) return false;
    if (incoming.length === 0) return !list.conflicted;
    // A merge mixes the entries of its sides, by itself or with the user's help.
    const sides = [...atHead, ...brought.flat(), wanted];
    const known = new Set(sides.flatMap(({ entries }) => entries.map(({ key }) => key)));
    return !list.entries.every(({ key }) => known.has(key));
  });
}

export function handEditWarning(path: string): string {
  return `${path} has uncommitted edits inside the list, so it is left alone. Run \`md-authors-hook update\` to overwrite them, or set "append: true" to keep them.`;
}
