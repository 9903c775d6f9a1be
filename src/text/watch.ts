/** The edits of a file that matter, in terms that the gate can apply to a diff. */
export interface Watch {
  /** Any edit from the first to the last line of a range, counted from 1 as git does. */
  ranges: [first: number, last: number][];
  /** Any added or removed line that, in lower case, fits this regular expression of awk's. */
  pattern: string;
}
