/** `paths`, read as git reads a pathspec with `:(glob)`. A folder that matches has all its files. */

import { obtain } from "../collections.ts";
import { expandBraces } from "../text/glob.ts";

/** One step of a pattern: a test for one item, or any number of items. */
type Step<Item> = ((item: Item) => boolean) | "any";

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

/** What history keeps track of for a list: each path, with those that are excluded on further lines. */
export function scopesOf(paths: readonly string[]): string[] {
  const excluded = paths.filter((path) => magicOf(path).words.includes("exclude"));
  const included = paths.filter((path) => !excluded.includes(path));
  if (included.length === 0 && excluded.length > 0) included.push(".");
  return included.map((path) => [path, ...excluded].join("\n"));
}

/** For a file, the scopes that have it. */
export function scopeMatcher(scopes: readonly string[]): (file: string) => string[] {
  const tests = scopes.map((scope) => ({ scope, specs: scope.split("\n").map(pathspecMatcher) }));
  const cache = new Map<string, string[]>();
  return (file) =>
    obtain(cache, file, () => {
      const names = file.normalize("NFC").split("/");
      return tests
        .filter(({ specs }) => specs.every((fits, at) => fits(names) === (at === 0)))
        .map(({ scope }) => scope);
    });
}

function magicOf(pathspec: string): { words: string[]; pattern: string } {
  const [magic = "", long = "", short = ""] = MAGIC.exec(pathspec) ?? [];
  const words = /[!^]/.test(short) ? ["exclude"] : long.split(",");
  return { words, pattern: pathspec.slice(magic.length) };
}

function pathspecMatcher(pathspec: string): (names: readonly string[]) => boolean {
  const { words, pattern: given } = magicOf(pathspec.normalize("NFC"));
  const inAnyCase = words.includes("icase");
  const pattern = inAnyCase ? given.toLowerCase() : given;
  const namesIn = (path: string): string[] => path.split("/").filter((it) => !/^\.?$/.test(it));
  // A backslash is git's escape, and the separator on Windows.
  const readings = [...new Set([pattern, pattern.replaceAll("\\", "/")])];
  const literals = readings.map((it) => namesIn(it).map(sameAs));
  const isGlob = /[*?[{\\]/.test(pattern) && !words.includes("literal");
  const globs = isGlob ? readings.flatMap(expandBraces).map((it) => folderSteps(namesIn(it))) : [];
  const all = [...literals, ...globs].map((steps): Step<string>[] => [...steps, "any"]);
  return (names) => {
    const cased = inAnyCase ? names.map((name) => name.toLowerCase()) : names;
    return all.some((steps) => follows(steps, cased));
  };
}

function folderSteps(names: readonly string[]): Step<string>[] {
  return names.flatMap((name, at): Step<string>[] => {
    // At the end, ** is what lies inside.
    if (/^\*{2,}$/.test(name)) return [at === names.length - 1 ? () => true : "any"];
    const steps = Array.from(name.matchAll(TOKEN), characterStep);
    return [/[*?[\\]/.test(name) ? (it) => follows(steps, [...it]) : sameAs(name)];
  });
}

function characterStep([token, escaped, negated, set]: RegExpMatchArray): Step<string> {
  if (token === "*") return "any";
  if (token === "?") return () => true;
  if (set === undefined) return sameAs(escaped ?? token ?? "");
  const members = [...set.matchAll(MEMBER)];
  return (char) =>
    members.some(([, name, low = "", high = low]) =>
      name ? CLASSES[name]?.test?.(char) : char === low || (char > low && char <= high),
    ) !== Boolean(negated);
}

function sameAs(wanted: string): Step<string> {
  return (item) => item === wanted;
}

/** It only ever goes back to the latest "any", so no pattern can make it slow. */
function follows<Item>(steps: readonly Step<Item>[], items: readonly Item[]): boolean {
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
