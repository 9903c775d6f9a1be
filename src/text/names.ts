/** The parts of a person's name. No rule is right for all names, so nothing is dropped by these. */

import { fold } from "./fold.ts";

const PARTICLES = new Set(
  "al bin da das de del della den der di do dos du el la le ten ter van von y zu".split(" "),
);
const SUFFIX = /^(?:jr|sr|ii|iii|iv|ph\.?d|m\.?d|esq)\.?$/i;

export function isParticle(word: string): boolean {
  return PARTICLES.has(word);
}

export function isSuffix(word: string): boolean {
  return SUFFIX.test(word);
}

/** "One, Ann" for Ann One, and "Dijk, Bob van" for Bob van Dijk. */
export function reversedName(name: string): string {
  const [before = "", after] = name.split(", ");
  if (after !== undefined && !isSuffix(after)) return name;
  const parts = (after === undefined ? name : `${before} ${after}`).split(" ");
  const opens = parts.findIndex((part) => /^[([]/.test(part));
  const last = (opens > 0 ? parts.slice(0, opens) : parts).findLastIndex((it) => !isSuffix(it));
  return last > 0 ? `${parts[last]}, ${parts.toSpliced(last, 1).join(" ")}` : name;
}

/** What `sort: name` or `sort: surname` orders a name by. */
export function sortKey(name: string, sort: "name" | "surname"): string {
  // The surname ends with a character that comes before all others: Lee, Lee-Park, Leeds.
  return fold(sort === "name" ? name : reversedName(name).replace(", ", "\t"));
}
