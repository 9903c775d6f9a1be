import type { Identity } from "../text/contact.ts";
import { readName } from "../text/encoding.ts";
import { isAscii } from "../text/fold.ts";
import { coAuthorLines, contactsIn } from "./co-authors.ts";

/**
 * Arguments for `git rev-list`, which as plumbing ignores the user's log settings. Each commit
 * is printed as a line "commit ID", then `fields`, a NUL, and what `signatureAt` reads.
 */
export function signatureArgs(fields: string, coAuthors: boolean): string[] {
  // %an and %ae skip .mailmap on purpose: editing it never costs another walk of history.
  const format = `--format=${fields}%x00%an%x00%ae${coAuthors ? "%x00%B%x00" : ""}`;
  return ["rev-list", "--encoding=UTF-8", format];
}

/** Where the commit ends whose author's name is at `start`: at a line feed, or -1 if it is cut off. */
export function endOfSignature(text: string, start: number, coAuthors: boolean): number {
  let at = start - 1;
  for (let field = 0; coAuthors && field < 3; field++) {
    at = text.indexOf("\0", at + 1);
    if (at < 0) return -1;
  }
  return text.indexOf("\n", at + 1);
}

/** Name, address and each Co-authored-by line, with NUL between, of what git has printed. */
export function signatureOf(printed: string, coAuthors: boolean): string {
  if (!coAuthors) return printed;
  const message = printed.indexOf("\0", printed.indexOf("\0") + 1) + 1;
  return printed.slice(0, message) + coAuthorLines(printed.slice(message, -1)).join("\0");
}

/** The author, then each co-author. `signature` has one character for each byte. */
export function parseSignature(signature: string): [Identity, ...Identity[]] {
  const raw = signature.split("\0");
  const fields = isAscii(signature) ? raw : raw.map(fromBytes);
  const identities: [Identity, ...Identity[]] = [{ name: fields[0] ?? "", email: fields[1] ?? "" }];
  for (let at = 2; at < fields.length; at++) identities.push(...contactsIn(fields[at] ?? ""));
  return identities;
}

/** The signature that starts at `start`, in output that is whole. */
export function signatureAt(text: string, start: number, coAuthors: boolean): string {
  return signatureOf(text.slice(start, endOfSignature(text, start, coAuthors)), coAuthors);
}

export function fromBytes(latin1: string): string {
  return readName(Buffer.from(latin1, "latin1"));
}
