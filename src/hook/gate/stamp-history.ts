import type { CommitGroup } from "../../history/tally.ts";
import type { People } from "../../project/people.ts";
import { historyNeeds, listsOf, type Project } from "../../project/project.ts";
import { chunks } from "../../util/collections.ts";
import type { ListStampInputs } from "./stamp.ts";

// awk reads a few long lines much faster than many short ones, and searches only one of them.
const IDENTITIES_PER_LINE = 200;

/** The stamp's lines about known authors; `undefined` if the pending commit is backdated. */
export function historyLines({ project, people, pending }: ListStampInputs): Buffer | undefined {
  const { inputs } = people;
  const { coAuthors } = historyNeeds(project);
  const countsMerges = listsOf(project).every((list) => list.merges);
  const history = pending ? inputs.history.slice(0, -1) : inputs.history;
  const firstTimes = new Map<string, number>();
  let [latest, deepest] = [0, 0];
  history.forEach(({ signature, merge, first }) => {
    latest = Math.max(latest, first.time);
    deepest = Math.max(deepest, first.depth);
    if (merge && !countsMerges) return;
    const key = asGatePrints(signature, coAuthors);
    firstTimes.set(key, Math.min(firstTimes.get(key) ?? first.time, first.time));
  });

  const lines = [`latest ${latest}`];
  const counted = nearMinimum(project, people);
  for (const { signature } of counted) firstTimes.delete(asGatePrints(signature, coAuthors));
  const { head } = project.repo;
  const hasMinimum = listsOf(project).some(({ minCommits }) => minCommits > 1);
  if (hasMinimum) lines.push("counts");
  if (hasMinimum || history.some(({ first }) => first.depth === deepest && first.id === head))
    lines.push("base-is-first");
  if (pending) {
    const { name, email } = pending.author;
    const author = asGatePrints(Buffer.from(`${name}\0${email}\0`).toString("latin1"), coAuthors);
    const time = inputs.history.at(-1)?.first.time ?? 0;
    if (time < (firstTimes.get(author) ?? latest) || author.includes("\n")) return undefined;
    const isCounted = counted.includes(inputs.history.at(-1) as CommitGroup);
    if (!firstTimes.has(author) && !isCounted)
      lines.push(`newcomer ${pending.authorDate}\t${author}`);
  }
  return knownLines(lines, firstTimes);
}

/** The commits of the people for whom one commit more or less can decide `minCommits`. */
function nearMinimum(project: Project, people: People): CommitGroup[] {
  return listsOf(project)
    .filter(({ minCommits }) => minCommits > 1)
    .flatMap((list) => people.everyone(list).filter(({ commits }) => commits <= list.minCommits))
    .flatMap(({ aliases }) => aliases.flatMap(({ groups }) => groups));
}

/** `lines`, then each identity with its first commit's time. The strings hold bytes, as latin1. */
export function knownLines(
  lines: readonly string[],
  firstTimes: ReadonlyMap<string, number>,
): Buffer {
  const known: string[] = [];
  firstTimes.forEach((time, key) => {
    if (!key.includes("\t")) known.push(`\t${key}\t${time} `);
  });
  const rows = chunks(known.sort(), IDENTITIES_PER_LINE).map((line) => line.join(""));
  return Buffer.from(`${[...lines, "known", ...rows].join("\n")}\n`, "latin1");
}

/** A signature in the form that gate.sh asks git for, which has no NUL, as awk cannot read it. */
function asGatePrints(signature: string, coAuthors: boolean): string {
  const parts = signature.split("\0");
  const contact = `${parts[0]} <${parts[1]}>`;
  return coAuthors ? `${contact}\x1f${parts.slice(2).join("\x1f")}` : contact;
}
