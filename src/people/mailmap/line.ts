import { UserError } from "../../util/errors.ts";
import { parseIdentity } from "../../util/text/identity.ts";

/** One line of a mailmap. Without `commitEmail`, it applies to commits that have `properEmail`. */
export interface MailmapEntry {
  properName?: string | undefined;
  properEmail: string;
  commitName?: string | undefined;
  commitEmail?: string | undefined;
}

/** Reads a line as git does: only a `#` in column 1 starts a comment, and `rest` is ignored. */
export function parseLine(line: string): { entry: MailmapEntry; rest: string } | undefined {
  if (line.startsWith("#")) return undefined;
  const proper = nextContact(line);
  if (!proper || proper.email === "") return undefined;
  const commit = nextContact(proper.rest);
  const entry: MailmapEntry = { properName: proper.name, properEmail: proper.email };
  if (commit) Object.assign(entry, { commitName: commit.name, commitEmail: commit.email });
  return { entry, rest: (commit ?? proper).rest };
}

/** Writes an entry as a line. Throws if git would read that line as something else. */
export function formatLine(entry: MailmapEntry): string {
  const { properName, properEmail, commitName, commitEmail } = entry;
  for (const part of [properName, properEmail, commitName, commitEmail]) {
    if (part && /[<>\r\n\0]/.test(part)) {
      throw new UserError(`${JSON.stringify(part)} holds a line break or an angle bracket.`, {
        hint: "A mailmap cannot store that; leave it out.",
      });
    }
  }
  if (!properEmail) {
    throw new UserError("the proper address is empty.", { hint: "Git needs one on every line." });
  }
  if (commitName && commitEmail === undefined) {
    throw new UserError(`the commit name "${commitName}" has no address.`, {
      hint: "Git matches a name together with an address; give both.",
    });
  }
  const commit = commitEmail === undefined ? [] : [commitName, `<${commitEmail}>`];
  const line = [properName, `<${properEmail}>`, ...commit].filter(Boolean).join(" ");
  return line.startsWith("#") ? ` ${line}` : line;
}

/** Git ignores the case of ASCII letters only. */
export function asciiLower(text: string): string {
  return /[\u0080-\uffff]/.test(text)
    ? text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
    : text.toLowerCase();
}

/** "<a@example.org>" and "a@example.org" are the same address. */
export function bareAddress(email: string): string {
  return email.startsWith("<") && /^<[^<>]*>$/.test(email) ? email.slice(1, -1) : email;
}

function nextContact(text: string): { name?: string; email: string; rest: string } | undefined {
  const contact = parseIdentity(text);
  if (!contact) return undefined;
  const rest = text.slice(text.indexOf(">", text.indexOf("<")) + 1);
  return { name: contact.name || undefined, email: contact.email, rest };
}
