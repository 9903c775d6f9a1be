import type { Mailmap } from "../../people/mailmap/mailmap.ts";
import { UserError } from "../../util/errors.ts";
import { decodeByteString } from "../../util/text/encoding.ts";
import { formatIdentity, type Identity, parseIdentity } from "../../util/text/identity.ts";

/** Parses a contact that the user has typed: "Name <address>", "<address>" or a bare address. */
export function readContact(text: string): Identity {
  if (/^[^\s<>]+@[^\s<>]+$/.test(text)) return { name: "", email: text };
  const contact = /^[^<>\r\n]*<[^<>\r\n]*> *$/.test(text) && parseIdentity(text);
  if (contact) return contact;
  let cause = "has no address";
  if (/[\r\n]/.test(text)) cause = "has a line break";
  else if (/[<>]/.test(text)) cause = "has stray angle brackets";
  throw new UserError(`the contact ${JSON.stringify(text)} ${cause}.`, {
    hint: 'Write it as "Name <address>".',
  });
}

/**
 * Returns what `git check-mailmap` prints for `line`. Input and result hold one character for each
 * byte, so that a name in a legacy encoding comes back unchanged.
 */
export function mapLine(mailmap: Mailmap, line: string): string {
  const { name, email } = parseIdentity(line) ?? readContact(line);
  // Git trims only the end of the name, so its leading spaces are kept.
  const typed = name && line.slice(0, line.indexOf(name) + name.length);
  const found = mailmap.lookup({ name: decodeByteString(typed), email: decodeByteString(email) });
  return formatIdentity({
    name: toByteString(found.name?.value) ?? typed,
    email: toByteString(found.email?.value) ?? email,
  });
}

function toByteString(text: string | undefined): string | undefined {
  return text && Buffer.from(text).toString("latin1");
}
