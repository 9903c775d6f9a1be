import { END_MARKER, START_MARKER } from "../targets/document/markers.ts";
import { namedTarget, targetOf } from "../targets/registry.ts";
import {
  type Block,
  isList,
  type KnownPeople,
  type List,
  type TextFile,
} from "../targets/target.ts";
import { orOnUserError, UserError } from "../util/errors.ts";
import { DEFAULT_FILES, defaultFilesAmong } from "../util/files/paths.ts";
import { LIMITS } from "../util/files/read.ts";
import { decode } from "../util/text/encoding.ts";
import { someNames } from "../util/text/lines.ts";
import { isShared, type ListFile, type Project } from "./project.ts";

/** One version of a file, and the lists in it. */
export interface Document extends TextFile {
  file: ListFile;
  /** `undefined` for a file that does not exist. */
  bytes: Buffer | undefined;
  /** The parts of the file that we write, in the order of the text. */
  blocks: Block[];
  /** The blocks that are lists. A list is missing here if this version has no place for it. */
  lists: List[];
  /** For a derived file, the list that it shows, as the project's tree has it. */
  sourceList: List | undefined;
}

/** Reads the project's documents that hold a block. Throws if none does. */
export async function readDocuments(project: Project, people: KnownPeople): Promise<Document[]> {
  const documents = await Promise.all(
    project.files.map(async (file) => {
      const bytes = await project.tree.read(file.path, LIMITS.document);
      const document = openDocument(file, bytes, people);
      if (!file.optional) assertFound(document);
      return document;
    }),
  );
  const withBlocks = documents.filter(({ blocks }) => blocks.length > 0);
  if (withBlocks.length === 0) throw noListAnywhere(project);
  return withBlocks;
}

export function openDocument(
  file: ListFile,
  bytes: Buffer | undefined,
  people: KnownPeople,
): Document {
  const { path, derivedFrom: from } = file;
  const text = { path, isShared: isShared(file), ...decode(bytes ?? Buffer.alloc(0), path) };
  const own = file.lists
    .filter((config) => bytes || (targetOf(config).makesFile && !file.optional))
    .flatMap((config) => targetOf(config).read(text, config, people));
  const derived = from && bytes ? from.read(text) : [];
  const blocks = [...own, ...derived].sort((a, b) => a.start - b.start);
  if (blocks.some((block, at) => block.start < (blocks[at - 1]?.end ?? 0))) {
    throw new UserError(`two entries of "files" place their lists at one spot in ${path}.`, {
      hint: "Give each list a section of its own.",
    });
  }
  const [sourceList] =
    from && derived.length > 0 ? targetOf(from.config).read(from.file, from.config, people) : [];
  return { ...text, file, bytes, blocks, lists: blocks.filter(isList), sourceList };
}

/** The lists that a document's blocks show: its own, and any list of another file. */
export function listsShownIn({ lists, sourceList }: Document): List[] {
  return sourceList ? [...lists, sourceList] : lists;
}

/** The blocks in another version of a document; none if that version is missing or invalid. */
export function blocksInVersion(
  document: Document,
  bytes: Buffer | undefined,
  people: KnownPeople,
): Block[] {
  if (!bytes) return [];
  if (document.bytes?.equals(bytes)) return document.blocks;
  return orOnUserError(() => openDocument(document.file, bytes, people).blocks, []);
}

/** The document's text with each of its blocks replaced by the matching block of `blocks`. */
export function textWith({ text }: Document, blocks: readonly Block[]): string {
  const parts = blocks.map(
    (block, at) => text.slice(blocks[at - 1]?.end ?? 0, block.start) + block.print(),
  );
  return parts.join("") + text.slice(blocks.at(-1)?.end ?? 0);
}

/** Throws if the document lacks a list that is configured for it. */
export function assertFound({ path, file, bytes, lists }: Document): void {
  const missing = file.lists.find((it) => !lists.some(({ config }) => config === it));
  if (!missing) return;
  if (!bytes) {
    const how = namedTarget(path) ? "yourself" : `with \`md-authors-hook init ${path}\``;
    throw new UserError(`${path} does not exist.`, {
      hint: `Correct the path, or make the file ${how}.`,
    });
  }
  const target = targetOf(missing);
  const cause = `${path} has no list ${target.where(missing)}.`;
  throw target.notFound?.(missing) ?? new UserError(cause, { hint: "Add an empty one." });
}

export function noListAnywhere({ files }: Project): UserError {
  const paths = files.map(({ path }) => path);
  const areDefaults = defaultFilesAmong(paths).length === paths.length;
  const names = someNames(areDefaults ? DEFAULT_FILES : paths);
  return new UserError(`found no list: none of ${names} holds one.`, {
    hint: `Run \`md-authors-hook init\`, add the lines ${START_MARKER} and ${END_MARKER} to one of them, or print a list with --pipe.`,
  });
}
