/** Makes a list's format ready for the file or the stream that the list goes into. */

import { UserError } from "../util/errors.ts";
import { type Dialect, MARKDOWN, PLAIN } from "./escape.ts";
import type { FormatSettings, Layout } from "./list-format.ts";
import { DEFAULT_FORMAT, FORMATS, formatNames, formatOf } from "./registry.ts";
import { fieldsIn, parseTemplate, quote } from "./template-parse.ts";

/** The layout of a list in a file. It throws if such a file cannot hold the list's format. */
export function layoutFor(settings: FormatSettings, dialect: Dialect): Layout {
  const format = formatOf(settings);
  if (!FORMATS.includes(format)) assertHasField(format.name);
  if (!format.layout) {
    throw new UserError(`the format ${format.name} is for printing, not for a file.`, {
      hint: "Add --pipe, or choose another format.",
    });
  }
  if (dialect.rst && format.needsMarkdown) {
    const usable = formatNames(({ layout, needsMarkdown }) => layout && !needsMarkdown);
    throw new UserError(`reStructuredText cannot show the format ${format.name}.`, {
      hint: `Use ${usable.join(", ")}, or a template like "* {name}".`,
    });
  }
  return format.layout(settings, dialect);
}

/**
 * The layout of a list on stdin and stdout, where templates are not escaped. For a format that is
 * only printed, the list on stdin is read in the default format.
 */
export function layoutForPipe(settings: FormatSettings): Layout {
  const { layout, needsMarkdown } = formatOf(settings);
  const format = layout ? settings.format : DEFAULT_FORMAT.name;
  return layoutFor({ ...settings, format }, needsMarkdown ? MARKDOWN : PLAIN);
}

/** A template without a field is most likely a misspelled name of a format. */
function assertHasField(template: string): void {
  if (fieldsIn(parseTemplate(template)).length > 0) return;
  const names = FORMATS.map(({ name, layout }) => (layout ? name : `${name} (with --pipe)`));
  throw new UserError(`the format ${quote(template)} is unknown, and it has no {field}.`, {
    hint: `Use ${names.join(", ")}, or a template like "- {name}".`,
  });
}
