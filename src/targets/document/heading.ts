import * as is from "../../config/schema/shapes.ts";
import { layoutFor } from "../../render/formats.ts";
import { formatOf } from "../../render/registry.ts";
import { UserError } from "../../util/errors.ts";
import { isBlank } from "../../util/text/lines.ts";
import type { Target, TextFile } from "../target.ts";
import { markersFor, refuseMarkers } from "./markers.ts";
import { outline, type Part } from "./outline.ts";
import { gapAt, markupOf, type Page, pageOf, type Region, textOf } from "./page.ts";
import {
  type Candidate,
  candidatesAmong,
  censusOf,
  contributorsAmong,
  couldBePeople,
  entriesBeside,
  hasSpecialRole,
  isCreditsFile,
  type ListSearch,
  listSearch,
} from "./people-lists.ts";
import { assertClosed, newSection, type Section, sectionsTitled } from "./sections.ts";
import { textLists } from "./text-list.ts";

/** The target for a list or table of people under a heading. Prose is never part of the list. */
export const heading: Target = {
  keys: { heading: is.orNull(is.text()), appendIfMissing: is.boolean },
  takes: (config) => Boolean(config.heading),
  where: (config) => `under "${config.heading}"`,
  validate(config) {
    if (!formatOf(config).layout) return;
    const markup = markupOf(config.path);
    const { kind, items } = layoutFor(config, markup);
    if (kind !== "text" || (items && (config.append || !markup.markdown))) return;
    const hint = 'Start the template with "- " or "{index}. ", or place the list between markers.';
    const cause = `${config.path}: under a heading, entries in this format would look like prose, and could not be found again.`;
    throw new UserError(cause, { hint });
  },
  read(file, config, known) {
    const page = pageOf(file);
    const region = regionIn(file, listSearch(page, config, known));
    return textLists(page, region ? [region] : [], config, refuseMarkers);
  },
  notFound: (config) =>
    new UserError(`${config.path} has no heading "${config.heading}".`, {
      hint: 'Add the heading, or set "appendIfMissing: true".',
    }),
  // If the new entries are read as a second list, every run would add them again.
  notFoundAgain({ path, heading }) {
    const cause = `${path}: under "${heading}", the new entries would not form one list with those that are there.`;
    const hint =
      'Set "format" to the kind of list that is there, or place the list between markers.';
    return new UserError(cause, { hint });
  },
};

function regionIn(file: TextFile, search: ListSearch): Region | undefined {
  const { page, config } = search;
  const title = config.heading ?? "";
  const sections = sectionsTitled(search, title);
  const [first] = sections;
  if (!first) return config.appendIfMissing ? newSection(page, title) : undefined;

  // "Contributors" is often both a file's title and that of one of its sections.
  const lists = (config.append ? sections : [first]).map((section) => listIn(section, search));
  const at = lists.findIndex(Boolean);
  const [found, section = first] = [lists[at], sections[at]];
  if (found && !config.append) return { ...found, after: gapAt(page, found.end) };
  const region = found ?? placeIn(section, search);
  if (!config.append) return region;
  const isAlone = !file.isShared && config.paths.length === 0;
  const parts = isAlone ? [...section.parts, ...creditsOutside(page, section)] : section.parts;
  return { ...region, others: entriesBeside(page, parts, region) };
}

/** Finds the list of people in a section, which may have other lists too, such as steps. */
function listIn({ parts }: Section, search: ListSearch): Candidate | undefined {
  const { page, config, layout } = search;
  const kind = layout.kind === "text" ? "lines" : layout.kind;
  const lists = candidatesAmong(page, parts)
    .filter(({ type }) => type !== "lines" || config.append || kind === "lines")
    .filter((list) => namesPeople(list, search, list.type === kind));
  return contributorsAmong(lists.filter(({ type }) => type === kind)) ?? contributorsAmong(lists);
}

/** A generated list is overwritten, so it must name a known person. A kept list need not. */
function namesPeople(list: Candidate, search: ListSearch, isSameKind: boolean): boolean {
  const { config, layout, known } = search;
  const count = list.items.length;
  if (count === 0) return config.append && isSameKind;
  const isExpected = known.shallow || (config.append && isCreditsFile(config.path));
  if (isExpected && isSameKind && couldBePeople(list, () => false)) return true;
  const { known: named, possible, likely } = censusOf(list, layout, known.everyone(config));
  if (config.append || known.shallow) return (named > 0 ? possible : likely) * 2 >= count;
  return named > 0 && (isSameKind ? likely : named) * 2 >= count;
}

/** The place for a list in a section that has none. */
function placeIn({ title, parts }: Section, { page, layout }: ListSearch): Region {
  const isDefinition = (part: Part): boolean =>
    /^ {0,3}(?:\[[^\]\n]{1,999}\]|\.\. _[^\n]{1,999}):/.test(textOf(page, part));
  const last = parts.findLast((part) => !isDefinition(part)) ?? title;
  const { end } = last;
  assertClosed(page, end);
  const region = { start: end, end, before: "\n", after: gapAt(page, end) };
  // Markers keep the new list from joining a list above it, or taking in an indented line below.
  const isAboveIndent = /^[ \t]/.test(page.lines.slice(end).find((line) => !isBlank(line)) ?? "");
  if (layout.kind !== "list" || (last.type !== "list" && !isAboveIndent)) return region;
  const [open, close] = markersFor(page.dialect);
  return { ...region, before: `\n${open}\n\n`, after: `\n${close}\n${region.after}` };
}

/** What else credits people: all of a credits file, or a README's lists of maintainers and such. */
function creditsOutside(page: Page, { title, parts: own }: Section): Part[] {
  const end = own.at(-1)?.end ?? title.end;
  const parts = outline(page, { start: 0, end: page.lines.length });
  const isOutside = (part: Part): boolean => part.end <= title.start || part.start >= end;
  if (isCreditsFile(page.path)) return parts.filter(isOutside);
  const isCredit = ({ title: text }: Candidate): boolean =>
    /author|contributors/i.test(text) ||
    (hasSpecialRole(text) && !/sponsor|backer|donor/i.test(text));
  return candidatesAmong(page, parts).filter((list) => isOutside(list) && isCredit(list));
}
