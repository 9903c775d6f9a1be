import { UserError } from "../errors.ts";
import type { ListSettings } from "../settings/list.ts";
import { avatarsLayout } from "./avatars.ts";
import type { Dialect } from "./escape.ts";
import type { Layout } from "./layout.ts";
import { type TableSettings, tableLayout } from "./table.ts";
import { templateLayout } from "./template.ts";

const TEMPLATES = new Map([
  ["modern", "{index}. {name} `{login?}`\\n"],
  ["classic", "- {name} `{login?}` (<{email|profile?}>)\\n"],
]);

export function layoutFor(
  list: TableSettings & Pick<ListSettings, "format">,
  dialect: Dialect,
): Layout {
  if (dialect.rst && ["table", "avatars"].includes(list.format)) {
    throw new UserError(`reStructuredText cannot show the format ${list.format}.`, {
      hint: 'Use modern, classic, or a template like "* {name}".',
    });
  }
  if (list.format === "table") return tableLayout(list, dialect);
  if (list.format === "avatars") return avatarsLayout(list, dialect);
  if (list.format === "json") {
    throw new UserError("the format json is for printing, not for a file.", {
      hint: "Add --pipe, or choose another format.",
    });
  }
  return templateLayout(
    TEMPLATES.get(list.format) ?? list.format,
    dialect,
    list.disguise || undefined,
  );
}
