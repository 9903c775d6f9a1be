import { type Repository, readGitFile } from "./repository.ts";
import { gitLines, tryGit } from "./run.ts";

const HEADS = "refs/heads/";
// The remotes that usually point at the project itself, the more official one first.
const PROJECT_REMOTES = ["upstream", "origin"];
const USUAL_NAMES = ["main", "master", "trunk"];
const MAX_BRANCHES = 50;

/** The branch that HEAD is on; `undefined` if it is detached. */
export async function currentBranch(repo: Repository): Promise<string | undefined> {
  let ref = /^ref: (.*)/.exec(readGitFile(repo, "HEAD") ?? "")?.[1];
  // Reading the file saves starting git, but with reftable it only holds a placeholder.
  if (ref === `${HEADS}.invalid`) ref = `${(await tryGit(["symbolic-ref", "HEAD"], repo)).stdout}`;
  return branchNameOf(ref);
}

/** The branch that a running rebase will move. */
export function rebasedBranch(repo: Repository): string | undefined {
  const ref = readGitFile(repo, "rebase-merge/head-name");
  return branchNameOf(ref ?? readGitFile(repo, "rebase-apply/head-name"));
}

/** The branch that the project's work is merged into, as far as this clone can tell. */
export async function defaultBranch(repo: Repository): Promise<string | undefined> {
  const heads = PROJECT_REMOTES.map((remote) => `refs/remotes/${remote}/HEAD`);
  const [named] = await forEachRef(repo, "%(symref:lstrip=3)", ["--sort=-refname", ...heads]);
  if (named) return named;
  const current = await currentBranch(repo);
  if (current && USUAL_NAMES.includes(current)) return current;
  for (const name of USUAL_NAMES) if ((await tipsOf(repo, [name])).length > 0) return name;
  return current;
}

/** The commits that these branches point at, locally and on `upstream` and `origin`. */
export async function tipsOf(repo: Repository, names: readonly string[]): Promise<string[]> {
  const refs = names.flatMap((name) => [HEADS + name, ...remoteRefs(name)]);
  // for-each-ref also lists the refs below a name, such as main/fix for main.
  const lines = await forEachRef(repo, "%(refname) %(objectname)", refs);
  const found = lines.map((line) => line.split(" "));
  return found.flatMap(([ref = "", id = ""]) => (refs.includes(ref) ? id : []));
}

/** Whether branches are named but none of them exists, as after a rename or a typo. */
export async function allBranchesMissing(
  repo: Repository,
  names: readonly string[],
): Promise<boolean> {
  if (names.length === 0 || names.includes((await currentBranch(repo)) ?? "")) return false;
  return (await tipsOf(repo, names)).length === 0;
}

/** The tips of the local and remote branches with the most recent commits. */
export function recentTips(repo: Repository): Promise<string[]> {
  const options = ["--sort=-committerdate", `--count=${MAX_BRANCHES}`];
  return forEachRef(repo, "%(objectname)", [...options, HEADS, "refs/remotes/"]);
}

/** Whether the last merge into `branch` brought only commits that its upstream already has. */
export async function mergedOnlyUpstream(repo: Repository, branch: string): Promise<boolean> {
  const tracked = await forEachRef(repo, "%(upstream)", [HEADS + branch]);
  const known = ["ORIG_HEAD", ...tracked, ...remoteRefs(branch)];
  const args = ["rev-list", "--ignore-missing", "--parents", "--max-count=2", "HEAD", "--not"];
  const [local, ...others] = await gitLines([...args, ...known, "--"], repo);
  // The only commit that upstream lacks may be the merge commit that `git pull` made.
  return !local || (others.length === 0 && local.split(" ").length > 2);
}

/** Counts HEAD's first-parent commits that `tips` lack, and tells if HEAD is behind `tips`. */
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
  return PROJECT_REMOTES.map((remote) => `refs/remotes/${remote}/${name}`);
}

function branchNameOf(ref: string | undefined): string | undefined {
  return ref?.startsWith(HEADS) ? ref.slice(HEADS.length).trimEnd() : undefined;
}

function forEachRef(repo: Repository, format: string, args: string[]): Promise<string[]> {
  return gitLines(["for-each-ref", `--format=${format}`, ...args], repo);
}
