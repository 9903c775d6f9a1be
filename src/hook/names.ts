export const HOOKS = ["pre-commit", "post-merge"] as const;

export type HookName = (typeof HOOKS)[number];
