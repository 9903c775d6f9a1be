/**
 * lint-staged and lefthook hold the unstaged part of a file aside while we run, and put it back by
 * line number: once a list has grown, a line from below it would land inside. Since 17.6 lint-staged
 * also stages every file whose unstaged changes a task has touched, draft and all.
 */

import { isAbsolute } from "node:path";
import { LIMITS } from "../../files/limits.ts";
import type { FileChange } from "../../files/write.ts";
import { ancestry } from "../../git/ancestry.ts";
import { readObjects } from "../../git/objects.ts";
import type { Repository } from "../../git/repository.ts";
import { gitLines } from "../../git/run.ts";
import { sameButForLineEnds } from "../../text/lines.ts";
import { underFramework } from "../stage.ts";
import { type CommitPlan, changesIn } from "./plan.ts";
import type { Commit } from "./read.ts";
import { VERSIONS } from "./versions.ts";

type Holder = "lint-staged" | "lefthook";

/** What our line in lefthook's configuration passes. */
export const UNDER_LEFTHOOK = "--lefthook";

const BACKUPS: Record<Holder, string> = {
  "lint-staged": "lint-staged automatic backup",
  lefthook: "lefthook auto backup",
};

/** Takes the files that cannot be changed safely out of the plan, and says so in it. */
export async function spareHeldFiles(
  commit: Commit,
  plan: CommitPlan,
  args: readonly string[],
): Promise<void> {
  const changes = VERSIONS.flatMap((version) => changesIn(plan, version));
  const holder = changes.length > 0 && holderOf(args);
  if (!holder) return;
  const backup = await backupOf(commit.project.repo, holder);
  for (const path of new Set(changes.map((change) => change.path))) {
    const isUnsafe =
      (await isHeld(commit, path, { holder, backup })) ||
      (holder === "lint-staged" && (await keepsDraft(commit, plan, path)));
    if (!isUnsafe) continue;
    const isOther = (change: FileChange): boolean => change.path !== path;
    for (const version of VERSIONS) {
      plan.lists[version] = plan.lists[version].filter(isOther);
      plan.locks[version] = plan.locks[version].filter(isOther);
    }
    const cure =
      holder === "lint-staged"
        ? " `md-authors-hook init` sets the hook up in a way that avoids this."
        : "";
    const why = backup || holder === "lefthook" ? "has" : "may have";
    plan.warnings.push(
      `${path} ${why} unstaged changes, and cannot be updated safely under ${holder}. It is left to the next commit.${cure}`,
    );
  }
}

function holderOf(args: readonly string[]): Holder | undefined {
  if (args.includes(UNDER_LEFTHOOK)) return "lefthook";
  if (underFramework()) return undefined;
  // A task gets the staged files, unless a function in the configuration has made its command.
  const isTask =
    args.some((arg) => isAbsolute(arg)) ||
    ancestry().commands.some((words) =>
      words.some((it) => /(?:^|\/)lint-staged(?:\.js)?$/.test(it)),
    );
  return isTask ? "lint-staged" : undefined;
}

/** The stash that it has made of the work tree. One from an earlier commit has another parent. */
async function backupOf(repo: Repository, holder: Holder): Promise<string | undefined> {
  const args = ["log", "-g", "--max-count=1", "--no-show-signature", "--format=%H %P %gs"];
  const [line = ""] = await gitLines([...args, "refs/stash", "--"], repo).catch(() => []);
  const [id, parent] = line.split(" ");
  return parent === repo.head && line.includes(BACKUPS[holder]) ? id : undefined;
}

/** Only a file that is staged can have a part of it held. */
async function isHeld(
  { project: { repo } }: Commit,
  path: string,
  { holder, backup }: { holder: Holder; backup: string | undefined },
): Promise<boolean> {
  if (!backup && holder === "lefthook") return false;
  const trees = backup ? [`${backup}^1`, `${backup}^2`, backup] : ["HEAD", ""];
  const [committed, staged, whole] = await readObjects(
    repo,
    trees.map((tree) => `${tree}:${path}`),
  );
  return !sameButForLineEnds(committed, staged) && !(backup && sameButForLineEnds(staged, whole));
}

/** Whether the file on disk would still differ from the staged one. */
async function keepsDraft({ stores }: Commit, plan: CommitPlan, path: string): Promise<boolean> {
  const [staged, onDisk] = await Promise.all(
    (["commit", "disk"] as const).map(
      (version) =>
        changesIn(plan, version).find((it) => it.path === path)?.after ??
        stores.trees[version].read(path, LIMITS.document),
    ),
  );
  return staged !== undefined && !sameButForLineEnds(staged, onDisk);
}
