import { writeFileSync } from "node:fs";
import { findConfig } from "../config/load.ts";
import { toBytes, withBodies } from "../document/document.ts";
import { describeError, UserError } from "../errors.ts";
import { LIMITS } from "../files/limits.ts";
import { readUserFile } from "../files/read.ts";
import { mapSides, mergeTexts, type Sides } from "../git/merge-file.ts";
import type { Repository } from "../git/repository.ts";
import { workTree } from "../git/staging.ts";
import { Journal } from "../lists/journal.ts";
import { censusWithPending } from "../lists/pending.ts";
import { takeCensus } from "../lists/people.ts";
import { planCopy } from "../lists/plan.ts";
import { assembleProject } from "../lists/project.ts";
import { type Copy, openCopy } from "../lists/slots.ts";
import type { Reporter } from "../reporter.ts";
import { decode, encode } from "../text/encoding.ts";
import { mergeBodies } from "./merge-entries.ts";
import { foreseeOutcome } from "./merge-inputs.ts";

export interface MergeRequest {
  /** The files that git has made. The result goes into `ours`. */
  files: Sides<string>;
  markerSize: number;
  /** The document's own path, from the root. */
  path: string;
}

/** Merges a document: its lists never conflict, its prose as ever. Returns whether it is clean. */
export async function mergeDocument(
  repo: Repository,
  request: MergeRequest,
  reporter: Reporter,
): Promise<boolean> {
  const { files, path } = request;
  const versions = mapSides(files, (file) => {
    const bytes = readUserFile(file, LIMITS.document);
    if (bytes) return bytes;
    throw new UserError(`${file} does not exist.`, {
      hint: "Git runs this command; see `merge-driver --help`.",
    });
  });
  let aligned = versions;
  try {
    aligned = await withOneList(repo, path, versions, reporter);
  } catch (error) {
    reporter.warn(`merging ${path} as plain text: ${describeError(error)}`);
  }
  const { merged, clean } = await mergeInEncoding(repo, aligned, request);
  writeFileSync(files.ours, merged);
  return clean;
}

/** The three versions, all with the list that the result should have. Only prose then differs. */
async function withOneList(
  repo: Repository,
  path: string,
  versions: Sides<Buffer>,
  reporter: Reporter,
): Promise<Sides<Buffer>> {
  const outcome = await foreseeOutcome(repo, path, versions.theirs);
  const tree = outcome?.tree ?? workTree(repo);
  const project = await assembleProject(
    { repo, tree, reporter },
    await findConfig(repo.root, tree),
    { named: [{ path }] },
  );
  const [target] = project.targets;
  const census = outcome?.pending
    ? (await censusWithPending(project, outcome.pending))(outcome.files)
    : await takeCensus(project, { commits: { tips: repo.head ? [repo.head] : [] } });
  if (!target) return versions;

  const copies = mapSides(versions, (bytes) => openCopy(target, bytes, census));
  const { ours } = copies;
  const alike = (copy: Copy): boolean => copy.slots.length === ours.slots.length;
  if (!alike(copies.theirs)) return versions;
  let bodies = await Promise.all(
    ours.slots.map((slot, at) =>
      mergeBodies(
        repo,
        slot,
        mapSides(copies, (copy) => (alike(copy) ? (copy.slots[at]?.body ?? "") : "")),
      ),
    ),
  );
  if (outcome) bodies = planCopy(ours, census, bodies).fillings.map(({ body }) => body);
  new Journal(repo).recordBodies(bodies);
  return mapSides(copies, (copy) => {
    const regions = alike(copy) ? copy.slots.map(({ region }) => region) : [];
    return toBytes(copy.document, withBodies(copy.document, regions, bodies));
  });
}

/** Git takes UTF-16 for binary, so such a document is merged as UTF-8. */
async function mergeInEncoding(
  repo: Repository,
  versions: Sides<Buffer>,
  { path, markerSize }: MergeRequest,
): Promise<{ merged: Buffer; clean: boolean }> {
  const options = [`--marker-size=${markerSize}`];
  const { encoding } = decode(versions.ours, path);
  if (!encoding.name.startsWith("UTF-16")) return mergeTexts(repo, versions, options);
  const texts = mapSides(versions, (bytes) => decode(bytes, path).text);
  const { merged, clean } = await mergeTexts(repo, texts, options);
  return { merged: encode({ text: merged.toString(), encoding }, path), clean };
}
