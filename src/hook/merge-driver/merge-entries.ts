import { mapSides, mergeTexts, type Sides } from "../../git/merge-file.ts";
import type { GitCall } from "../../git/run.ts";
import type { Entry } from "../../matching/entry.ts";
import { type Block, isList, type List } from "../../targets/target.ts";
import { unique } from "../../util/collections.ts";

/** Merges three versions of a block. A derived block that cannot be merged is derived again. */
export async function mergeBlocks(call: GitCall, blocks: Sides<Block>): Promise<Block> {
  const { base, ours, theirs } = blocks;
  if (base.source === theirs.source || ours.source === theirs.source) return ours;
  if (base.source === ours.source) return ours.withSource(theirs.source);
  if (ours.merge) return ours.merge(base, theirs);
  return isList(ours) ? mergeEntries(call, blocks as Sides<List>) : ours;
}

/** The entries of both sides, except those that either side has removed or rewritten. */
async function mergeEntries(call: GitCall, lists: Sides<List>): Promise<List> {
  const { base, ours, theirs } = lists;
  const sources = mapSides(lists, ({ source }) => source);
  const { merged, clean } = await mergeTexts(call, sources);
  if (clean) {
    const list = ours.withSource(merged.toString());
    return list.withEntries(list.entries);
  }

  const keys = mapSides(lists, ({ entries }) => new Set(entries.map(({ key }) => key)));
  const added = new Set(
    theirs.entries.filter(({ key }) => !keys.base.has(key) && !keys.ours.has(key)),
  );
  // If "theirs" has a new entry at the position of a removed entry, that entry was rewritten.
  const rewritten = new Map<string, Entry>();
  base.entries.forEach(({ key }, at) => {
    const entry = theirs.entries[at];
    const isGone = keys.ours.has(key) && !keys.theirs.has(key) && !rewritten.has(key);
    if (entry && isGone && added.delete(entry)) rewritten.set(key, entry);
  });
  const isKept = ({ key }: Entry): boolean => keys.theirs.has(key) || !keys.base.has(key);
  const kept = ours.entries.flatMap((it) => (isKept(it) ? it : (rewritten.get(it.key) ?? [])));
  return ours.withEntries(unique([...kept, ...added]));
}
