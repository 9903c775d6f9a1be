/** What makes git see the same history in every clone, and stay offline. */
export const TERMS: NodeJS.ProcessEnv = {
  // Replacements and grafts belong to one clone, and the list is the same in all.
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_GRAFT_FILE: "",
  // A partial clone must not fetch what it lacks. Older git knows the second way only.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "",
  GIT_LITERAL_PATHSPECS: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_NOGLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
};

/** The user's environment, which git needs whole (a hook's index is named there), and our terms. */
export function gitEnvironment(extra: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  // Into a pipe, git would flush after every commit.
  const env = { ...process.env, GIT_FLUSH: "0", ...TERMS, ...extra };
  return Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined));
}
