/** For `init`: recognizes lists, such as of signatories, where a commit does not earn a place. */

import { posix } from "node:path";
import { hasSpecialRole } from "../../../targets/document/people-lists.ts";
import { titleText } from "../../../targets/document/sections.ts";

export interface Restriction {
  /** A phrase that follows "the list" in a message. */
  description: string;
  /** Whether this is only the stock opening of an AUTHORS file, which admits every committer. */
  isBoilerplate?: boolean;
}

const SIGNATURES =
  /contribut(?:or|ion)(?:'?s)? (?:licen[sc]e )?agreement|\bCLAs?\b|\bsignat(?:ures?|ories)\b|\b(?:have|has|by) sign(?:ed|ing)\b|legal papers?|certificate of origin|by adding (?:your|my|their|his or her) name\b.*\b(?:agree|certif|confirm|accept)/i;
const CITATION = /\b(?:cite|citing|citation)\b.*\bauthors\b|\bauthors of the (?:paper|article)/i;
const COPYRIGHT_HOLDERS = /copyright (?:holders|owners)/i;
const FILE_NAMES = /\b(?:AUTHORS|CONTRIBUTORS)\b/g;
const BOILERPLATE = /for copyright purposes/i;

/** `prose` is the text of the list's file or section, without the entries. */
export function restrictionOf(path: string, prose: string, title: string): Restriction | undefined {
  const ownName = posix.basename(path).toUpperCase();
  const namesOtherFile = (sentence: string): boolean =>
    (sentence.match(FILE_NAMES) ?? []).some((name) => !ownName.startsWith(name));
  const sentences = prose
    .replace(/[\s#]+/g, " ")
    .split(/(?<=[.;] )/)
    .filter((sentence) => !namesOtherFile(sentence));
  const says = (pattern: RegExp): boolean => sentences.some((it) => pattern.test(it.slice(0, 500)));

  if (says(SIGNATURES))
    return { description: "names those who have signed or agreed to something" };
  if (says(CITATION)) return { description: "names the authors to cite" };
  if (hasSpecialRole(title)) return { description: `stands under "${titleText(title)}"` };
  if (says(BOILERPLATE))
    return { description: "names authors for copyright purposes", isBoilerplate: true };
  return says(COPYRIGHT_HOLDERS) ? { description: "names copyright holders" } : undefined;
}
