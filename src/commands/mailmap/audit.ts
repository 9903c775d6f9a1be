import { asciiLower, parseLine } from "../../people/mailmap/line.ts";
import type { Mailmap, MailmapLine } from "../../people/mailmap/mailmap.ts";
import { MAILMAP_FILE } from "../../util/files/paths.ts";
import type { Identity } from "../../util/text/identity.ts";
import { isBlank } from "../../util/text/lines.ts";

// Git reads each mailmap line into a buffer of 1,024 bytes, and splits a longer line in two.
const MAX_LINE_BYTES = 1022;

/** Reports the lines that are malformed, overridden by later lines or match no identity. */
export function auditMailmap(mailmap: Mailmap, identities: readonly Identity[]): string[] {
  const seen = new Set(
    identities.flatMap(({ name, email }) => [asciiLower(email), asciiLower(`${email}\0${name}`)]),
  );
  return mailmap.lines().flatMap((line) => {
    const problem = whyMalformed(line) ?? whyUnused(line, mailmap, seen);
    return problem ? [`${MAILMAP_FILE}:${line.number}: ${problem}`] : [];
  });
}

function whyMalformed({ text, entry }: MailmapLine): string | undefined {
  if (isBlank(text) || (!entry && text.trimStart().startsWith("#"))) return undefined;
  if (!entry) return 'malformed: git skips it. Write "Proper Name <proper> Commit Name <commit>".';
  if (entry.properName?.startsWith("#") || entry.commitName?.startsWith("#")) {
    return "malformed: git reads the address in this comment. Move the comment to the start of a line.";
  }
  const rest = parseLine(text)?.rest.trim() ?? "";
  if (rest !== "" && !rest.startsWith("#"))
    return "malformed: git ignores the text after the last address. Put it on a line of its own.";
  if (/[<>]/.test(Object.values(entry).join("")))
    return "malformed: it has a stray angle bracket. Remove it.";
  if (Buffer.byteLength(text) > MAX_LINE_BYTES)
    return "malformed: git cuts a line of this length in two. Shorten it.";
  if (entry.properName === undefined && entry.commitEmail === undefined)
    return "malformed: it maps nothing. Add a name or a second address.";
  return undefined;
}

function whyUnused(line: MailmapLine, mailmap: Mailmap, seen: Set<string>): string | undefined {
  if (!line.entry) return undefined;
  const { commitName, commitEmail, properEmail } = line.entry;
  const address = commitEmail ?? properEmail;
  const { name, email } = mailmap.lookup({ name: commitName, email: address });
  if (name?.line !== line.number && email?.line !== line.number)
    return `shadowed by line ${Math.max(name?.line ?? 0, email?.line ?? 0)}. Remove one of the two.`;
  const key = commitName === undefined ? address : `${address}\0${commitName}`;
  if (seen.has(asciiLower(key))) return undefined;
  return "matches no commit. Check its spelling, or remove it.";
}
