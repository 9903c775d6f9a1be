const MAX_LENGTH = 200;
const ALREADY_CLEAN = /^[!-~]+(?: [!-~]+)*$/;

/** A name, address or login as one line of plain text of at most 200 characters. */
export function cleanText(text: string): string {
  if (text.length <= MAX_LENGTH && ALREADY_CLEAN.test(text)) return text;
  const line = withoutControls(text.replace(/[\t\n\r]/g, " "))
    .replace(/\s+/g, " ")
    .normalize("NFC")
    .trim();
  return [...line.slice(0, MAX_LENGTH * 2)].slice(0, MAX_LENGTH).join("").trimEnd();
}

/** Removes control and other non-printing characters, except tabs and line feeds. */
export function withoutControls(text: string): string {
  // Test for plain text first, as Node takes over a millisecond to compile the second pattern.
  if (!/[^\t\n -~\xa0-\u024f]/.test(text)) return text;
  return text.replace(
    /(?![\t\n])[\p{Cc}\p{Bidi_Control}\p{Cs}\p{Noncharacter_Code_Point}\ufeff]/gu,
    "",
  );
}

/** The URL if it is safe as a link: `http(s)` or `mailto`, without spaces. */
export function safeUrl(url: string): string | undefined {
  const text = withoutControls(url).trim();
  return /^(?:https?:\/\/|mailto:)\S{1,2000}$/i.test(text) ? text : undefined;
}

/** Percent-encodes brackets, so that the URL can stand inside () or <>. */
export function encodeBrackets(url: string): string {
  return url.replace(/[()<>]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Trims text, collapses its white space and composes its accents, for comparing. */
export function normalizeSpaces(text: string): string {
  const tight = /\s\s|[^ -~]/.test(text) ? text.normalize("NFC").replace(/\s+/g, " ") : text;
  return tight.trim();
}
