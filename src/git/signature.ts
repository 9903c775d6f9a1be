import { type Identity, parseContact } from "../text/contact.ts";
import { readName } from "../text/encoding.ts";
import { isAscii } from "../text/fold.ts";

/**
 * Arguments for `git rev-list`, which as plumbing ignores the user's log settings. Each commit
 * is printed as "commit ID", then a line of `fields`, a NUL and its signature.
 */
export function signatureArgs(fields: string, coAuthors: boolean): string[] {
  // %an and %ae skip .mailmap on purpose: editing it never costs another walk of history.
  const trailers = "%x00%(trailers:key=Co-authored-by,valueonly,unfold,separator=%x00)";
  const format = `--format=${fields}%x00%an%x00%ae${coAuthors ? trailers : ""}`;
  const personal = coAuthors ? ["-c", "trailer.separators=:", "-c", "core.commentChar=#"] : [];
  return [...personal, "rev-list", "--encoding=UTF-8", format];
}

/** The author, then each co-author. `signature` has one character for each byte. */
export function parseSignature(signature: string): [Identity, ...Identity[]] {
  const raw = signature.split("\0");
  const fields = isAscii(signature) ? raw : raw.map(fromBytes);
  const identities: [Identity, ...Identity[]] = [{ name: fields[0] ?? "", email: fields[1] ?? "" }];
  for (let at = 2; at < fields.length; at++) {
    const contact = parseContact(fields[at] ?? "");
    if (contact) identities.push(contact);
  }
  return identities;
}

export function fromBytes(latin1: string): string {
  return readName(Buffer.from(latin1, "latin1"));
}
