import { profileUrl } from "../forge/accounts.ts";
import { fromBytes } from "../git/signature.ts";
import type { Person } from "../people/select.ts";
import { escapeText, escapeUrl, MARKDOWN } from "../render/escape.ts";
import { withoutControls } from "../text/clean.ts";
import { compareText, fold } from "../text/fold.ts";
import { counted } from "../text/lines.ts";
import type { ShortlogArguments } from "./arguments.ts";
import type { Credit, Credited } from "./credits.ts";
import { firstParagraph } from "./log-text.ts";

/** Credits for release notes. */
export function creditsMarkdown(
  credits: readonly Credit[],
  { numbered, summary }: Pick<ShortlogArguments, "numbered" | "summary">,
): string {
  const sorted = credits
    .map((credit) => ({ ...credit, key: fold(credit.person.name) }))
    .sort(
      (a, b) => (numbered ? b.commits.length - a.commits.length : 0) || compareText(a.key, b.key),
    );
  const everyone = sorted.flatMap(({ person, commits }) => [
    `- ${label(person)}: ${counted(commits.length, "commit")}`,
    ...(summary ? [] : commits.toReversed().map((commit) => `  - ${subject(commit)}`)),
  ]);
  const newcomers = sorted
    .filter((credit) => credit.firstTime)
    .map(({ person }) => `- ${label(person)}`);
  return [section("Contributors", everyone), section("First-time contributors", newcomers)]
    .filter(Boolean)
    .join("\n");
}

function section(title: string, lines: readonly string[]): string {
  return lines.length > 0 ? `## ${title}\n\n${lines.join("\n")}\n` : "";
}

function label({ name, account }: Person): string {
  const text = escapeText(name, MARKDOWN, { lineStart: true });
  if (!account) return text;
  const login = escapeText(account.login, MARKDOWN, { linkText: true });
  return `${text} ([@${login}](${escapeUrl(profileUrl(account))}))`;
}

function subject({ text }: Credited): string {
  const line = withoutControls(fromBytes(firstParagraph(text)))
    .replace(/\s+/g, " ")
    .replace(/^ ?\[PATCH[^\]]*\]/, "");
  return escapeText(line.trim() || "(no subject)", MARKDOWN, { lineStart: true });
}
