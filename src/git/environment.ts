/** The variables that make git see the same history in every clone, and stay offline. */
export const ENV_OVERRIDES: NodeJS.ProcessEnv = {
  // Replacements and grafts are local to one clone, but a list must be the same in all clones.
  GIT_NO_REPLACE_OBJECTS: "1",
  GIT_GRAFT_FILE: "",
  // A partial clone must not fetch missing objects. Older git only knows GIT_ALLOW_PROTOCOL.
  GIT_NO_LAZY_FETCH: "1",
  GIT_ALLOW_PROTOCOL: "",
  GIT_LITERAL_PATHSPECS: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_NOGLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
};

/** Our overrides on top of the user's whole environment, which names a hook's index file. */
export function gitEnvironment(extra: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  // Without GIT_FLUSH=0, git flushes after every commit when it writes to a pipe.
  const env = { ...process.env, GIT_FLUSH: "0", ...ENV_OVERRIDES, ...extra };
  return Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined));
}
