import { isUtf8 } from "node:buffer";
import { UserError } from "../errors.ts";

export interface Encoding {
  name: "UTF-8" | "UTF-16LE" | "UTF-16BE" | "Windows-1252";
  bom: boolean;
}

/** A file's text, and what it takes to write it back byte for byte. */
export interface Decoded {
  text: string;
  encoding: Encoding;
}

export const UTF_8: Encoding = { name: "UTF-8", bom: false };

// Bytes 0x80 to 0x9F. Some Node versions decode "windows-1252" as Latin-1, and none encodes it.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/g;
const SEQUENCE_OR_BYTE = new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, "g");
// An invalid byte in a UTF-8 file is kept as a lone surrogate, which real text never contains.
const INVALID_BASE = 0xdc00;
const INVALID_BYTE = /([\udc80-\udcff])/u;
const BOM = "\ufeff";

/** Decodes a file that will be written back. `encode` is its exact inverse. */
export function decode(bytes: Buffer, file: string): Decoded {
  const name = detect(bytes, file);
  const text = decodeAs(name, bytes);
  const bom = text.startsWith(BOM);
  return { text: bom ? text.slice(1) : text, encoding: { name, bom } };
}

/** Decodes a file that is only read. Composes accents, and reads invalid bytes as Windows-1252. */
export function readText(bytes: Buffer, file: string): string {
  return decodeInvalid(decode(bytes, file).text).normalize("NFC");
}

/** Decodes git's output, read as one character per byte. It may be in a legacy encoding. */
export function decodeByteString(latin1: string): string {
  const bytes = Buffer.from(latin1, "latin1");
  return (isUtf8(bytes) ? bytes.toString() : decodeInvalid(decodeMixed(bytes))).normalize("NFC");
}

export function encode({ text, encoding }: Decoded, file: string): Buffer {
  const whole = encoding.bom ? BOM + text : text;
  if (encoding.name === "UTF-16LE") return Buffer.from(whole, "utf16le");
  if (encoding.name === "UTF-16BE") return Buffer.from(whole, "utf16le").swap16();
  if (encoding.name === "UTF-8") {
    const pieces = whole
      .split(INVALID_BYTE)
      .map((piece, at) => Buffer.from(at % 2 ? [piece.charCodeAt(0) - INVALID_BASE] : piece));
    return Buffer.concat(pieces);
  }
  const latin1 = whole.replace(/[\u0080-\u{10ffff}]/gu, (char) => {
    const index = WINDOWS_1252.indexOf(char);
    if (index >= 0) return String.fromCharCode(0x80 + index);
    if (fitsWindows1252(char)) return char;
    throw new UserError(`${file} is saved as Windows-1252, which cannot hold "${char}".`, {
      hint: "Save the file as UTF-8.",
    });
  });
  return Buffer.from(latin1, "latin1");
}

export function fitsWindows1252(char: string): boolean {
  return char < "\x80" || (char >= "\xa0" && char <= "\xff") || WINDOWS_1252.includes(char);
}

function detect(bytes: Buffer, file: string): Encoding["name"] {
  const wide = detectUtf16(bytes);
  if (wide && bytes.length % 2 === 0) return wide;
  if (wide) {
    throw new UserError(`${file} looks like ${wide}, but it ends in half a character.`, {
      hint: "Save the file again, best as UTF-8.",
    });
  }
  if (isUtf8(bytes)) return "UTF-8";
  return bytes.toString("latin1").search(UTF8_SEQUENCE) >= 0 ? "UTF-8" : "Windows-1252";
}

function detectUtf16(bytes: Buffer): "UTF-16LE" | "UTF-16BE" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "UTF-16LE";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "UTF-16BE";
  // Without a byte order mark, UTF-16 is recognised by the zero byte in each ASCII character.
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number): number =>
    sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (!sample.includes(0)) return undefined;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 8) return undefined;
  return odd > even ? "UTF-16LE" : "UTF-16BE";
}

function decodeAs(name: Encoding["name"], bytes: Buffer): string {
  if (name === "UTF-16LE") return bytes.toString("utf16le");
  if (name === "UTF-16BE") return Buffer.from(bytes).swap16().toString("utf16le");
  if (name === "UTF-8") return isUtf8(bytes) ? bytes.toString() : decodeMixed(bytes);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (c) => fromWindows1252(c.charCodeAt(0)));
}

function decodeMixed(bytes: Buffer): string {
  return bytes.toString("latin1").replace(SEQUENCE_OR_BYTE, (found) => {
    if (found.length > 1) return Buffer.from(found, "latin1").toString();
    return String.fromCharCode(INVALID_BASE + found.charCodeAt(0));
  });
}

function decodeInvalid(text: string): string {
  return text.replace(/[\udc80-\udcff]/gu, (c) => fromWindows1252(c.charCodeAt(0) - INVALID_BASE));
}

function fromWindows1252(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}
