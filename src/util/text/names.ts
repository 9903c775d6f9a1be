/** Splits personal names. No rule fits every name, so the rules never drop a word of the name. */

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

/** The key by which `sort: name` or `sort: surname` orders a name. */
export function sortKey(name: string, sort: "name" | "surname"): string {
  // A tab ends the surname, as it sorts before every printable character: Lee, Lee-Park, Leeds.
  return fold(sort === "name" ? name : reversedName(name).replace(", ", "\t"));
}

export interface NameParts {
  given: string;
  /** "van" in Bob van Dijk. */
  particle: string;
  family: string;
  suffix: string;
}

/** Guesses the parts; `undefined` for one word. A nickname or company in brackets is left out. */
export function splitName(name: string): NameParts | undefined {
  const all = name.replace(/\([^()]*\)|\[[^[\]]*\]|<[^<>]*>|"[^"]*"/g, " ").split(",");
  const groups = all.map((group) => group.split(" ").filter(Boolean));
  const [first = [], ...others] = groups.map((group) => group.filter((it) => !isSuffix(it)));
  const suffix = groups.flat().filter(isSuffix).join(" ");
  const after = others.flat();
  const parts = [...after, ...first];
  if (parts.length < 2) return undefined;
  let start = after.length > 0 ? after.length : parts.length - 1;
  // The surname starts at the first particle, as in Ann de la Cruz Ruiz. Only lower-case particles
  // count here, because "Al" and "Van" are also given names.
  const particle = parts.findIndex((it, at) => at > 0 && isParticle(it));
  if (particle > 0 && particle < start && parts[particle] !== "y") start = particle;
  while (start > 1 && /^(?:Van|Von|Der|Den|De|Di|Da|Del|La|Le)$/.test(parts[start - 1] ?? ""))
    start--;
  const end = parts.findIndex(
    (it, at) => at >= start && (!isParticle(it) || at === parts.length - 1),
  );
  const text = (from: number, to?: number): string => parts.slice(from, to).join(" ");
  return { given: text(0, start), particle: text(start, end), family: text(end), suffix };
}
