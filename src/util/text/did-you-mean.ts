import type * as Levenshtein from "fastest-levenshtein";
import { loadLibrary } from "../package.ts";

/** Returns " Did you mean X?" for the choice closest to a mistyped word, or "" if none is close. */
export function didYouMean(
  word: string,
  choices: readonly string[],
  show = (choice: string): string => `"${choice}"`,
): string {
  const { closest, distance } = loadLibrary<typeof Levenshtein>("fastest-levenshtein");
  const typed = word.slice(0, 100).toLowerCase();
  const lower = choices.map((choice) => choice.toLowerCase());
  const nearest = closest(typed, lower);
  const prefixMatch = typed.length > 2 ? lower.findIndex((it) => it.startsWith(typed)) : -1;
  const maxDistance = Math.min(typed.length / 2, Math.max(2, typed.length / 3));
  const isNear = nearest && distance(typed, nearest) <= maxDistance;
  const choice = choices[prefixMatch >= 0 || !isNear ? prefixMatch : lower.indexOf(nearest)];
  return choice === undefined ? "" : ` Did you mean ${show(choice)}?`;
}
