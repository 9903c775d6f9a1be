/** Finds Co-authored-by lines anywhere in a message: git misses those that a squash buries. */

import type { Identity } from "../util/text/identity.ts";

// hooks/gate.awk must recognise the same lines. The second group is a continuation line.
const LINE = /(?:^|\n)[ \t*-]*co-authored-by[ \t]*:([^\n]*)(\n[ \t]+[^\n:]*>[ \t\r]*(?=\n|$))?/gi;
const MAX_LENGTH = 2000;
const BRACKETED = /<([^<>]*)(?:>|$)/g;
const BEFORE_NAME = /^(?:[\s,;:&<>]|and )+/;

/** The text after the colon of each Co-authored-by line. */
export function coAuthorLines(message: string): string[] {
  const values: string[] = [];
  for (const { 1: line = "", 2: continuation = "" } of message.matchAll(LINE)) {
    const value = line.includes(">") ? line : `${line} ${continuation.slice(1)}`;
    const spaced = value.slice(0, MAX_LENGTH).replace(/[ \t\r]+/g, " ");
    values.push(spaced.replace(/^ | $/g, ""));
  }
  return values;
}

/** Parses a Co-authored-by value, which may name several people or have unbalanced brackets. */
export function parseCoAuthors(value: string): Identity[] {
  const all = [...value.matchAll(BRACKETED)];
  const addressed = all.filter(([, inside]) => inside?.includes("@"));
  const closed = all.filter(([text]) => text.endsWith(">"));
  const identities: Identity[] = [];
  let end = 0;
  for (const found of addressed.length > 0 ? addressed : closed.slice(0, 1)) {
    const before = value.slice(end, found.index).replace(BEFORE_NAME, "");
    const name = before.replace(/[<> ]+/g, " ").trim();
    const email = (found[1] ?? "").trim();
    if (!identities.some((other) => other.email === email)) identities.push({ name, email });
    end = found.index + found[0].length;
  }
  return identities;
}
