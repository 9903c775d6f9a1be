import { UserError } from "../errors.ts";
import * as is from "../settings/shapes.ts";
import { isBlank } from "../text/lines.ts";
import type { Target } from "./target.ts";
import { pageOf, textLists } from "./text/text-list.ts";

/** The file is the list, but for the `#` lines at its top. */
export const whole: Target = {
  keys: { whole: is.boolean },
  takes: (config) => config.whole,
  where: () => "as its whole text",
  makesFile: true,
  validate({ path, heading }, neighbours) {
    if (heading) {
      throw new UserError(`${path} has both "whole" and "heading".`, { hint: "Keep one of them." });
    }
    if (neighbours.length > 0) {
      throw new UserError(`"files" has ${path} more than once, though it is one "whole" list.`, {
        hint: 'Keep one entry, or give each a "heading" of its own.',
      });
    }
  },
  read(file, config) {
    const page = pageOf(file);
    const end = page.lines.length;
    const first = page.lines.findIndex((line) => !line.startsWith("#") && !isBlank(line));
    return textLists(page, [{ start: first < 0 ? end : first, end }], config, (body, old) =>
      old === "" && body.startsWith("#") ? ` ${body}` : body,
    );
  },
};
