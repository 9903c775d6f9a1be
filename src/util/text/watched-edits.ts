/** The edits to a file that need a full run, in a form that the gate can test against a diff. */
export interface WatchedEdits {
  /** Any edit from the first to the last line of a range, counted from 1 as git does. */
  ranges: [first: number, last: number][];
  /** Any added or removed line that, in lower case, matches this awk regular expression. */
  pattern: string;
}
