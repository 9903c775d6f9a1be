import { fromBytes } from "../git/signature.ts";
import { parseContact } from "../text/contact.ts";
import type { Credit, Credited } from "./credits.ts";

/** The commits in the output of `git log`, read as `git shortlog` reads it. */
export function parseLogText(log: Buffer, committer: boolean): Credited[] {
  const header = committer ? /^(?:Commit: |committer )(.*)/s : /^(?:Author: |author )(.*)/s;
  const lines = log.toString("latin1").split(/\r?\n/);
  const commits: Credited[] = [];
  for (let at = 0; at < lines.length; at++) {
    const identity = parseContact(fromBytes(header.exec(lines[at] ?? "")?.[1] ?? ""));
    if (!identity) continue;
    while (lines[at]) at++;
    while (lines[at] === "") at++;
    const time = Number.MAX_SAFE_INTEGER - 1;
    commits.push({ id: "-", time, text: lines[at] ?? "", identities: [identity] });
  }
  return commits;
}

/** A log that `git shortlog` can read, with each person under their one name. */
export function formatLogText(credits: readonly Credit[]): Buffer {
  const records = credits.flatMap(({ person, commits }) => {
    const [name, email] = [person.name, person.email].map((text) => text.replace(/[<>]/g, ""));
    const author = Buffer.from(`Author: ${name} <${email}>`).toString("latin1");
    return commits.map(
      ({ text }) => `${author}\n\n    ${text === "" ? "<none>" : firstParagraph(text)}\n\n`,
    );
  });
  return Buffer.from(records.join(""), "latin1");
}

/** As one line. Only ASCII space counts: each character here is a byte. */
export function firstParagraph(text: string): string {
  const lines = text.split("\n").map((line) => line.replace(/(?<![ \t\r])[ \t\r]+$/, ""));
  const start = Math.max(0, lines.findIndex(Boolean));
  const end = lines.indexOf("", start);
  return lines.slice(start, end < 0 ? undefined : end).join(" ");
}
