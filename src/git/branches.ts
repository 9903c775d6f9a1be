import { type Repository, readGitFile } from "./repository.ts";
import { gitLines, tryGit } from "./run.ts";

const HEADS = "refs/heads/";
// The remotes that stand for the project itself, the more official one first.
const OWN_REMOTES = ["upstream", "origin"];
const USUAL_NAMES = ["main", "master", "trunk"];
const MOST_BRANCHES = 50;

/** The branch that HEAD is on; `undefined` if it is detached. */
export async function currentBranch(repo: Repository): Promise<string | undefined> {
  let ref = /^ref: (.*)/.exec(readGitFile(repo, "HEAD") ?? "")?.[1];
  // The file saves a process. With reftable it names a dummy, and git must be asked.
  if (ref === `${HEADS}.invalid`) ref = `${(await tryGit(["symbolic-ref", "HEAD"], repo)).stdout}`;
  return nameOf(ref);
}

/** The branch that a running rebase will move. */
export function rebasedBranch(repo: Repository): string | undefined {
  const [merged, applied] = ["merge", "apply"].map((how) =>
    readGitFile(repo, `rebase-${how}/head-name`),
  );
  return nameOf(merged ?? applied);
}

/** The branch that the project's work is merged into, as far as this clone can tell. */
export async function defaultBranch(repo: Repository): Promise<string | undefined> {
  const heads = OWN_REMOTES.map((remote) => `refs/remotes/${remote}/HEAD`);
  const named = await forEachRef(repo, "%(symref:lstrip=3)", ["--sort=-refname", ...heads]);
  if (named[0]) return named[0];
  const current = await currentBranch(repo);
  if (current && USUAL_NAMES.includes(current)) return current;
  for (const name of USUAL_NAMES) if ((await tipsOf(repo, [name])).length > 0) return name;
  return current;
}

/** The commits at which these branches stand, here and on the project's own remotes. */
export async function tipsOf(repo: Repository, names: readonly string[]): Promise<string[]> {
  const refs = names.flatMap((name) => [HEADS + name, ...remoteRefs(name)]);
  // A pattern also matches the refs below it.
  const found = await forEachRef(repo, "%(objectname) %(refname)", refs);
  return found.flatMap((line) => {
    const [id = "", ref = ""] = line.split(" ");
    return refs.includes(ref) ? id : [];
  });
}

/** Whether there are names, and none is that of a branch here, as after a rename or a typo. */
export async function lacksBranches(repo: Repository, names: readonly string[]): Promise<boolean> {
  if (names.length === 0 || names.includes((await currentBranch(repo)) ?? "")) return false;
  return (await tipsOf(repo, names)).length === 0;
}

/** The tips of the branches that were last worked on, remote ones too. */
export function recentTips(repo: Repository): Promise<string[]> {
  const options = ["--sort=-committerdate", `--count=${MOST_BRANCHES}`];
  return forEachRef(repo, "%(objectname)", [...options, HEADS, "refs/remotes/"]);
}

/** After a merge into `branch`: whether it has brought only what the branch's upstream has. */
export async function hasCaughtUp(repo: Repository, branch: string): Promise<boolean> {
  const tracked = await forEachRef(repo, "%(upstream)", [HEADS + branch]);
  const known = ["ORIG_HEAD", ...tracked, ...remoteRefs(branch)];
  const args = ["rev-list", "--ignore-missing", "--parents", "--max-count=2", "HEAD", "--not"];
  const [own, ...others] = await gitLines([...args, ...known, "--"], repo);
  // A pull may have made a merge commit of its own.
  return !own || (others.length === 0 && own.split(" ").length > 2);
}

/** How many commits of HEAD's first-parent line `tips` lack, and whether HEAD lacks any of theirs. */
export async function distanceFrom(
  repo: Repository,
  tips: readonly string[],
): Promise<{ ahead: number; isBehind: boolean }> {
  const [own, theirs] = await Promise.all([
    gitLines(["rev-list", "--first-parent", "HEAD", "--not", ...tips, "--"], repo),
    gitLines(["rev-list", "--max-count=1", ...tips, "--not", "HEAD", "--"], repo),
  ]);
  return { ahead: own.length, isBehind: theirs.length > 0 };
}

function remoteRefs(name: string): string[] {
  return OWN_REMOTES.map((remote) => `refs/remotes/${remote}/${name}`);
}

function nameOf(ref: string | undefined): string | undefined {
  return ref?.startsWith(HEADS) ? ref.slice(HEADS.length).trimEnd() : undefined;
}

function forEachRef(repo: Repository, format: string, args: string[]): Promise<string[]> {
  return gitLines(["for-each-ref", `--format=${format}`, ...args], repo);
}
