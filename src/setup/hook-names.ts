export const HOOKS = ["pre-commit", "post-merge"] as const;

export type HookName = (typeof HOOKS)[number];

/** Names a folder while `doctor` tries a hook, which then only leaves a file of its name there. */
export const TRIAL_VARIABLE = "MD_AUTHORS_TRIAL";
