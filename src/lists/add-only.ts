import { LOCK_FILE } from "../files/names.ts";
import type { AddOnly } from "./plan.ts";

/** Each reason for add-only in words, with the way out. */
export const ADD_ONLY: Record<AddOnly, { why: string; fix: string }> = {
  append: { why: '"append" or "since" is set', fix: "Remove that key to have it rewritten." },
  watch: { why: '"write" is false', fix: "Remove that key to have people added." },
  shallow: {
    why: "this clone is shallow",
    fix: "Run `git fetch --unshallow`; in CI, check out the whole history.",
  },
  forge: {
    why: `the forge has not answered, so there is no ${LOCK_FILE}`,
    fix: 'Run `md-authors-hook update` online and commit the lock, or set "forge: none".',
  },
  logins: {
    why: `it shows logins that no ${LOCK_FILE} or metadata has`,
    fix: "Run `md-authors-hook update` with the forge on and commit the lock, or delete those logins.",
  },
};
