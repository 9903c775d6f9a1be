/** Lists that say more of a person than "has contributed". History cannot put anyone there. */

import { posix } from "node:path";
import { hasSpecialRole } from "../../../targets/document/people-lists.ts";
import { titleText } from "../../../targets/document/sections.ts";

export interface Claim {
  /** Completes "the list". */
  says: string;
  /** The usual opening of an AUTHORS file, which asks everyone who commits to be listed. */
  isFormula: boolean;
}

const SIGNATURES =
  /contribut(?:or|ion)(?:'?s)? (?:licen[sc]e )?agreement|\bCLAs?\b|\bsignat(?:ures?|ories)\b|\b(?:have|has|by) sign(?:ed|ing)\b|legal papers?|certificate of origin|by adding (?:your|my|their|his or her) name\b.*\b(?:agree|certif|confirm|accept)/i;
const CITATION = /\b(?:cite|citing|citation)\b.*\bauthors\b|\bauthors of the (?:paper|article)/i;
const HOLDERS = /copyright (?:holders|owners)/i;
const FORMULA = /for copyright purposes/i;

/** `prose` is what the list's file, or its section, says besides its entries. */
export function claimOf(path: string, prose: string, title: string): Claim | undefined {
  const own = posix.basename(path).toUpperCase();
  const isAboutOther = (sentence: string): boolean =>
    (sentence.match(/\b(?:AUTHORS|CONTRIBUTORS)\b/g) ?? []).some((name) => !own.startsWith(name));
  const sentences = prose
    .replace(/[\s#]+/g, " ")
    .split(/(?<=[.;] )/)
    .filter((sentence) => !isAboutOther(sentence));
  const says = (pattern: RegExp): boolean => sentences.some((it) => pattern.test(it.slice(0, 500)));
  const claim = (text: string, isFormula = false): Claim => ({ says: text, isFormula });

  if (says(SIGNATURES)) return claim("names those who have signed or agreed to something");
  if (says(CITATION)) return claim("names the authors to cite");
  if (hasSpecialRole(title)) return claim(`stands under "${titleText(title)}"`);
  if (says(FORMULA)) return claim("names authors for copyright purposes", true);
  return says(HOLDERS) ? claim("names copyright holders") : undefined;
}
