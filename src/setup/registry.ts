import type { Host } from "./host.ts";
import { git } from "./hosts/git.ts";
import { husky } from "./hosts/husky.ts";
import { lefthook } from "./hosts/lefthook.ts";
import { lintStaged } from "./hosts/lint-staged.ts";
import { preCommitCom, prek } from "./hosts/pre-commit.ts";
import { simpleGitHooks } from "./hosts/simple-git-hooks.ts";

/** Every hook manager. Where several are found, the earlier wins; the last is always there. */
export const HOSTS: readonly Host[] = [
  lintStaged,
  husky,
  lefthook,
  simpleGitHooks,
  preCommitCom,
  prek,
  git,
];
