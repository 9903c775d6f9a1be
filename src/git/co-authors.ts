/** The Co-authored-by lines of a message. A squash leaves them in the middle, where git sees none. */

import type { Identity } from "../text/contact.ts";

// hooks/gate.awk reads the same lines.
const LINE = /(?:^|\n)[ \t*-]*co-authored-by[ \t]*:([^\n]*)(\n[ \t]+[^\n:]*>[ \t\r]*(?=\n|$))?/gi;
const MAX_LENGTH = 2000;
const BRACKETED = /<([^<>]*)(?:>|$)/g;
const BEFORE_NAME = /^(?:[\s,;:&<>]|and )+/;

/** What follows the colon of each such line. */
export function coAuthorLines(message: string): string[] {
  const values: string[] = [];
  for (const { 1: own = "", 2: folded = "" } of message.matchAll(LINE)) {
    const value = own.includes(">") ? own : `${own} ${folded.slice(1)}`;
    values.push(
      value
        .slice(0, MAX_LENGTH)
        .replace(/[ \t\r]+/g, " ")
        .replace(/^ | $/g, ""),
    );
  }
  return values;
}

/** People type these by hand: with several on a line, and with brackets too many or too few. */
export function contactsIn(value: string): Identity[] {
  const all = [...value.matchAll(BRACKETED)];
  const addressed = all.filter(([, inside]) => inside?.includes("@"));
  const contacts: Identity[] = [];
  let end = 0;
  for (const found of addressed.length > 0
    ? addressed
    : all.filter(([it]) => it.endsWith(">")).slice(0, 1)) {
    const before = value.slice(end, found.index);
    const name = before
      .replace(BEFORE_NAME, "")
      .replace(/[<> ]+/g, " ")
      .trim();
    const email = (found[1] ?? "").trim();
    if (!contacts.some((other) => other.email === email)) contacts.push({ name, email });
    end = found.index + found[0].length;
  }
  return contacts;
}
