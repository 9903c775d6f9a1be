import { bodyOf, type Document, readDocument } from "../document/document.ts";
import { entryLines } from "../document/entries.ts";
import { END_MARKER, markerRegions, START_MARKER } from "../document/markers.ts";
import { matchEntries } from "../document/match.ts";
import { type Region, wholeRegion } from "../document/region.ts";
import { sectionRegion } from "../document/section.ts";
import { UserError } from "../errors.ts";
import { LIMITS } from "../files/limits.ts";
import { DEFAULT_FILES } from "../files/names.ts";
import type { Tree } from "../files/tree.ts";
import { layoutFor } from "../render/formats.ts";
import type { Layout } from "../render/layout.ts";
import type { ListConfig } from "../settings/list.ts";
import type { Census } from "./people.ts";
import type { Project, Target } from "./project.ts";

/** As much of a census as it takes to recognise a list under a heading. */
type Acquaintance = Pick<Census, "everyone"> & { facts: { shallow: boolean } };

/** One place in a document that holds a list, and what it holds now. */
export interface Slot {
  list: ListConfig;
  layout: Layout;
  region: Region;
  body: string;
}

/** One version of a document that holds lists. */
export interface Copy {
  target: Target;
  /** Absent for a `whole` file that is yet to be made. */
  bytes: Buffer | undefined;
  document: Document;
  slots: Slot[];
}

/** The documents that hold a list, read from the project's tree. At least one must. */
export async function readCopies(project: Project, census: Census): Promise<Copy[]> {
  const copies = await Promise.all(
    project.targets.map(async (target) => {
      const bytes = await project.tree.read(target.path, LIMITS.document);
      const copy = openCopy(target, bytes, census);
      if (!target.optional) assertFound(copy);
      return copy;
    }),
  );
  const holding = copies.filter((copy) => copy.slots.length > 0);
  if (holding.length === 0) throw noListAnywhere();
  return holding;
}

/** Reads each document once for its size alone, before anything slow is begun. */
export async function assertReadable(targets: readonly Target[], tree: Tree): Promise<void> {
  await Promise.all(targets.map(({ path }) => tree.read(path, LIMITS.document)));
}

/** A list whose place is not in this version has no slot. */
export function openCopy(target: Target, bytes: Buffer | undefined, census: Acquaintance): Copy {
  const document = readDocument(target.path, bytes ?? Buffer.alloc(0));
  const slots = target.lists
    .filter((list) => bytes || (list.whole && !target.optional))
    .flatMap((list) => {
      const layout = layoutFor(list, document.dialect);
      const regions = regionsOf(document, list, layout, census);
      return regions.map((region) => ({ list, layout, region, body: bodyOf(document, region) }));
    })
    .sort((a, b) => a.region.start - b.region.start);
  if (slots.some((slot, at) => slot.region.start < (slots[at - 1]?.region.end ?? 0))) {
    throw new UserError(`two entries of "files" place their lists at one spot in ${target.path}.`, {
      hint: "Give each list a section of its own.",
    });
  }
  return { target, bytes, document, slots };
}

export function assertFound({ target, bytes, slots }: Copy): void {
  const lost = target.lists.find((list) => !slots.some((slot) => slot.list === list));
  if (!lost) return;
  if (!bytes) {
    throw new UserError(`${target.path} does not exist.`, {
      hint: `Correct the path, or make the file with \`md-authors-hook init ${target.path}\`.`,
    });
  }
  if (lost.heading) {
    throw new UserError(`${target.path} has no heading "${lost.heading}".`, {
      hint: 'Add the heading, or set "appendIfMissing: true".',
    });
  }
  throw new UserError(`${target.path} has no authors block.`, {
    hint: `Add ${START_MARKER} and ${END_MARKER}, each on a line of its own and outside code.`,
  });
}

export function noListAnywhere(): UserError {
  return new UserError(`found no list: none of ${DEFAULT_FILES.join(", ")} holds one.`, {
    hint: `Run \`md-authors-hook init\`, add the lines ${START_MARKER} and ${END_MARKER} to one of them, or print a list with --pipe.`,
  });
}

function regionsOf(
  document: Document,
  list: ListConfig,
  layout: Layout,
  census: Acquaintance,
): Region[] {
  const { path, lines, dialect } = document;
  if (list.whole) return [wholeRegion(lines)];
  if (!list.heading) return markerRegions(path, lines, dialect);
  const region = sectionRegion(document, {
    heading: list.heading,
    appendIfMissing: list.appendIfMissing,
    kind: layout.kind,
    namesPeople(text) {
      const body = text.replace(/\r\n?/g, "\n");
      const entries = entryLines(body).length;
      const named = entries - matchEntries(body, census.everyone(list), layout).strays.length;
      // A shallow clone knows few of the people, and a list that is only added to loses nothing.
      return named > 0 && (named * 2 >= entries || list.append || census.facts.shallow);
    },
  });
  return region ? [region] : [];
}
