import { fold } from "../util/text/fold.ts";
import { globMatcher } from "../util/text/glob.ts";
import { addressHash, HASH_PREFIX } from "../util/text/hash.ts";

/** Returns the pattern that matches a name, address or login, if any does. */
export type PatternMatcher = (text: string) => string | undefined;

/** Matches the patterns of `ignore` and `keepApart`: text, `*` globs and `sha256:` hashes. */
export function patternMatcher(patterns: readonly string[]): PatternMatcher {
  const exact = new Map<string, string>();
  const globs: [string, (text: string) => boolean][] = [];
  for (const pattern of patterns) {
    const key = normal(pattern).replace(/^@(?=[^.]*$)/, "");
    if (key.includes("*")) globs.push([pattern, globMatcher(key)]);
    else exact.set(key, pattern);
  }
  const hashed = patterns.some((pattern) => pattern.startsWith(HASH_PREFIX));
  return (text) => {
    if (text === "") return undefined;
    const key = normal(text);
    return (
      exact.get(key) ??
      globs.find(([, fits]) => fits(key))?.[0] ??
      (hashed ? exact.get(HASH_PREFIX + addressHash(text)) : undefined)
    );
  };
}

function normal(text: string): string {
  return fold(text).replace(/\s+/g, " ").trim();
}
