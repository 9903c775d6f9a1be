import { writeFileSync } from "node:fs";
import { rebasedBranch } from "../../git/branches.ts";
import { mapSides, mergeTexts, type Sides } from "../../git/merge-file.ts";
import type { Repository } from "../../git/repository.ts";
import { workTree } from "../../git/staging.ts";
import { Journal } from "../../plan/journal.ts";
import { planDocuments } from "../../plan/plan.ts";
import { isOnOtherBranch } from "../../project/branch.ts";
import { derive } from "../../project/derived.ts";
import { type Document, openDocument, textWith } from "../../project/document.ts";
import { peopleWithPending } from "../../project/pending.ts";
import { type People, readPeople } from "../../project/people.ts";
import { type Project, projectInTree } from "../../project/project.ts";
import type { Block, List } from "../../targets/target.ts";
import { describeError, UserError } from "../../util/errors.ts";
import { LIMITS, readUserFile } from "../../util/files/read.ts";
import type { Reporter } from "../../util/reporter.ts";
import { decode, encode } from "../../util/text/encoding.ts";
import { mergeBlocks } from "./merge-entries.ts";
import { isStashed, type PendingMerge, pendingMerge } from "./merge-inputs.ts";

export interface MergeRequest {
  repo: Repository;
  reporter: Reporter;
  /** The temporary files that git has made. The result is written to `ours`. */
  files: Sides<string>;
  markerSize: number;
  /** The document's own path, from the root. */
  path: string;
}

/** Merges a document so that only its prose can conflict. Returns whether the merge is clean. */
export async function mergeDocument(request: MergeRequest): Promise<boolean> {
  const { files, path, reporter } = request;
  const versions = mapSides(files, (file) => {
    const bytes = readUserFile(file, LIMITS.document);
    if (bytes) return bytes;
    const hint = "Git runs this command; see `merge-driver --help`.";
    throw new UserError(`${file} does not exist.`, { hint });
  });
  let aligned = versions;
  try {
    aligned = await withSameLists(versions, request);
  } catch (error) {
    reporter.warn(`merging ${path} as plain text: ${describeError(error)}`);
  }
  const { merged, clean } = await mergeInEncoding(aligned, request);
  writeFileSync(files.ours, merged);
  return clean;
}

/** Puts the merged lists into all three versions, so that only their prose differs. */
async function withSameLists(
  versions: Sides<Buffer>,
  { repo, reporter, path }: MergeRequest,
): Promise<Sides<Buffer>> {
  const merge = await pendingMerge(repo, path, versions.theirs);
  const tree = merge?.tree ?? workTree(repo);
  const project = await projectInTree({ repo, tree, reporter }, { named: [{ path }] });
  const file = project.files.find((it) => it.path === path) ?? project.files[0];
  const people = merge?.pending
    ? (await peopleWithPending(project, merge.pending))(merge.files)
    : await readPeople(project, { commits: { tips: repo.head ? [repo.head] : [] } });
  if (!file) return versions;

  const documents = mapSides(versions, (bytes) => openDocument(file, bytes, people));
  const { ours } = documents;
  const blocksIn = ({ blocks }: Document): Block[] =>
    blocks.length === ours.blocks.length ? blocks : [];
  if (blocksIn(documents.theirs).length === 0) return versions;
  const sides = ours.blocks.map((block, at) =>
    mapSides(documents, (side) => blocksIn(side)[at] ?? block.withSource("")),
  );
  let merged = await Promise.all(sides.map((blocks) => mergeBlocks(repo, blocks)));
  const sourceList = merge && (await mergedSourceList(project, { document: ours, merge, people }));
  if (merge && !(await isOnOtherBranch(project, rebasedBranch(repo)))) {
    const of = (block: Block): Block | undefined =>
      merged[ours.blocks.indexOf(block)] ?? sourceList;
    const plans = await planDocuments([ours], people, { of });
    merged = plans.flatMap(({ changes }) => changes.map(({ block }) => block));
  } else merged = derive(file, merged, sourceList);
  // What comes out of a stash was never committed, and may have been written by hand.
  const isStash = !merge && (await isStashed(repo, path, versions.theirs));
  new Journal(repo).recordLists(
    merged.map((list, at) => ({ list, kept: isStash ? sides[at]?.theirs : undefined })),
  );
  return mapSides(documents, (side) => {
    const blocks = blocksIn(side).map((block, at) => block.withSource(merged[at]?.source ?? ""));
    return encode({ text: textWith(side, blocks), encoding: side.encoding }, path);
  });
}

/** For a derived file, the list that it shows, as that list will be after this merge. */
async function mergedSourceList(
  { repo, files }: Project,
  { document, merge, people }: { document: Document; merge: PendingMerge; people: People },
): Promise<List | undefined> {
  const sourceFile = files.find(({ path }) => path === document.sourceList?.config.path);
  if (!sourceFile) return undefined;
  const versions = await merge.versionsOf(sourceFile.path, LIMITS.document);
  const documents = mapSides(versions, (bytes) => openDocument(sourceFile, bytes, people));
  const { base, ours, theirs } = mapSides(documents, ({ lists }) => lists[0]);
  if (!ours || !theirs) return ours ?? theirs;
  return (await mergeBlocks(repo, { base: base ?? ours.withSource(""), ours, theirs })) as List;
}

/** Git treats UTF-16 as binary, so such a document is merged as UTF-8. */
async function mergeInEncoding(
  versions: Sides<Buffer>,
  { repo, path, markerSize }: MergeRequest,
): Promise<{ merged: Buffer; clean: boolean }> {
  const options = [`--marker-size=${markerSize}`];
  const { encoding } = decode(versions.ours, path);
  if (!encoding.name.startsWith("UTF-16")) return mergeTexts(repo, versions, options);
  const texts = mapSides(versions, (bytes) => decode(bytes, path).text);
  const { merged, clean } = await mergeTexts(repo, texts, options);
  return { merged: encode({ text: merged.toString(), encoding }, path), clean };
}
