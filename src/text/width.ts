import { library } from "../package.ts";

// Latin, Greek and Cyrillic letters, each one column wide.
const NARROW = /^[ -~\u00c0-\u02af\u0386-\u0482\u048a-\u052f\u1e00-\u1eff]*$/;
const PICTURE = String.raw`\p{Extended_Pictographic}(?:\ufe0f|\p{Emoji_Modifier})?[\u{e0020}-\u{e007f}]*`;
const UNIT = String.raw`\p{RI}{2}|[#*\d]\ufe0f?\u20e3|${PICTURE}(?:\u200d${PICTURE})*|.`;
// Built on first use: that takes a millisecond, and most runs have no wide text.
let units: RegExp | undefined;

/**
 * The columns that Prettier reckons a text to take. Libraries that go by grapheme disagree with
 * it on Indic scripts, and their answers vary with the ICU data in Node.
 */
export function displayWidth(text: string): number {
  if (NARROW.test(text)) return text.length;
  const { eastAsianWidth } = library<typeof import("get-east-asian-width")>(
    "./vendor/get-east-asian-width.cjs",
  );
  units ??= new RegExp(UNIT, "gsu");
  let width = 0;
  for (const unit of text.match(units) ?? []) {
    if ([...unit].length > 1) width += 2;
    else if (!/^[\p{Mn}\p{Me}]$/u.test(unit)) width += eastAsianWidth(unit.codePointAt(0) ?? 0);
  }
  return width;
}
