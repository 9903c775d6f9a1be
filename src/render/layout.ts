import type { Person } from "../people/select.ts";

/** A format, ready for one kind of file. A body is its lines, each ended by LF. */
export interface Layout {
  /** What Markdown makes of the body. */
  kind: "list" | "table" | "html" | "text";
  /** Whether every commit can change the body, not only a change of people. */
  showsCounts: boolean;
  /** `body` with these people added at its end. */
  append(body: string, people: readonly Person[]): string;
  /** Only the lines that `append` adds for these people. */
  addition(body: string, people: readonly Person[]): string;
  /** Gives the lines that a person would have in `body`, with `ANY_NUMBER` in them. */
  patternFor(body: string): (person: Person) => string;
  /** `body` with its numbers and padding put right after entries came or went. */
  tidy(body: string): string;
  /** Absent unless an entry is one line, with any further ones indented below it. */
  items?: ItemLayout | undefined;
  /** Whether a line has the words that the format itself puts around each person. */
  hasWording?(line: string): boolean;
}

/** For a list whose entries are placed one by one. */
export interface ItemLayout {
  write(person: Person, index: number): string;
  /** `fresh`, changed where it would clash with what `body` has. */
  beside(body: string, fresh: string): string;
  isNumbered: boolean;
}
