import { UserError } from "../errors.ts";
import { matchEntries } from "../people/match.ts";
import { type Dialect, PLAIN } from "../render/escape.ts";
import { layoutFor } from "../render/formats.ts";
import type { Layout } from "../render/layout.ts";
import * as is from "../settings/shapes.ts";
import { fold } from "../text/fold.ts";
import { isBlank, withLineFeeds } from "../text/lines.ts";
import { markersFor, withoutMarkers } from "./markers.ts";
import type { Target } from "./target.ts";
import { conflictRoles } from "./text/conflicts.ts";
import { looseEntries } from "./text/entries.ts";
import { type Node, parseBlocks } from "./text/markdown.ts";
import { type Page, pageOf, type Region, textLists } from "./text/text-list.ts";

interface SectionRules {
  heading: string;
  appendIfMissing: boolean;
  kind: Layout["kind"];
  /** Whether a list or table is one of people, judged by how many of its entries name one. */
  namesPeople(text: string): boolean;
}

const MOST_WORDS = 7;

/** The list or table under a heading. Prose is never part of it. */
export const heading: Target = {
  keys: { heading: is.orNull(is.text()), appendIfMissing: is.boolean },
  takes: (config) => Boolean(config.heading),
  where: (config) => `under "${config.heading}"`,
  validate(config) {
    if (config.format === "json" || layoutFor(config, PLAIN).kind !== "text") return;
    const hint = 'Start the template with "- " or "{index}. ", or place the list between markers.';
    const cause = `${config.path}: under a heading, this format could not be told from prose.`;
    throw new UserError(cause, { hint });
  },
  read(file, config, known) {
    const page = pageOf(file);
    const layout = layoutFor(config, page.dialect);
    const region = sectionRegion(page, {
      heading: config.heading ?? "",
      appendIfMissing: config.appendIfMissing,
      kind: layout.kind,
      namesPeople(text) {
        const list = looseEntries(withLineFeeds(text), layout);
        const count = list.entries.length;
        const named = count - matchEntries(list, known.everyone(config)).strays.length;
        // A shallow clone knows few of the people, and a list that is only added to loses nothing.
        return named > 0 && (named * 2 >= count || config.append || known.shallow);
      },
    });
    return textLists(page, region ? [region] : [], config, withoutMarkers);
  },
  notFound: (config) =>
    new UserError(`${config.path} has no heading "${config.heading}".`, {
      hint: 'Add the heading, or set "appendIfMissing: true".',
    }),
  // Entries that Markdown takes for a second list would be added on every run.
  notFoundAgain: (config) =>
    new UserError(
      `${config.path}: under "${config.heading}", the new entries would not form one list with those that are there.`,
      {
        hint: 'Set "format" to the kind of list that is there, or place the list between markers.',
      },
    ),
};

/** Where the section's list is, or the place for a new one. */
function sectionRegion(page: Page, rules: SectionRules): Region | undefined {
  const { lines, dialect } = page;
  const blocks = blocksDespiteConflicts(lines, dialect);
  const wanted = headingKey(rules.heading);
  const at = blocks.findIndex(
    ({ type, text }) => type === "heading" && headingKey(text) === wanted,
  );
  const title = blocks[at];
  if (!title) return rules.appendIfMissing ? newSection(page, rules.heading) : undefined;

  const following = blocks.slice(at + 1);
  const next = following.findIndex(({ type }) => type === "heading");
  const own = next < 0 ? following : following.slice(0, next);
  const textOf = ({ start, end }: Node): string => lines.slice(start, end).join("");
  const candidates = own.filter(
    (block) =>
      block.type === "list" ||
      block.type === "table" ||
      (block.type === "html" && /^\s*<table>\s*<tr>\s*<td align="center">/.test(textOf(block))),
  );
  // A section may hold other lists, such as steps for new contributors.
  const alike = candidates.filter(({ type }) => type === rules.kind);
  const found =
    [...alike, ...candidates].find((block) => rules.namesPeople(textOf(block))) ??
    alike.find((block) => block.type !== "list" || !readsAsProse(textOf(block)));
  if (found) return { start: found.start, end: found.end, after: gapAt(lines, found.end) };

  const last = own.findLast((block) => !isDefinition(textOf(block))) ?? title;
  const { end } = last;
  assertClosed(page, end);
  const region = { start: end, end, before: "\n", after: gapAt(lines, end) };
  if (last.type !== "list" || rules.kind !== "list") return region;
  // With nothing between them, two lists would be one.
  const [open, close] = markersFor(dialect);
  return { ...region, before: `\n${open}\n\n`, after: `\n${close}\n${region.after}` };
}

function readsAsProse(list: string): boolean {
  const items = list.split("\n").filter((line) => !isBlank(line));
  const sentences = items.filter(
    (item) =>
      /[.!?:]$/.test(item.trimEnd()) || item.trim().split(" ", MOST_WORDS + 1).length > MOST_WORDS,
  );
  return sentences.length * 2 > items.length;
}

/** A list put into a fence that never ends would not be found again, and be added on every run. */
function assertClosed({ path, lines, dialect }: Page, end: number): void {
  const blocks = parseBlocks([...lines.slice(0, end), "\n\n# Heading\n"], dialect);
  const last = blocks.findLast((block) => !block.nested);
  if (!last || last.type === "heading") return;
  throw new UserError(
    `${path}:${last.start + 1}: this code or HTML is never closed, so the list has no place.`,
    { hint: "Close it." },
  );
}

/** Conflict markers would split a list, and make a heading of the line above "=======". */
function blocksDespiteConflicts(lines: readonly string[], dialect: Dialect): Node[] {
  const roles = conflictRoles(lines);
  const isNoise = (at: number): boolean => roles[at] === "marker" || roles[at] === "base";
  const kept = [...lines.keys()].filter((at) => !isNoise(at));
  const text = kept.map((at) => lines[at] ?? "");
  return parseBlocks(text, dialect)
    .filter((block) => !block.nested)
    .map((block) => {
      let last = block.end - 1;
      while (last > block.start && isBlank(text[last] ?? "")) last--;
      let [start, end] = [kept[block.start] ?? 0, (kept[last] ?? 0) + 1];
      // A conflict that reaches into the prose is not ours to mend, so it stays outside.
      while (isNoise(start - 1)) start--;
      while (isNoise(end)) end++;
      return { ...block, start, end };
    });
}

function newSection(page: Page, name: string): Region {
  const { lines } = page;
  assertClosed(page, lines.length);
  const gap = isBlank(lines.at(-1) ?? "") ? "" : "\n";
  const title = /^#+\s/.test(name) ? name : `## ${name}`;
  return { start: lines.length, end: lines.length, before: `${gap}${title}\n\n` };
}

function headingKey(text: string): string {
  return fold(text)
    .replace(/^#+\s|[*_`]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** Link definitions at the end of a section belong below its list. */
function isDefinition(text: string): boolean {
  return /^ {0,3}\[[^\]\n]{1,999}\]:/.test(text);
}

function gapAt(lines: readonly string[], at: number): string {
  return isBlank(lines[at] ?? "") ? "" : "\n";
}
