import type { ListSettings } from "../config/schema/list.ts";
import type { Person } from "../people/select.ts";
import type { Dialect } from "./escape.ts";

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

/** A format, made ready for one kind of file. A body is the lines of a list, each ended by LF. */
export interface Layout {
  /** The kind of block that a Markdown parser sees in the body. */
  kind: "list" | "table" | "html" | "text";
  /** Whether any commit can change the body, and not only a change of people. */
  showsCounts: boolean;
  /** Whether each entry begins with its number in the list. */
  isNumbered?: boolean;
  /** Adds any `people` to `body`. Also mends padding, and joins two tables that a merge left. */
  append(body: string, people: readonly Person[]): string;
  /** Only the lines that `append` adds for these people, which `--pipe` prints. */
  addition(body: string, people: readonly Person[]): string;
  /**
   * The entry of each person, for the caller to place in `body`. A layout has this only if an
   * entry is an item: one line, with any further lines indented below it.
   */
  items?(body: string, people: readonly Person[], firstIndex: number): string[];
  /** Gives a person's lines as `body` would have them, with `ANY_NUMBER` for numbers that vary. */
  patternFor(body: string): (person: Person) => string;
  /** Whether a line has the words that the format itself puts around each person. */
  hasWording?(line: string): boolean;
}
