/** A signature is a commit's author name, address and Co-authored-by values, joined by NUL. */

import { decodeByteString } from "../util/text/encoding.ts";
import { isAscii } from "../util/text/fold.ts";
import type { Authors, Identity } from "../util/text/identity.ts";
import { coAuthorLines, parseCoAuthors } from "./co-authors.ts";

/**
 * Arguments for `git rev-list`, which as plumbing ignores the user's log settings. Each commit is
 * printed as a line "commit ID", then `fields`, a NUL, and the text that `toSignature` reads.
 */
export function signatureArgs(fields: string, coAuthors: boolean): string[] {
  // %an and %ae skip .mailmap on purpose, so editing the mailmap never costs a walk of history.
  const format = `--format=${fields}%x00%an%x00%ae${coAuthors ? "%x00%B%x00" : ""}`;
  return ["rev-list", "--encoding=UTF-8", format];
}

/** Finds the line feed that ends the commit whose author is at `start`; -1 if `text` is cut off. */
export function endOfSignature(text: string, start: number, coAuthors: boolean): number {
  let at = start - 1;
  for (let field = 0; coAuthors && field < 3; field++) {
    at = text.indexOf("\0", at + 1);
    if (at < 0) return -1;
  }
  return text.indexOf("\n", at + 1);
}

/** Turns the author and message that git printed into a signature. */
export function toSignature(printed: string, coAuthors: boolean): string {
  if (!coAuthors) return printed;
  const message = printed.indexOf("\0", printed.indexOf("\0") + 1) + 1;
  return printed.slice(0, message) + coAuthorLines(printed.slice(message, -1)).join("\0");
}

/** `signature` has one character for each byte. */
export function parseSignature(signature: string): Authors {
  const raw = signature.split("\0");
  const fields = isAscii(signature) ? raw : raw.map(decodeByteString);
  const found: [Identity, ...Identity[]] = [{ name: fields[0] ?? "", email: fields[1] ?? "" }];
  for (let at = 2; at < fields.length; at++) found.push(...parseCoAuthors(fields[at] ?? ""));
  return found;
}
