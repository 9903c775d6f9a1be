import { readLog } from "../../git/log.ts";
import { asUser } from "../../git/shortlog.ts";
import type { Project } from "../../project/project.ts";
import type { ShortlogArguments } from "./arguments.ts";
import type { CreditedCommit } from "./credits.ts";

/** Runs `git shortlog` with these arguments. */
export type RunShortlog = (args: readonly string[]) => Promise<Buffer>;

const INDENT = "      ";

/**
 * The commits that `git shortlog` would show, newest first. Shortlog has to select them, since
 * `git rev-list` reads some of the same flags, such as --bisect and --count, in its own way.
 */
export async function selectCommits(
  { repo, mainList }: Project,
  { selection, format, flags }: ShortlogArguments,
  run: RunShortlog,
): Promise<CreditedCommit[]> {
  const committer = flags.has("--committer");
  const linesOf = async (text: string): Promise<string[]> => {
    const args = [`--format=tformat:${text}`, ...(committer ? ["-c"] : []), ...selection];
    return (await run(args)).toString("latin1").split("\n");
  };
  const ids = await linesOf("%H");
  const input = ids.flatMap((line) => (line.startsWith(INDENT) ? `${line.trim()}\n` : [])).join("");
  if (!input) return [];
  const options = { format: "%s", coAuthors: mainList.coAuthors };
  const [logged, texts] = await Promise.all([
    readLog({ ...asUser(repo.root), input }, ["--no-walk=unsorted", "--stdin"], options),
    format === "%s" ? undefined : linesOf(format),
  ]);
  const byId = new Map(logged.map((commit) => [commit.id, commit]));

  // The commits of one identity keep git's order. Different identities are interleaved by date.
  const direction = selection.includes("--reverse") ? -1 : 1;
  let rank = -Infinity;
  const ranked = ids.flatMap((line, at) => {
    const commit = byId.get(line.trim());
    rank = commit ? Math.max(rank, commit.time * direction) : -Infinity;
    if (!commit) return [];
    const text = texts?.[at]?.slice(INDENT.length) ?? commit.text;
    const identities = committer ? ([commit.committer] as const) : commit.authors;
    return { ...commit, text, identities, rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).reverse();
}
