import type { ListConfig } from "../../config/schema/list.ts";
import * as is from "../../config/schema/shapes.ts";
import { layoutFor } from "../../render/formats.ts";
import { UserError } from "../../util/errors.ts";
import type { KnownPeople, Target } from "../target.ts";
import { outline } from "./outline.ts";
import { gapAt, type Page, pageOf, type Region } from "./page.ts";
import {
  candidatesAmong,
  contributorsAmong,
  couldBePeople,
  entriesBeside,
  ownLines,
} from "./people-lists.ts";
import { textLists } from "./text-list.ts";

/** The file is there for the list. Its titles, prose and other sections stay. */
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
    return textLists(page, [regionIn(page, config, known)], config, (body, old) =>
      old === "" && /^#(?!\. )/.test(body) ? ` ${body}` : body,
    );
  },
};

function regionIn(page: Page, config: ListConfig, known: KnownPeople): Region {
  const end = page.lines.length;
  const layout = layoutFor(config, page.dialect);
  const vouch = ownLines(layout, () => known.everyone(config));
  const parts = outline(page, { start: 0, end }, vouch);
  const lists = candidatesAmong(page, parts).filter((list) => couldBePeople(list, vouch));
  const [first, last] = [lists[0], lists.at(-1)];
  // An entry of several lines, none of them indented, can look like several lists.
  const isScattered = !layout.items && (layout.kind === "list" || layout.kind === "text");
  const found = isScattered
    ? first && last && { start: first.start, end: last.end }
    : contributorsAmong(lists);
  const isBelowComments = page.lines.at(-1)?.startsWith("#");
  const region = found ?? { start: end, end, before: isBelowComments ? "" : gapAt(page, end - 1) };
  return config.append ? { ...region, others: entriesBeside(page, parts, region) } : region;
}
