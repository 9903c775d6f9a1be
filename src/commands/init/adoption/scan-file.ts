/** For `init`: finds the list in a file, and the settings that add to it in its present style. */

import { posix } from "node:path";
import type { ListConfig, ListSettings } from "../../../config/schema/list.ts";
import { layoutFor } from "../../../render/formats.ts";
import { Item } from "../../../targets/document/items.ts";
import { orderAmong } from "../../../targets/document/order.ts";
import { markupOf, pageOf, textOf } from "../../../targets/document/page.ts";
import {
  type Candidate,
  contributorsAmong,
  isCreditsFile,
} from "../../../targets/document/people-lists.ts";
import { namedTarget, targetOf } from "../../../targets/registry.ts";
import type { KnownPeople, List, TextFile } from "../../../targets/target.ts";
import { orOnUserError } from "../../../util/errors.ts";
import { assertKnownEncoding } from "../../../util/text/code-pages.ts";
import { detectDisguise } from "../../../util/text/disguise.ts";
import { formatLike } from "./entry-template.ts";
import { countNamed, PeopleInFile } from "./people-in-file.ts";
import { type Restriction, restrictionOf } from "./restrictions.ts";

/** A list that can be added to, or an empty section that is meant for a list. */
export interface AdoptableList {
  kind: "list";
  settings: Partial<ListSettings>;
  entries: number;
  /** How many people from the git history the file credits. */
  known: number;
  restriction?: Restriction | undefined;
  /** How many entries are only a login, and cannot be matched to a person without the forge. */
  unknownLogins?: number;
}

/** The file credits people in a form that we cannot add to. */
interface UnadoptableList {
  kind: "sentences" | "unreadable";
  /** The reason, worded to follow the file's name in a message. */
  why: string;
  known: number;
}

/** The file credits nobody. It is `blank` if it has at most a title or a short preface. */
interface NoList {
  kind: "blank" | "prose";
}

export type FileScan = AdoptableList | UnadoptableList | NoList;

// Matches the start of a script or of JSON, XML or YAML, and the NUL byte of a binary file.
const NOT_PROSE = /^\s*(?:#!|\{|\[\s*["{\]]|<[?!]\w|---\r?\n[-\w])|\0/;

/** Whether the file's name suggests Markdown, reStructuredText or plain text. */
export function isTextFile(path: string): boolean {
  return hasMarkup(path) || /^[^.]+$|\.(?:te?xt|adoc|asciidoc)$/i.test(posix.basename(path));
}

/** `base` has the settings that a list in this file inherits from the configuration. */
export function scanFile(file: TextFile, base: ListConfig, people: KnownPeople): FileScan {
  const { path, text } = file;
  const everyone = people.everyone(base);
  const named = namedTarget(path);
  const [data] = named?.read(file, base, people) ?? [];
  if (data) {
    const known = countNamed([...data.entries, ...(data.others ?? [])], everyone);
    const settings = named?.settingsOf?.(data) ?? {};
    return { kind: "list", settings, entries: data.entries.length, known };
  }
  const page = pageOf(file);
  if (!isTextFile(path) || (!hasMarkup(path) && NOT_PROSE.test(text))) {
    const lines = page.lines.map((line) => new Item(line.slice(0, 1000)));
    const why = "is not Markdown, reStructuredText or plain text";
    return { kind: "unreadable", why, known: countNamed(lines, everyone) };
  }
  if (isCreditsFile(path)) assertKnownEncoding(file, path);
  const nameLayout = layoutFor({ ...base, format: "{name}" }, page.dialect);
  const inFile = new PeopleInFile(page, everyone, nameLayout);
  const { known, prose } = inFile;
  const list = contributorsAmong(inFile.lists);
  if (!list) return scanWithoutList(inFile);
  const why = inFile.obstacleIn(list);
  if (why) return { kind: "unreadable", why, known };

  const emptySection = inFile.contributorsSectionBelow(list);
  const restriction = restrictionOf(path, prose, emptySection ?? list.title);
  const style = styleOf(list, prose, text);
  if (emptySection) {
    const settings = { heading: emptySection, ...style, sort: "date" as const };
    return { kind: "list", settings, entries: 0, known, restriction };
  }
  const offsetOf = (line: number): number => textOf(page, { start: 0, end: line }).length;
  const findsList = (settings: Partial<ListSettings>): boolean => {
    const found = listWith({ ...base, heading: null, whole: false, ...settings }, file, people);
    return (
      found !== undefined && found.start < offsetOf(list.end) && found.end > offsetOf(list.start)
    );
  };
  const headings = inFile.titlesOf(list).map((heading) => ({ heading }));
  const isOnlyList = inFile.lists.length === 1 && isCreditsFile(path);
  const places = isOnlyList ? [{ whole: true }, ...headings] : [...headings, { whole: true }];
  const settings = places.map((place) => ({ ...place, ...style })).find(findsList);
  if (!settings) return { kind: "unreadable", why: "has a list that no heading marks off", known };
  const unknownLogins = inFile.unknownLoginsIn(list);
  return { kind: "list", settings, entries: list.items.length, known, restriction, unknownLogins };
}

function scanWithoutList(inFile: PeopleInFile): FileScan {
  const { known, unsupportedMarkup, emptySection: heading } = inFile;
  if (unsupportedMarkup)
    return { kind: "unreadable", why: `credits people in ${unsupportedMarkup}`, known };
  if (heading) return { kind: "list", settings: { heading }, entries: 0, known };
  if (inFile.isInSentences)
    return { kind: "sentences", why: "credits people in sentences, not in a list", known };
  return { kind: inFile.isBlank ? "blank" : "prose" };
}

function styleOf({ items, title }: Candidate, prose: string, text: string): Partial<ListSettings> {
  const format = formatLike(items, text);
  const names = items.map((item) => item.shown().lead);
  // Sorting a newcomer into a numbered list would renumber every entry below.
  const sort = format.includes("{index}") ? "date" : orderAmong(names, `${title}\n${prose}`);
  const disguise = detectDisguise(items.map((item) => item.text));
  return { append: true, format, sort, ...(disguise && { disguise }) };
}

/** Returns the list that later runs would find with `config`, or nothing if `config` is invalid. */
function listWith(config: ListConfig, file: TextFile, people: KnownPeople): List | undefined {
  const target = targetOf(config);
  const isValid = orOnUserError(() => {
    target.validate?.(config, false);
    return true;
  }, false);
  return isValid ? target.read(file, config, people)[0] : undefined;
}

function hasMarkup(path: string): boolean {
  const { markdown, rst } = markupOf(path);
  return markdown || Boolean(rst);
}
