import type { Person } from "../people/select.ts";

/** A format, made ready for one kind of file. A body is the lines of a list, each ended by LF. */
export interface Layout {
  /** The kind of block that a Markdown parser sees in the body. */
  kind: "list" | "table" | "html" | "text";
  /** Whether any commit can change the body, and not only a change of people. */
  showsCounts: boolean;
  /** Whether each entry begins with its number in the list. */
  isNumbered?: boolean;
  /** Adds these people, if any, at the end of `body`, and corrects the padding and markup. */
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
