import type { ListConfig } from "../../config/schema/list.ts";
import * as is from "../../config/schema/shapes.ts";
import { UserError } from "../../util/errors.ts";
import type { KnownPeople, Target } from "../target.ts";
import { outline } from "./outline.ts";
import { gapAt, type Page, pageOf, type Region } from "./page.ts";
import { contributorsAmong, entriesBeside, listSearch, peopleLists } from "./people-lists.ts";
import { type Guard, textLists } from "./text-list.ts";

/** The target for a file that is there for the list. Its titles, prose and other sections stay. */
export const whole: Target = {
  keys: { whole: is.boolean },
  takes: (config) => config.whole,
  where: () => "as its whole text",
  makesFile: true,
  validate({ path, heading }, isShared) {
    if (heading) {
      throw new UserError(`${path} has both "whole" and "heading".`, { hint: "Keep one of them." });
    }
    if (isShared) {
      throw new UserError(`"files" has ${path} more than once, though it is one "whole" list.`, {
        hint: 'Keep one entry, or give each a "heading" of its own.',
      });
    }
  },
  read(file, config, known) {
    const page = pageOf(file);
    return textLists(page, [regionIn(page, config, known)], config, indentLeadingHash);
  },
};

/** Indents a first entry that begins with "#", which would be read as a heading or a comment. */
const indentLeadingHash: Guard = (body, old) =>
  old === "" && /^#(?!\. )/.test(body) ? ` ${body}` : body;

function regionIn(page: Page, config: ListConfig, known: KnownPeople): Region {
  const search = listSearch(page, config, known);
  const { layout } = search;
  const end = page.lines.length;
  const parts = outline(page, { start: 0, end }, search.isGeneratedLine);
  const lists = peopleLists(search, parts);
  const [first, last] = [lists[0], lists.at(-1)];
  // If the format's entries have several unindented lines, one list can look like several.
  const isScattered = !layout.items && (layout.kind === "list" || layout.kind === "text");
  const found = isScattered
    ? first && last && { start: first.start, end: last.end }
    : contributorsAmong(lists);
  const isBelowComments = page.lines.at(-1)?.startsWith("#");
  const region = found ?? { start: end, end, before: isBelowComments ? "" : gapAt(page, end - 1) };
  return config.append ? { ...region, others: entriesBeside(page, parts, region) } : region;
}
