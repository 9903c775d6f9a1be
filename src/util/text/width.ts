import type * as Widths from "get-east-asian-width";
import { loadLibrary } from "../package.ts";

// Latin, Greek and Cyrillic letters, each one column wide.
const NARROW = /^[ -~\u00c0-\u02af\u0386-\u0482\u048a-\u052f\u1e00-\u1eff]*$/;
const EMOJI = String.raw`\p{Extended_Pictographic}(?:\ufe0f|\p{Emoji_Modifier})?[\u{e0020}-\u{e007f}]*`;
const UNIT = String.raw`\p{RI}{2}|[#*\d]\ufe0f?\u20e3|${EMOJI}(?:\u200d${EMOJI})*|.`;
// Compiled on first use, since that takes a millisecond and most runs have no wide text.
let units: RegExp | undefined;

/**
 * The width of a text in columns, as Prettier measures it. Libraries that count graphemes disagree
 * with Prettier on Indic scripts, and their results vary with Node's ICU data.
 */
export function displayWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  const { eastAsianWidth } = loadLibrary<typeof Widths>("./vendor/get-east-asian-width.cjs");
  units ??= new RegExp(UNIT, "gsu");
  let width = 0;
  for (const unit of text.match(units) ?? []) {
    if ([...unit].length > 1) width += 2;
    else if (!/^[\p{Mn}\p{Me}]$/u.test(unit)) width += eastAsianWidth(unit.codePointAt(0) ?? 0);
  }
  return width;
}
