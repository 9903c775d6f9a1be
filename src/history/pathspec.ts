/** Matches the `paths` setting like git's `:(glob)` pathspecs. A folder matches all its files. */

import { unique } from "../util/collections.ts";
import { expandBraces } from "../util/text/glob.ts";

/** One step of a pattern: a test for one item, or any number of items. */
type PatternStep<Item> = ((item: Item) => boolean) | "any";

const MAGIC = /^:(?:\(([^)]*)\)|([!^/]*):?)/;
const TOKEN = /\\(.)|\[([!^]?)((?:\]|(?=[^\]]))(?:\[:[a-z]+:\]|\\.|[^\]\\])*)\]|./gsu;
const MEMBER = /\[:([a-z]+):\]|\\?(.)(?:-\\?(.))?/gsu;
const CLASSES: Record<string, RegExp> = {
  alnum: /[\dA-Za-z]/,
  alpha: /[A-Za-z]/,
  blank: /[ \t]/,
  cntrl: /[^ -~\u0080-\uffff]/,
  digit: /\d/,
  graph: /[!-~]/,
  lower: /[a-z]/,
  print: /[ -~]/,
  punct: /[!-/:-@[-`{-~]/,
  space: /[ \t\r\n]/,
  upper: /[A-Z]/,
  xdigit: /[\dA-Fa-f]/,
};

/** The tracked paths of a list: each included path, followed by the exclusions, one per line. */
export function trackedPathsOf(paths: readonly string[]): string[] {
  const excluded = paths.filter((path) => magicOf(path).words.includes("exclude"));
  const included = paths.filter((path) => !excluded.includes(path));
  if (included.length === 0 && excluded.length > 0) included.push(".");
  return included.map((path) => [path, ...excluded].join("\n"));
}

/** Makes a function that returns the tracked paths that match a file. */
export function trackedPathMatcher(trackedPaths: readonly string[]): (file: string) => string[] {
  const matchers = trackedPaths.map((path) => {
    const [includes, ...exclusions] = path.split("\n").map(pathspecMatcher);
    return (names: string[]) =>
      includes?.(names) && !exclusions.some((excludes) => excludes(names));
  });
  return (file) => {
    const names = file.normalize("NFC").split("/");
    return trackedPaths.filter((_path, at) => matchers[at]?.(names));
  };
}

function magicOf(pathspec: string): { words: string[]; pattern: string } {
  const [magic = "", long = "", short = ""] = MAGIC.exec(pathspec) ?? [];
  const words = /[!^]/.test(short) ? ["exclude"] : long.split(",");
  return { words, pattern: pathspec.slice(magic.length) };
}

function pathspecMatcher(pathspec: string): (names: readonly string[]) => boolean {
  const { words, pattern: given } = magicOf(pathspec.normalize("NFC"));
  const ignoresCase = words.includes("icase");
  const pattern = ignoresCase ? given.toLowerCase() : given;
  const namesIn = (path: string): string[] => path.split("/").filter((it) => !/^\.?$/.test(it));
  // A backslash is git's escape but also the separator on Windows, so both readings are tried.
  const readings = unique([pattern, pattern.replaceAll("\\", "/")]);
  const literals = readings.map((it) => namesIn(it).map(sameAs));
  const isGlob = /[*?[{\\]/.test(pattern) && !words.includes("literal");
  const globs = isGlob ? readings.flatMap(expandBraces).map((it) => folderSteps(namesIn(it))) : [];
  const all = [...literals, ...globs].map((steps): PatternStep<string>[] => [...steps, "any"]);
  return (names) => {
    const cased = ignoresCase ? names.map((name) => name.toLowerCase()) : names;
    return all.some((steps) => matchesSteps(steps, cased));
  };
}

function folderSteps(names: readonly string[]): PatternStep<string>[] {
  return names.flatMap((name, at): PatternStep<string>[] => {
    // A final ** matches what is inside a folder, but not the folder itself.
    if (/^\*{2,}$/.test(name)) return [at === names.length - 1 ? () => true : "any"];
    const steps = Array.from(name.matchAll(TOKEN), characterStep);
    return [/[*?[\\]/.test(name) ? (it) => matchesSteps(steps, [...it]) : sameAs(name)];
  });
}

function characterStep([token, escaped, negated, set]: RegExpMatchArray): PatternStep<string> {
  if (token === "*") return "any";
  if (token === "?") return () => true;
  if (set === undefined) return sameAs(escaped ?? token ?? "");
  const members = [...set.matchAll(MEMBER)];
  return (char) =>
    members.some(([, name, low = "", high = low]) =>
      name ? CLASSES[name]?.test?.(char) : char === low || (char > low && char <= high),
    ) !== Boolean(negated);
}

function sameAs(wanted: string): PatternStep<string> {
  return (item) => item === wanted;
}

/** Backtracks only to the latest "any", so no pattern can take exponential time. */
function matchesSteps<Item>(steps: readonly PatternStep<Item>[], items: readonly Item[]): boolean {
  let [step, at, anyStep, anyEnd] = [0, 0, -1, 0];
  while (at < items.length) {
    const fits = steps[step];
    if (fits === "any") [anyStep, anyEnd] = [step++, at];
    else if (fits?.(items[at] as Item)) [step, at] = [step + 1, at + 1];
    else if (anyStep < 0) return false;
    else [step, at] = [anyStep + 1, ++anyEnd];
  }
  return steps.slice(step).every((rest) => rest === "any");
}
