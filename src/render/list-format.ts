import type { ListSettings } from "../config/schema/list.ts";
import type { Person } from "../people/select.ts";
import type { Dialect } from "./escape.ts";
import type { Layout } from "./layout.ts";

/** The settings of a list that decide how its entries look. */
export type FormatSettings = Pick<
  ListSettings,
  "align" | "disguise" | "format" | "formatters" | "source"
>;

/** How the entries of a list look. Each format that has a name is listed in registry.ts. */
export interface ListFormat {
  /** The value of the `format` key that chooses this format. */
  name: string;
  /** Makes the format ready for one kind of file. A format that is only printed has no layout. */
  layout?(settings: FormatSettings, dialect: Dialect): Layout;
  /** Writes the output of `--pipe` for a format without a layout. */
  print?(people: readonly Person[], firstIndex: number): string;
  /** Such a format is refused in reStructuredText, and `--pipe` prints it as Markdown. */
  needsMarkdown?: boolean;
  /** Whether the entries show kinds of contribution, such as "design". */
  showsKinds?(settings: FormatSettings): boolean;
  /** Matches an entry in this format, so that `init` can tell which format a list already has. */
  entryPattern?: RegExp;
}
