import { DEFAULTS } from "../../config/keys.ts";
import type { Person } from "../../people/select.ts";
import { escapeText, MARKDOWN } from "../../render/escape.ts";
import { layoutFor } from "../../render/formats.ts";
import { withoutControls } from "../../util/text/clean.ts";
import { decodeByteString } from "../../util/text/encoding.ts";
import { compareText, fold } from "../../util/text/fold.ts";
import { counted } from "../../util/text/lines.ts";
import type { CreditedCommit, PersonCredit } from "./credits.ts";
import { firstParagraph } from "./log-text.ts";

const PERSON_TEMPLATE = "- {name}{ ([@{login}]({profile}))}";

/** Credits for release notes. */
export function creditsMarkdown(
  credits: readonly PersonCredit[],
  flags: ReadonlySet<string>,
): string {
  const layout = layoutFor({ ...DEFAULTS, format: PERSON_TEMPLATE }, MARKDOWN);
  const lineOf = (person: Person): string => layout.append("", [person]).replace(/\n$/, "");
  const sorted = credits.map((credit) => ({ ...credit, key: fold(credit.person.name) }));
  sorted.sort((a, b) => compareText(a.key, b.key));
  if (flags.has("--numbered")) sorted.sort((a, b) => b.commits.length - a.commits.length);
  const withSubjects = !flags.has("--summary");
  const everyone = sorted.flatMap(({ person, commits }) => [
    `${lineOf(person)}: ${counted(commits.length, "commit")}`,
    ...(withSubjects ? commits.toReversed().map((commit) => `  - ${subject(commit)}`) : []),
  ]);
  const firstTimers = sorted.filter((it) => it.firstTime).map(({ person }) => lineOf(person));
  const firstTimeSection = section("First-time contributors", firstTimers);
  return [section("Contributors", everyone), firstTimeSection].filter(Boolean).join("\n");
}

function section(title: string, lines: readonly string[]): string {
  return lines.length > 0 ? `## ${title}\n\n${lines.join("\n")}\n` : "";
}

function subject({ text }: CreditedCommit): string {
  const line = withoutControls(decodeByteString(firstParagraph(text)))
    .replace(/\s+/g, " ")
    .replace(/^ ?\[PATCH[^\]]*\]/, "");
  return escapeText(line.trim() || "(no subject)", MARKDOWN, { lineStart: true });
}
