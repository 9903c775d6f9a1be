/** Detects legacy encodings other than Windows-1252, whose names we would garble. */

import { isUtf8 } from "node:buffer";
import { UserError } from "../errors.ts";
import { type Decoded, encode } from "./encoding.ts";

// Western names have only a few bytes above 0x7F, while other scripts fill whole words with them.
const NON_LATIN_WORD = /(?<![a-z\xc0-\xff])[\xc0-\xff]{3,}(?![a-z\xc0-\xff])|[\xc0-\xff]{5}/i;
const JAPANESE_WORD =
  /(?<![a-zA-Z\x80-\xff])(?:[\x81-\x9f\xe0-\xea][\x40-\x7e\x80-\xfc] ?){2,}(?![a-zA-Z\x80-\xff])/g;
// In Windows-1252 these bytes are quotes, dashes, ellipses and bullets. Pairs look like Shift JIS.
const PUNCTUATION = /^(?:[\x84\x85\x91-\x97][a-zA-Z\x84\x85\x91-\x97]){1,2}$/;
const SYMBOL_RUN =
  /(?=[\xa1-\xff]{0,3}[\xa1-\xaa\xac\xaf-\xb6\xb8-\xba\xbc-\xbf])(?!(.)\1\1)[\xa1-\xff]{4}/;
const COMMENT = /(?:^|[ \t])(?:#|\/\/).*/gm;
const UTF8_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

/** Throws if part of a file would be read as garbage. */
export function assertKnownEncoding({ text, encoding }: Decoded, file: string): void {
  const mayBeLegacy = encoding.name === "Windows-1252" || /[\udc80-\udcff]/.test(text);
  if (mayBeLegacy && !encoding.name.startsWith("UTF-16"))
    assertNoOtherCodePage(encode({ text, encoding: { ...encoding, bom: false } }, file), file);
}

/** Like `assertKnownEncoding`, for a file that is only read. Skips text that matches `ignored`. */
export function assertKnownDataEncoding(
  bytes: Buffer,
  file: string,
  ignored: RegExp = COMMENT,
): void {
  if (isUtf8(bytes) || bytes.includes(0)) return;
  const data = bytes.toString("latin1").replace(ignored, "");
  assertNoOtherCodePage(Buffer.from(data, "latin1"), file);
}

function assertNoOtherCodePage(bytes: Buffer, file: string): void {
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
  // A line that is mostly valid UTF-8 is not legacy text, which has such sequences only by chance.
  const count = (text: string): number => text.replace(/[^\x80-\xff]/g, "").length;
  if (count(line.replace(UTF8_CHARACTER, "")) * 3 <= count(line)) return undefined;
  const isJapanese = (word: string): boolean =>
    /[\x81-\x9f]/.test(word) && !PUNCTUATION.test(word.replaceAll(" ", ""));
  if (line.match(JAPANESE_WORD)?.some(isJapanese)) return "Shift JIS";
  if (SYMBOL_RUN.test(line)) return "a Chinese, Korean or Cyrillic one";
  return NON_LATIN_WORD.test(line) ? "Windows-1251" : undefined;
}
