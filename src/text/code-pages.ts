/** Text that was taken for Windows-1252, and is in another legacy encoding. */

import { isUtf8 } from "node:buffer";
import { UserError } from "../errors.ts";
import { type Decoded, encode } from "./encoding.ts";

// Western names have an accent here and there. Other scripts fill whole words with such bytes.
const FOREIGN_WORD = /(?<![a-z\xc0-\xff])[\xc0-\xff]{3,}(?![a-z\xc0-\xff])|[\xc0-\xff]{5}/i;
const JAPANESE_LETTER = String.raw`[\x81-\x9f\xe0-\xea][\x40-\x7e\x80-\xfc]`;
// In Windows-1252 these bytes are quotes, dashes, ellipses and bullets, which come in pairs too.
const PUNCTUATION = /^(?:[\x84\x85\x91-\x97][a-zA-Z\x84\x85\x91-\x97]){1,2}$/;
const SYMBOL_RUN =
  /(?=[\xa1-\xff]{0,3}[\xa1-\xaa\xac\xaf-\xb6\xb8-\xba\xbc-\xbf])(?!(.)\1\1)[\xa1-\xff]{4}/;
const COMMENT = /(?:^|[ \t])(?:#|\/\/).*/gm;
const WHOLE_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Throws if part of a file would be read as garbage. */
export function assertLegible({ text, encoding }: Decoded, file: string): void {
  const mayBeLegacy = encoding.name === "Windows-1252" || /[\udc80-\udcff]/.test(text);
  if (mayBeLegacy && !encoding.name.startsWith("UTF-16"))
    assertLegibleBytes(encode({ text, encoding: { ...encoding, bom: false } }, file), file);
}

/** The same for a file that is only read. What is `unshown` may be in any encoding. */
export function assertLegibleData(bytes: Buffer, file: string, unshown: RegExp = COMMENT): void {
  if (isUtf8(bytes) || bytes.includes(0)) return;
  const data = bytes.toString("latin1").replace(unshown, "");
  assertLegibleBytes(Buffer.from(data, "latin1"), file);
}

function assertLegibleBytes(bytes: Buffer, file: string): void {
  for (const line of isUtf8(bytes) ? [] : bytes.toString("latin1").split(/[\r\n]/)) {
    const guess = /[\x80-\xff]/.test(line) && guessEncoding(line.slice(0, 2000));
    if (!guess) continue;
    throw new UserError(
      `${file} is in an encoding that cannot be read, probably ${guess}, so its names would be garbled.`,
      { hint: "Save the file as UTF-8." },
    );
  }
}

function guessEncoding(line: string): string | undefined {
  // Legacy text has a valid sequence now and then, but is not mostly made of them.
  const count = (text: string): number => text.replace(/[^\x80-\xff]/g, "").length;
  if (count(line.replace(WHOLE_CHARACTER, "")) * 3 <= count(line)) return undefined;
  const japanese = new RegExp(
    `(?<![a-zA-Z\\x80-\\xff])(?:${JAPANESE_LETTER} ?){2,}(?![a-zA-Z\\x80-\\xff])`,
    "g",
  );
  const isJapanese = (line.match(japanese) ?? []).some(
    (word) => /[\x81-\x9f]/.test(word) && !PUNCTUATION.test(word.replaceAll(" ", "")),
  );
  if (isJapanese) return "Shift JIS";
  if (FOREIGN_WORD.test(line) && !SYMBOL_RUN.test(line)) return "Windows-1251";
  return SYMBOL_RUN.test(line) ? "a Chinese, Korean or Cyrillic one" : undefined;
}
