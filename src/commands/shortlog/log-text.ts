import { decodeByteString } from "../../util/text/encoding.ts";
import { parseIdentity } from "../../util/text/identity.ts";
import type { CreditedCommit, PersonCredit } from "./credits.ts";

/** The commits in the output of `git log`, read as `git shortlog` reads it. */
export function parseLogText(log: Buffer, committer: boolean): CreditedCommit[] {
  const header = committer ? /^(?:Commit: |committer )(.*)/s : /^(?:Author: |author )(.*)/s;
  const lines = log.toString("latin1").split(/\r?\n/);
  const commits: CreditedCommit[] = [];
  for (let at = 0; at < lines.length; at++) {
    const identity = parseIdentity(decodeByteString(header.exec(lines[at] ?? "")?.[1] ?? ""));
    if (!identity) continue;
    while (lines[at]) at++;
    while (lines[at] === "") at++;
    const time = Number.MAX_SAFE_INTEGER - 1;
    commits.push({ id: "-", time, text: lines[at] ?? "", identities: [identity] });
  }
  return commits;
}

/** Writes a log for `git shortlog`, in which all commits of a person have the same name. */
export function formatLogText(credits: readonly PersonCredit[]): Buffer {
  const records = credits.flatMap(({ person, commits }) => {
    const [name, email] = [person.name, person.email].map((text) => text.replace(/[<>]/g, ""));
    const author = Buffer.from(`Author: ${name} <${email}>`).toString("latin1");
    const subjects = commits.map(({ text }) => (text === "" ? "<none>" : firstParagraph(text)));
    return subjects.map((subject) => `${author}\n\n    ${subject}\n\n`);
  });
  return Buffer.from(records.join(""), "latin1");
}

/** The first paragraph as one line. Each character is a byte, so only ASCII spaces are trimmed. */
export function firstParagraph(text: string): string {
  const lines = text.split("\n").map((line) => line.replace(/(?<![ \t\r])[ \t\r]+$/, ""));
  const start = Math.max(0, lines.findIndex(Boolean));
  const end = lines.indexOf("", start);
  return lines.slice(start, end < 0 ? undefined : end).join(" ");
}
