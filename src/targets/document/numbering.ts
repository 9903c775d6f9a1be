import type { Entry } from "../../matching/entry.ts";
import type { Layout } from "../../render/list-format.ts";

const NUMBER = /^([ \t]*)(\d{1,9})(?=[.)])/;

/** `body` with its padding corrected and its entries numbered from 1. */
export function tidied(body: string, layout: Layout): string {
  if (!layout.isNumbered) return layout.append(body, []);
  // The added line break makes the first piece the text above the first number.
  const [above = "", ...texts] = `\n${body}`.split(/^(?=\d{1,9}[.)])/m);
  return above.slice(1) + numbered(texts, 1, 1).join("");
}

/**
 * The texts of `entries`, numbered on from the first place where they differ from `old`. A list in
 * which every entry has "1." stays that way.
 */
export function numberedAfter(old: readonly Entry[], entries: readonly Entry[]): string[] {
  const numberOf = (entry?: Entry): number => Number(NUMBER.exec(entry?.text ?? "")?.[2]);
  const step = numberOf(old[0]) === numberOf(old[1]) ? 0 : 1;
  const texts = entries.map(({ text }) => text);
  const changed = entries.findIndex((entry, at) => entry !== old[at]);
  if (changed < 0) return texts;
  const first = changed > 0 ? (numberOf(entries[changed - 1]) || changed) + step : 1;
  return [...texts.slice(0, changed), ...numbered(texts.slice(changed), first, step)];
}

function numbered(texts: readonly string[], first: number, step: number): string[] {
  return texts.map((text, at) => text.replace(NUMBER, (_all, pad) => pad + (first + at * step)));
}
