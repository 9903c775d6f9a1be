import { ancestry } from "../git/ancestry.ts";
import { mergedCommits } from "../git/operations.ts";

// What pre-commit.com and prek export at each stage.
const STAGE_VARIABLES: Record<string, string> = {
  PRE_COMMIT_CHECKOUT_TYPE: "post-checkout",
  PRE_COMMIT_COMMIT_MSG_SOURCE: "prepare-commit-msg",
  PRE_COMMIT_IS_SQUASH_MERGE: "post-merge",
  PRE_COMMIT_PRE_REBASE_UPSTREAM: "pre-rebase",
  PRE_COMMIT_REMOTE_NAME: "pre-push",
  PRE_COMMIT_REWRITE_COMMAND: "post-rewrite",
};

/** Whether pre-commit.com or prek runs us. */
export function underFramework(): boolean {
  return process.env.PRE_COMMIT === "1";
}

/**
 * The git hook that we run in, or "pre-commit" for a run by hand. No name for the commit stage
 * suits both pre-commit 3.0 and 4, so the manifest names none and our hooks are called at every
 * stage that a project has installed. `files` are the names that the framework passed.
 */
export function currentStage(files: readonly string[]): string {
  if (underFramework()) {
    const named = ancestry()
      .commands.flat()
      .find((arg) => arg.startsWith("--hook-type="));
    if (named) return named.slice("--hook-type=".length);
    const exported = Object.keys(STAGE_VARIABLES).find((name) => name in process.env);
    if (exported) return STAGE_VARIABLES[exported] ?? "";
    if (files.some((file) => /(?:^|[/\\])(?:COMMIT_EDITMSG|MERGE_MSG)$/.test(file)))
      return "commit-msg";
  }
  return mergedCommits().length > 0 ? "pre-merge-commit" : "pre-commit";
}

/** pre-commit.com has put unstaged edits into a patch, and loses them if we stage over them. */
export function stagingAllowed(args: readonly string[]): boolean {
  return !underFramework() || args.includes("--stage");
}
