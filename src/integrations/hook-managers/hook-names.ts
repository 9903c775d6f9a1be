import { PACKAGE_NAME } from "../../util/package.ts";

export const HOOKS = ["pre-commit", "post-merge"] as const;

export type HookName = (typeof HOOKS)[number];

/** Set to a folder while `doctor` tries a hook. The hook then only writes a file there. */
export const TRIAL_VARIABLE = "MD_AUTHORS_TRIAL";

/** The git setting with the path of this package, for scripts that cannot find it on PATH. */
export const PACKAGE_KEY: string = `${PACKAGE_NAME}.package`;
