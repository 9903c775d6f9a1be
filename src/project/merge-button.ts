import { FORGES } from "../forge/registry.ts";
import { defaultBranch, tipsOf } from "../git/branches.ts";
import { readLog } from "../git/log.ts";
import type { Repository } from "../git/repository.ts";
import type { Project } from "./project.ts";

const RECENT_COMMITS = 50;

/** A forge's merge button, which has made recent commits on the default branch. */
export interface MergeButton {
  forge: string;
  branch: string;
}

export async function findMergeButton(repo: Repository): Promise<MergeButton | undefined> {
  const branch = await defaultBranch(repo);
  const tips = branch ? await tipsOf(repo, [branch]) : [];
  if (!branch || tips.length === 0) return undefined;
  const args = ["--first-parent", `--max-count=${RECENT_COMMITS}`, ...tips, "--"];
  const commits = await readLog(repo, args, { format: "%B" });
  const forge = FORGES.find(({ madeByButton }) =>
    commits.some(({ committer, text }) => madeByButton?.({ committer, message: text })),
  );
  return forge && { forge: forge.label, branch };
}

/** Advises setting `branch` if the project uses a merge button and has not set that key. */
export async function branchAdvice({ repo, settings }: Project): Promise<string | undefined> {
  const button = settings.branch === null ? await findMergeButton(repo) : undefined;
  if (!button) return undefined;
  const { forge, branch } = button;
  return `this project merges with ${forge}'s merge button, which runs no hook, so pull requests that each change the list will conflict. \`md-authors-hook init --branch ${branch}\` sets "branch: ${branch}", and hooks then write the list only there.`;
}
